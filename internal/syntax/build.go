package syntax

import (
	"slices"

	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/syntax/lex"
)

// Parse reads a text as a phrase of a sort. Its error is a source.Diagnostics.
func (g *Grammar) Parse(file *source.File, sort *tree.Sort) (*tree.Tree, error) {
	return g.parse(file, sort, nil)
}

// Groups lists the phrases of a text that it puts in parentheses, as Parse would read them.
func (g *Grammar) Groups(file *source.File, sort *tree.Sort) (t *tree.Tree, grouped []*tree.Node, err error) {
	t, err = g.parse(file, sort, func(n *tree.Node) { grouped = append(grouped, n) })
	return t, grouped, err
}

func (g *Grammar) parse(file *source.File, sort *tree.Sort, grouped func(*tree.Node)) (*tree.Tree, error) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	a := g.automaton(false)
	text, err := a.Scan(file)
	if err != nil {
		return nil, err
	}
	root, err := (&builder{parser: a.parse(text, nil, sort), grouped: grouped}).root(sort)
	if err != nil {
		return nil, err
	}
	return &tree.Tree{Root: root, Comments: text.Remarks}, nil
}

// A builder makes the tree of a reading.
type builder struct {
	*parser
	grouped func(*tree.Node)
	fault   error

	built []*tree.Node // the parts so far of the phrases being built
	nodes []tree.Node  // not yet used: they are allocated many at a time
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
	return n, b.fault
}

func (a *automaton) isEmptyText(sort *tree.Sort) bool {
	return a.nullable[sort] || a.patterns && a.sorts[sort].element != nil
}

func (b *builder) fail(err error) {
	if b.fault == nil {
		b.fault = err
	}
}

func (b *builder) offset(token int32) int { return int(b.text.Tokens[token].Start) }

func (b *builder) node(form *tree.Form, start, end int, parts ...*tree.Node) *tree.Node {
	if len(b.nodes) == 0 {
		b.nodes = make([]tree.Node, min(len(b.text.Tokens), 200))
	}
	n := &b.nodes[0]
	b.nodes = b.nodes[1:]
	n.Form, n.Pos, n.Start, n.End = form, source.Pos{File: b.text.File, Offset: start}, start, end
	if len(parts) > len(b.spare) {
		b.spare = make([]*tree.Node, len(parts)+min(len(b.text.Tokens), 200))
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
				b.built = append(b.built[:f.first], n)
			}
			frames = frames[:len(frames)-1]
			continue
		}
		s, value, at := b.next(&f.cursor)
		members := s.nonterminal != nil && s.members
		switch {
		case value > 0:
			b.unambiguous(value)
			inner := frame{b.cursor(value), int32(len(b.built)), at, f.around, members}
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
			b.built = append(b.built, b.leaf(s.info, at))
		case f.operation != nil:
			b.built = append(b.built, b.leaf(b.sorts[f.operation.Items[1].Hole], at))
		case f.kind == ofOperator:
			b.built = append(b.built, b.leaf(b.sorts[f.sort], at))
		}
	}
}

func (b *builder) unambiguous(of part) {
	if b.phrases[of].rival != 0 && b.fault == nil {
		b.fault = b.ambiguous(of)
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
	case f.role == grouping:
		if b.grouped != nil {
			b.grouped(parts[0])
		}
		return parts[0]
	case f.operation != nil:
		return b.node(f.operation, start, end, parts...)
	}
	return b.node(f.form, start, end, parts...)
}

func (b *builder) leaf(info *sortInfo, at int32) *tree.Node {
	sort, token := info.bare.Sort, b.text.Tokens[at]
	n := b.node(info.bare, int(token.Start), int(token.End))
	text := b.text.File.Text[n.Start:n.End]
	if b.words != nil {
		if w := b.words[at]; w.hole {
			n.Form, n.Text = info.hole, w.text
			return n
		} else if info.class == nil || b.ClassTerminal(info.class) != w.whole {
			text = w.text
		}
	}
	if info.class == nil {
		n.Text = b.Lexer.Spell(token.Terminal)
		n.Meaning = b.meaning(sort, n.Text)
		return n
	}
	if n.Text = info.class.Plain(text); sort.Class != tree.Constant {
		return n
	}
	value, fault := info.class.Value(text)
	if fault != nil {
		b.fail(b.text.Refuse(n.Start+fault.Offset, fault.Message, fault.Hint))
	}
	if n.Literal.Text = value; info.class.Kind == lex.String {
		n.Literal.Kind = tree.String
	}
	return n
}

// cells makes a sequence of some members, and of the rest if a pattern has a hole for it.
func (b *builder) cells(sort *tree.Sort, members []*tree.Node, rest *tree.Node, around int) *tree.Node {
	info, end := b.sorts[sort], members[len(members)-1].End
	if info.cons == nil {
		return b.node(info.bare, members[0].Start, end, members...)
	}
	if rest == nil {
		rest = b.node(info.bare, around, around)
	}
	for _, member := range slices.Backward(members) {
		rest = b.node(info.cons, member.Start, max(end, member.Start), member, rest)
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
