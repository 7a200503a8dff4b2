package calculation

import (
	"cmp"
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/syntax/lex"
	"lsem/internal/text/notation"
	"lsem/internal/text/typeset"
)

// What an outliner leaves to the language's own lexer and parser.

func (o *outliner) scan() {
	for rest := o.text; ; rest = rest[len(o.tokens[len(o.tokens)-1]):] {
		rest = strings.TrimLeftFunc(rest, typeset.IsBlank)
		if o.starts = append(o.starts, len(o.text)-len(rest)); rest == "" {
			return
		}
		m := o.grammar.Lexer().Next(rest)
		token := rest[:m.Size]
		if m.Terminal == lex.Stray {
			token = cmp.Or(notation.LeadingName(rest), token)
		}
		for _, dots := range []string{ellipsis, asciiEllipsis} {
			if strings.HasPrefix(rest, dots) {
				token = dots
			}
		}
		o.tokens = append(o.tokens, token)
	}
}

// A leaf is some text that is read whole, as a sort.
type leaf struct {
	sort *tree.Sort
	text string
}

func (o *outliner) leaves(g goal) {
	if g.sort.Class == tree.Names {
		o.add(g, parse{node: &tree.Node{Form: o.grammar.Bare(g.sort)}, end: g.start})
	}
	for end := g.start + 1; end <= len(o.tokens); end += 2 {
		n := o.leaf(leaf{g.sort, strings.Join(o.tokens[g.start:end], " ")})
		if n == nil {
			return
		}
		p := parse{node: n, end: end}
		if g.sort.Class == tree.Name && o.isKeyword(n.Text) {
			p.cost = 1
		}
		if o.add(g, p); g.sort.Class != tree.Names || !o.is(end, ",") {
			return
		}
	}
}

func (o *outliner) leaf(l leaf) *tree.Node {
	n, known := o.world.leaves[l]
	if known {
		return n
	}
	// An error says only that the text is not of that sort. A token alone is not checked as a program's would be.
	if text := (&source.File{Text: strings.TrimSpace(l.text)}); l.sort.Class == tree.Phrase && o.grammar.Lexer().Next(l.text).Size < len(text.Text) {
		n, _ = o.ParsePhrase(text, l.sort)
	} else if t, err := o.grammar.Parse(text, l.sort); err == nil && l.sort.Class != tree.Operator {
		n = t.Root
	}
	for _, op := range o.grammar.Operators(l.sort) {
		if l.sort.Class == tree.Operator && strings.EqualFold(op.Token, l.text) {
			n = &tree.Node{Form: o.grammar.Bare(l.sort), Text: l.text, Meaning: op.Meaning}
		}
	}
	o.world.leaves[l] = n
	return n
}

func (o *outliner) isKeyword(word string) bool {
	for _, sort := range o.grammar.Syntax.Sorts {
		for _, form := range o.Forms(sort) {
			if slices.ContainsFunc(form.Items, func(item tree.Item) bool { return strings.EqualFold(item.Word, word) }) {
				return true
			}
		}
		if sort.Class == tree.Operator && o.leaf(leaf{sort, word}) != nil {
			return true
		}
	}
	return false
}
