package compare

import (
	"context"
	"slices"
	"strings"

	"lsem/grammar"
	"lsem/grammar/tree"
	"lsem/internal/app/breed"
	"lsem/internal/app/generate"
	"lsem/internal/app/sketch"
	"lsem/internal/pipeline/report"
)

// outline is what two declared forms have in common if they read the same programs, whatever their
// sorts are named. It is "" for a form with no token, which no program shows.
func outline(form *tree.Form) string {
	if !slices.ContainsFunc(form.Items, func(item tree.Item) bool { return item.Hole == nil }) {
		return ""
	}
	words := make([]string, len(form.Items))
	for i, item := range form.Items {
		words[i] = item.Word
	}
	return strings.Join(words, " ")
}

// listDeclared adds the constructs that syntax clauses give to either side, or take from one.
func (c *comparison) listDeclared() {
	var builtIn []string
	if language := grammar.Named(c.language); language != nil {
		for _, form := range language.Grammar().AllForms() {
			builtIn = append(builtIn, outline(form))
		}
	}
	var outlines []string
	constructs := map[string]report.Construct{}
	for i, side := range c.sides {
		g, _ := side.Semantics.Vocabulary()
		for _, form := range breed.Forms(side.Semantics) {
			if key := outline(form); key != "" && !slices.Contains(side.Semantics.Forms(), form) {
				construct, seen := constructs[key]
				if !seen {
					construct.Pattern, outlines = g.Spell(form), append(outlines, key)
				}
				construct.AddedBy[i] = true
				constructs[key] = construct
			}
		}
	}
	c.declared = map[string]int{}
	for _, key := range outlines {
		if construct := constructs[key]; !isShared(construct) || !slices.Contains(builtIn, key) {
			c.declared[key], c.found.Constructs = len(c.found.Constructs), append(c.found.Constructs, construct)
		}
	}
}

// bred draws programs from the forms that both sides have. They take turns with those of a language's own generator, if it has one.
func (c *comparison) bred(ctx context.Context, own generate.Generator, shared []*tree.Form) generate.Generator {
	breeder := breed.New(ctx, breed.Options{Seed: uint64(c.Seed), Memory: c.Memory, Allowed: func(form *tree.Form) bool {
		if slices.Contains(c.sides[0].Semantics.Forms(), form) {
			return slices.ContainsFunc(shared, func(other *tree.Form) bool { return shape(other) == shape(form) })
		}
		i, listed := c.declared[outline(form)]
		return !listed || isShared(c.found.Constructs[i])
	}}, c.sides[0].Semantics, c.sides[1].Semantics)
	return func(seed uint64) generate.Program {
		if own != nil && seed%2 == 0 {
			return own(seed)
		}
		return breeder.Next()
	}
}

// countDeclared counts a program for each declared construct that it holds.
func (c *comparison) countDeclared(p generate.Program) {
	counted := map[int]bool{}
	for n := range sketch.Of(c.parse(p).Root).All() {
		if i, listed := c.declared[outline(n.Form)]; listed && !counted[i] && !n.IsSequence() {
			counted[i] = true
			c.found.Constructs[i].Ran++
		}
	}
}
