package kit

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/syntax"
	"lsem/internal/syntax/lex"
)

// A Rewrite gives the nodes that stand for one that was read.
type Rewrite func(b *Builder, n *tree.Node) []*tree.Node

// One is a Rewrite that gives one node.
func One(rewrite func(b *Builder, n *tree.Node) *tree.Node) Rewrite {
	return func(b *Builder, n *tree.Node) []*tree.Node { return []*tree.Node{rewrite(b, n)} }
}

// Spec completes a spec with a rewrite, which may be nil.
func (f *Forms) Spec(spec syntax.Spec, rewrite Rewrite) syntax.Spec {
	if rewrite != nil {
		spec.Rewrite = func(n *tree.Node) ([]*tree.Node, error) {
			b := Builder{Forms: f, File: n.Pos.File}
			nodes := rewrite(&b, n)
			return nodes, b.Err()
		}
	}
	return spec
}

// Rewrite says what stands for a node of the form with some pattern.
func (f *Forms) Rewrite(pattern string, rewrite Rewrite) {
	f.specs[f.Find(pattern)] = f.Spec(f.specs[f.Find(pattern)], rewrite)
}

// ReadAs gives the texts by which the form with some pattern is read, in place of its own.
func (f *Forms) ReadAs(pattern string, texts ...string) {
	spec := f.specs[f.Find(pattern)]
	spec.Readings = f.itemsOf(texts)
	f.specs[f.Find(pattern)] = spec
}

func (f *Forms) itemsOf(texts []string) (all [][]tree.Item) {
	for _, text := range texts {
		form, _ := f.read(nil, text)
		all = append(all, form.Items)
	}
	return all
}

// Tokens gives a sort of leaves its classes and its words.
func (f *Forms) Tokens(sort *tree.Sort, words []syntax.Operator, classes ...*lex.Class) {
	f.adders[sort] = func(g *syntax.Grammar) { g.AddTokens(f.bare[sort], classes, words) }
}

// Rows says how the text of a sequence starts, and how it goes on: "E", "Es , E". The row "" lets it be empty.
func (f *Forms) Rows(sort *tree.Sort, rows ...string) {
	f.adders[sort] = func(g *syntax.Grammar) {
		full := slices.DeleteFunc(slices.Clone(rows), func(row string) bool { return row == "" })
		g.AddSequence(sort, f.bare[sort], f.cons[sort], f.itemsOf(full), len(full) < len(rows))
	}
}

// Like declares, for readings, another way to write a sequence.
func (f *Forms) Like(metavariable string, sequence *tree.Sort, rows ...string) {
	sort := f.Hidden(metavariable, sequence.Noun)
	f.bare[sort], f.cons[sort] = f.bare[sequence], f.cons[sequence]
	f.Rows(sort, rows...)
}

// View declares, for readings, a sort that has some of the forms of another.
func (f *Forms) View(metavariable, noun string, of *tree.Sort, takes func(*tree.Form) bool) {
	sort := f.Hidden(metavariable, noun)
	f.adders[sort] = func(g *syntax.Grammar) { g.AddView(sort, of, takes) }
}

// Grammar makes the grammar of the forms. Their levels are those of their layouts, and a postfix form is of the tightest.
func (f *Forms) Grammar(dialect *syntax.Dialect) *syntax.Grammar {
	g := syntax.New()
	g.Restart(dialect)
	precedences, forms := map[*tree.Form]tree.Precedence{}, slices.Clone(f.parsed)
	for _, form := range f.parsed {
		if starts, ends := syntax.EndHoles(form); !starts || ends {
			precedences[form] = form.Layout.Precedence
		}
		for _, sign := range slices.Sorted(maps.Keys(form.Layout.Operators)) {
			instance := &tree.Form{Sort: form.Sort, Items: []tree.Item{form.Items[0], {Word: sign}, form.Items[2]}, Layout: form.Layout}
			forms, precedences[instance] = append(forms, instance), form.Layout.Operators[sign]
		}
	}
	levels := map[*tree.Sort][]tree.Precedence{}
	for form, own := range precedences {
		if own.Level > 0 && !slices.Contains(levels[form.Sort], own) {
			levels[form.Sort] = append(levels[form.Sort], own)
		}
	}
	for _, sort := range f.all.Sorts {
		slices.SortFunc(levels[sort], func(a, b tree.Precedence) int { return cmp.Compare(b.Level, a.Level) })
		var sides []tree.Side
		for _, level := range levels[sort] {
			sides = append(sides, level.Side)
		}
		if add := f.adders[sort]; add != nil {
			add(g)
		} else {
			g.AddPhrases(sort, sides)
		}
	}
	for _, form := range forms {
		spec := f.specs[form]
		spec.ByLevel = precedences[form].Level > 0
		g.AddForm(form, 1+slices.Index(levels[form.Sort], precedences[form]), spec)
	}
	g.Complete(f.Syntax)
	return g
}

// Declare makes g the grammar of a dialect whose sorts and forms are in some clauses, and indexes those.
// The clauses may be a user's copy, so it checks that they still declare what the language's Go code relies on:
// each of the needed texts is a form of a sort, as in "P ::= Ds Fs", a sequence, as in "Ds ::= D …", or a sort of tokens.
func Declare(g *syntax.Grammar, dialect *syntax.Dialect, clauses []*syntax.Clause, needed ...string) (*Forms, error) {
	g.Restart(dialect)
	if err := g.Declare(clauses); err != nil {
		return nil, err
	}
	g.Syntax.Program = g.SortOf("P")
	f := Index(g)
	for _, text := range needed {
		if !f.declares(g, text) {
			return nil, source.Diagnostics{{
				Pos: clauses[0].Pos, Message: "the syntax of " + dialect.Name + " needs " + source.Quote(text),
				Hint: "to define a language of your own from these clauses, give it another name",
			}}
		}
	}
	return f, nil
}

func (f *Forms) declares(g *syntax.Grammar, text string) bool {
	metavariable, right, _ := strings.Cut(text, " ::= ")
	sort := g.SortOf(metavariable)
	switch element, isSequence := strings.CutSuffix(right, " …"); {
	case sort == nil:
		return false
	case isSequence:
		return g.Element(sort) != nil && g.Element(sort) == g.SortOf(element)
	case right == "@name":
		return sort.Class == tree.Name
	case right == "@integer":
		return g.Class(sort) != nil && g.Class(sort).Kind == lex.Integer
	}
	return f.Has(right) && f.Find(right).Sort == sort
}

// Index finds the forms of a grammar by their patterns.
func Index(g *syntax.Grammar) *Forms {
	f := &Forms{all: g.Syntax, byPattern: map[string]*tree.Form{}, bare: map[*tree.Sort]*tree.Form{}, cons: map[*tree.Sort]*tree.Form{}}
	for _, sort := range g.Syntax.Sorts {
		f.bare[sort], f.cons[sort] = g.Bare(sort), g.Cons(sort)
	}
	for _, form := range g.AllForms() {
		if f.byPattern[form.String()] == nil {
			f.byPattern[form.String()] = form
		}
	}
	return f
}
