package syntax

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/syntax/lex"
)

// Parse reads a text as a phrase of a sort. Its error is a source.Diagnostics.
func (g *Grammar) Parse(file *source.File, sort *tree.Sort) (*tree.Tree, error) {
	text, err := g.Lexer().Scan(file)
	if err != nil {
		return nil, err
	}
	return g.ParseTokens(text, sort)
}

// ParseTokens is Parse for a text that g's lexer has cut already.
func (g *Grammar) ParseTokens(text *lex.Text, sort *tree.Sort) (*tree.Tree, error) {
	return g.parse(text, sort, nil)
}

// Groups is Parse, and also lists the phrases that the text puts in parentheses.
func (g *Grammar) Groups(file *source.File, sort *tree.Sort) (t *tree.Tree, grouped []*tree.Node, err error) {
	text, err := g.Lexer().Scan(file)
	if err == nil {
		t, err = g.parse(text, sort, func(n *tree.Node) { grouped = append(grouped, n) })
	}
	return t, grouped, err
}

func (g *Grammar) parse(text *lex.Text, sort *tree.Sort, grouped func(*tree.Node)) (*tree.Tree, error) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	root, err := (&builder{parser: g.automaton(false).parse(text, nil, sort), grouped: grouped}).root(sort)
	if err != nil {
		return nil, err
	}
	return &tree.Tree{Root: root, Comments: text.Remarks}, nil
}

// A builder makes the tree of a reading.
type builder struct {
	*parser
	grouped func(*tree.Node)
	literal bool // a dialect rewrites nothing
	faults  source.Diagnostics

	built []*tree.Node // the parts so far of the phrases being built
	nodes []tree.Node  // not yet used: they are allocated many at a time, which spares the collector
	spare []*tree.Node
}

func (b *builder) root(sort *tree.Sort) (n *tree.Node, err error) {
	switch {
	case b.err != nil:
		return nil, b.err
	case len(b.text.Tokens) == 1 && b.isEmptyText(sort):
		n = b.empty(sort, 0, 0)
	case b.roots[sort] == 0:
		return nil, b.mistake(sort)
	default:
		n = b.build(b.roots[sort])
	}
	if b.faults != nil {
		slices.SortStableFunc(b.faults, func(x, y *source.Diagnostic) int { return x.Pos.Offset - y.Pos.Offset })
		return nil, b.faults
	}
	return n, nil
}

func (a *automaton) isEmptyText(sort *tree.Sort) bool {
	return a.nullable[sort] || a.patterns && a.sorts[sort].element != nil
}

func (b *builder) fail(err error) {
	if more, ok := errors.AsType[source.Diagnostics](err); ok && len(b.faults) < maxFaults {
		b.faults = append(b.faults, more...)
	}
}

// maxFaults bounds the messages about a text that has a reading.
const maxFaults = 100

func (b *builder) offset(token int32) int { return int(b.text.Tokens[token].Start) }

const nodesAtOnce = 1024

// single makes a node that may soon be garbage, as sugar is, with the sequences that it holds. Among
// the others it would never be collected.
func (b *builder) single(form *tree.Form, start, end int, parts ...*tree.Node) *tree.Node {
	return &tree.Node{Form: form, Parts: append([]*tree.Node(nil), parts...), Pos: source.Pos{File: b.text.File, Offset: start}, Start: start, End: end}
}

func (b *builder) node(form *tree.Form, start, end int, parts ...*tree.Node) *tree.Node {
	chunk := min(len(b.text.Tokens), nodesAtOnce)
	if len(b.nodes) == 0 {
		b.nodes = make([]tree.Node, chunk)
	}
	n := &b.nodes[0]
	b.nodes = b.nodes[1:]
	n.Form, n.Pos, n.Start, n.End = form, source.Pos{File: b.text.File, Offset: start}, start, end
	if len(parts) > len(b.spare) {
		b.spare = make([]*tree.Node, len(parts)+chunk)
	}
	if len(parts) > 0 {
		n.Parts, b.spare = b.spare[:len(parts):len(parts)], b.spare[len(parts):]
		copy(n.Parts, parts)
	}
	return n
}

// A frame is a phrase whose parts are being built.
type frame struct {
	cursor
	first  int32 // its first part, among those built
	start  int32 // its first token
	second int32 // that of its second symbol
	around int32 // that of the construct at which an empty sequence in it is placed
	inner  bool  // it is the members so far of a sequence, which make no node
}

// build keeps its own stack, since a row is as deep as it is long.
func (b *builder) build(root part) *tree.Node {
	frames := append(make([]frame, 0, 16), frame{cursor: b.cursor(root)})
	b.unambiguous(root)
	for {
		f := &frames[len(frames)-1]
		if f.done() {
			if f.kind == ofText {
				return b.built[f.first]
			} else if !f.inner {
				n := b.finish(f, b.built[f.first:])
				if b.built = append(b.built[:f.first], n); f.Rewrite != nil && !b.literal {
					b.rewrite(f, frames[len(frames)-2].kind)
				}
			}
			frames = frames[:len(frames)-1]
			continue
		}
		s, value, at := b.next(&f.cursor)
		members := s.nonterminal != nil && s.members
		if f.index == 2 {
			f.second = at
		}
		switch {
		case value > 0:
			b.unambiguous(value)
			inner := frame{cursor: b.cursor(value), first: int32(len(b.built)), start: at, around: f.around, inner: members}
			if inner.kind == ofForm {
				inner.around = at
			}
			if len(frames) == cap(frames) {
				frames = slices.Grow(frames, 3*len(frames))
			}
			frames = append(frames, inner)
		case members:
			b.built = append(b.built, b.empty(s.info.element, at, b.offset(f.around)))
		case value == 0:
			b.built = append(b.built, b.empty(s.sort, at, b.offset(f.around)))
		case s.info != nil:
			b.built = append(b.built, b.leaf(s.info, s.terminal, at))
		case f.operation != nil:
			b.built = append(b.built, b.leaf(b.sorts[f.operation.Items[1].Hole], s.terminal, at))
		case f.kind == ofToken:
			b.built = append(b.built, b.leaf(b.sorts[f.sort], s.terminal, at))
		}
	}
}

// rewrite lets the dialect replace the last node, which is part of a phrase of some kind.
func (b *builder) rewrite(f *frame, within productionKind) {
	nodes, err := f.Rewrite(b.built[f.first])
	switch {
	case err != nil:
		b.fail(err)
	case len(nodes) > 1 && (within == ofForm || within == ofText):
		b.fail(refuse(b.pos(f.start), "only one "+strings.SplitN(f.sort.Noun, " ", 2)[1]+" may stand here", ""))
	default:
		b.built = append(b.built[:f.first], nodes...)
	}
}

func (b *builder) unambiguous(of part) {
	if b.phrases[of].rival != 0 && b.faults == nil {
		b.fail(b.ambiguous(of))
	}
}

// finish makes the node of a phrase.
func (b *builder) finish(f *frame, parts []*tree.Node) *tree.Node {
	start, end, last := b.offset(f.start), int(b.text.Tokens[f.at-1].End), len(parts)-1
	switch {
	case f.kind == firstOf, f.kind == nextOf:
		return b.cells(f.sort, parts, nil, b.offset(f.around))
	case f.kind == restOf:
		return b.cells(f.sort, parts[:last], parts[last], start)
	case f.kind != ofForm:
		return parts[0]
	case f.Role == Grouping:
		if b.grouped != nil {
			b.grouped(parts[0])
		}
		return parts[0]
	}
	for at := f.at - 1; b.dialect.Terminator != "" && f.sort != b.Syntax.Program && at > f.start && b.Lexer.Spell(b.text.Tokens[at].Terminal) == b.dialect.Terminator; at-- {
		end = int(b.text.Tokens[at-1].End)
	}
	var n *tree.Node
	if form := cmp.Or(f.operation, f.form); f.Rewrite != nil {
		n = b.single(form, start, end, parts...)
	} else {
		n = b.node(form, start, end, parts...)
	}
	if b.dialect.AtOperator && f.symbols[0].sort == f.sort {
		n.Pos.Offset = b.offset(f.second)
	}
	return n
}

// leaf makes a token of a sort, which was read as some terminal.
func (b *builder) leaf(info *sortInfo, terminal lex.Terminal, at int32) *tree.Node {
	n := b.node(info.bare, b.offset(at), int(b.text.Tokens[at].End))
	text, class := b.text.File.Text[n.Start:n.End], b.Lexer.Class(terminal)
	if b.words != nil {
		if w := b.words[at]; w.hole {
			n.Form, n.Text = b.sorts[info.bare.Sort].hole, w.text
			return n
		} else if terminal != w.whole || terminal == w.contents {
			text = w.text
		}
	}
	switch sort := info.bare.Sort; {
	case class == nil && sort.Class == tree.Constant:
		n.Text = b.Lexer.Spell(terminal)
		n.Literal = tree.Literal{Kind: tree.Boolean, Text: n.Text}
	case class == nil:
		n.Text = b.Lexer.Spell(terminal)
		n.Meaning = b.meaning(sort, n.Text)
	case sort.Class == tree.Constant:
		value, fault := class.Value(text)
		if fault != nil {
			b.fail(b.text.Refuse(n.Start+fault.Offset, fault.Message, fault.Hint))
		}
		if n.Text, n.Literal.Text = class.Plain(text), value; class.Kind == lex.String {
			n.Literal.Kind = tree.String
		}
	default:
		n.Text = class.Plain(text)
	}
	return n
}

// cells makes a sequence of some members, and of the rest if a pattern has a hole for it.
func (b *builder) cells(sort *tree.Sort, members []*tree.Node, rest *tree.Node, around int) *tree.Node {
	info := b.sorts[sort]
	if info.cons == nil {
		return b.node(info.bare, members[0].Start, members[len(members)-1].End, members...)
	}
	if rest == nil {
		rest = b.single(info.bare, around, around)
	}
	for _, member := range slices.Backward(members) {
		rest = b.single(info.cons, member.Start, max(members[len(members)-1].End, member.Start), member, rest)
	}
	return rest
}

// empty builds the phrase of a sort that has no token, and stands before some token.
func (b *builder) empty(sort *tree.Sort, at int32, around int) *tree.Node {
	info, offset := b.sorts[sort], b.offset(at)
	if at > 0 {
		offset = max(around, int(b.text.Tokens[at-1].End))
	}
	if info.element != nil {
		if info.mayBeEmpty || b.patterns && len(b.text.Tokens) == 1 {
			return b.node(info.bare, around, around)
		}
		return b.cells(sort, []*tree.Node{b.empty(info.element, at, around)}, nil, around)
	}
	var n *tree.Node
	for _, p := range b.bySort[sort] {
		if slices.ContainsFunc(p.symbols, func(s symbol) bool { return !s.mayBeEmpty() }) {
			continue
		}
		if n != nil {
			if !b.patterns {
				b.fail(b.text.Refuse(offset, "the empty text here can be read in two ways, as "+sort.Noun,
					"it fits both ⟦"+b.Grammar.Spell(n.Form)+"⟧ and ⟦"+b.Grammar.Spell(p.form)+"⟧, and the grammar prefers neither"))
			}
			if len(p.symbols) > 0 {
				continue
			}
		}
		var parts []*tree.Node
		for _, s := range p.symbols {
			parts = append(parts, b.empty(s.sort, at, around))
		}
		n = b.node(p.form, offset, offset, parts...)
	}
	return n
}
