package syntax

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/syntax/lex"
	"lsem/internal/text/notation"
)

// A Pattern is the text between a pair of semantic brackets: a phrase with holes.
type Pattern struct {
	At   source.Pos // of the text
	Text string
}

func (p Pattern) scan() *scanner {
	s := &scanner{file: p.At.File, limit: p.At.Offset + len(p.Text), pattern: true}
	s.skipTo(p.At.Offset)
	return s
}

// IsHole reports whether a node of a pattern is a hole. Its Text is then the metavariable.
func IsHole(n *tree.Node) bool { return n.Form.Layout == holeLayout }

// A patternWord is what a pattern knows of a token besides its terminal.
type patternWord struct {
	text string // without its quotes
	hole bool
	// The classes of a quoted text, with its quotes and without them. Either may be EOF.
	whole, contents lex.Terminal
}

// holeName spells a metavariable as the right side of an equation does.
func holeName(word string) string {
	if utf8.RuneCountInString(word) == len(word) {
		return word
	}
	return notation.Scan(source.Pos{File: &source.File{Text: word}}).Text
}

// Holes lists the metavariables of a pattern.
func (g *Grammar) Holes(p Pattern) (names []string) {
	for s := p.scan(); s.kind != noWord && s.kind != malformed; s.next() {
		if g.item(s.word).Hole != nil {
			names = append(names, holeName(s.text))
		}
	}
	return names
}

// tokens cuts a pattern. Its error is for a word that the language does not have.
func (a *automaton) tokens(p Pattern) (*lex.Text, []patternWord, error) {
	text, words := &lex.Text{Lexer: a.Lexer, File: p.At.File}, []patternWord{}
	s := p.scan()
	for ; s.kind != noWord; s.next() {
		w, terminal := patternWord{text: s.text}, a.Terminal(s.text)
		switch sort := a.item(s.word).Hole; {
		case s.kind == malformed:
			return nil, nil, s.problem
		case sort != nil:
			w.text, w.hole, terminal = holeName(s.text), true, a.holeTerminal(sort)
		case s.kind == quoted && terminal == lex.EOF:
			if m := a.Next(s.rest()); m.Size == s.end-s.start && a.Lexer.Class(m.Terminal) != nil {
				w.whole = m.Terminal
			}
			terminal = w.whole
			if m := a.Next(s.text + " "); m.Size == len(s.text) && m.Fault == nil && m.Comment == nil && m.Terminal != lex.Stray {
				terminal, w.contents = m.Terminal, m.Terminal
			}
		case s.kind == quoted, s.kind == plain && lex.IsKeyword(s.text):
		default:
			// Digits and signs are cut as a program's are, so x:=-1 needs no space.
			if m := a.Next(s.rest()); m.Fault == nil && m.Comment == nil && m.Terminal != lex.Stray && (terminal == lex.EOF || s.extendsTo(a.Lexer.Class(m.Terminal), m.Size)) {
				w.text, s.end, terminal = s.rest()[:m.Size], s.start+m.Size, m.Terminal
			}
		}
		if terminal == lex.EOF {
			return nil, nil, a.unknown(s)
		}
		text.Tokens, words = append(text.Tokens, lex.Token{Terminal: terminal, Start: int32(s.start), End: int32(s.end)}), append(words, w)
	}
	text.Tokens = append(text.Tokens, lex.Token{Start: int32(s.before), End: int32(s.before)})
	return text, append(words, patternWord{}), nil
}

// extendsTo reports whether the word is only the sign of an integer.
func (s *scanner) extendsTo(class *lex.Class, size int) bool {
	return size > s.end-s.start && class != nil && class.Kind == lex.Integer
}

func (a *automaton) unknown(s *scanner) error {
	if s.kind != plain || !lex.IsKeyword(s.text) {
		return refuse(s.at(s.start), source.Quote(s.text)+" is no token of the language", "")
	}
	known := a.Keywords()
	for _, sort := range a.Syntax.Sorts {
		known = append(known, sort.Metavariables...)
	}
	return refuse(s.at(s.start), source.Quote(s.text)+" is neither a keyword nor a metavariable",
		cmp.Or(source.Suggest(s.text, known), "a new construct needs a form; a name of the program is written in quotes"))
}

// Unknown gives the error for a word of a pattern that the language does not have, or nil.
func (g *Grammar) Unknown(p Pattern) error {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	_, _, err := g.automaton(true).tokens(p)
	return err
}

// parsePattern reads a pattern as a phrase of every sort at once. Loading asks about each pattern several times.
func (a *automaton) parsePattern(p Pattern) (*parser, error) {
	if a.parsed[p] == nil {
		text, words, err := a.tokens(p)
		if err != nil {
			return nil, err
		}
		a.parsed[p] = a.parseLoosely(text, words, a.Syntax.Sorts...)
		a.parsed[p].stacks = stacks{}
	}
	return a.parsed[p], nil
}

// parseLoosely is parse, but in the first languages a last semicolon does not count.
func (a *automaton) parseLoosely(text *lex.Text, words []patternWord, sorts ...*tree.Sort) *parser {
	p, last, semicolon := a.parse(text, words, sorts...), len(words)-2, a.Terminal(";")
	if p.roots != nil || a.dialect.Name == "" || last < 0 || semicolon == lex.EOF {
		return p
	}
	other, end := *text, text.Tokens[last+1]
	if text.Tokens[last].Terminal == semicolon {
		other.Tokens, words = append(text.Tokens[:last:last], end), append(words[:last:last], patternWord{})
	} else {
		other.Tokens = append(text.Tokens[:last+1:last+1], lex.Token{Terminal: semicolon, Start: end.Start, End: end.End}, end)
		words = append(slices.Clip(words), patternWord{})
	}
	if again := a.parse(&other, words, sorts...); again.roots != nil {
		return again
	}
	return p
}

// Fits lists the sorts of which a pattern can be a phrase.
func (g *Grammar) Fits(p Pattern) (sorts []*tree.Sort) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	if len(g.Syntax.Sorts) == 0 {
		return nil
	}
	b, err := g.automaton(true).parsePattern(p)
	for _, sort := range g.Syntax.Sorts {
		if err == nil && (b.roots[sort] != 0 || len(b.text.Tokens) == 1 && b.isEmptyText(sort)) {
			sorts = append(sorts, sort)
		}
	}
	return sorts
}

// Pattern reads a pattern of a sort into a tree whose leaves are holes and tokens. Its error is a source.Diagnostics.
func (g *Grammar) Pattern(p Pattern, sort *tree.Sort) (*tree.Node, error) {
	return g.readPattern(p, sort, false)
}

// readPattern gives, if the pattern names a form, the node of (E) even where that is grouping.
func (g *Grammar) readPattern(p Pattern, sort *tree.Sort, namesForm bool) (*tree.Node, error) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	parsed, err := g.automaton(true).parsePattern(p)
	if err != nil {
		return nil, err
	}
	if parsed.roots[sort] == 0 { // for a message about this sort alone
		parsed = parsed.parseLoosely(parsed.text, parsed.words, sort)
	}
	b := &builder{parser: parsed, literal: namesForm}
	n, err := b.root(sort)
	if group := g.groupingOf(p); err == nil && namesForm && group != nil && group.Sort == sort {
		n = b.node(group, n.Start, n.End, n)
	}
	return n, err
}

// groupingOf gives the grouping form that a pattern is, or nil.
func (g *Grammar) groupingOf(p Pattern) *tree.Form {
	if !strings.Contains(p.Text, "(") {
		return nil
	}
	var items []tree.Item
	for s := p.scan(); s.kind != noWord && s.kind != malformed && len(items) <= 3; s.next() {
		items = append(items, g.item(s.word))
	}
	if len(items) != 3 {
		return nil
	}
	if form := g.Grouping(items[1].Hole); form != nil && slices.Equal(form.Items, items) {
		return form
	}
	return nil
}

// Keep is told the left side of an equation or of sugar. If that is (E), the form stops being grouping, and makes nodes.
func (g *Grammar) Keep(p Pattern) {
	if form := g.groupingOf(p); form != nil {
		g.forms[form], g.extended = formInfo{pos: g.forms[form].pos}, true
		g.Syntax.Forms = append(g.Syntax.Forms, form)
		g.changed()
	}
}
