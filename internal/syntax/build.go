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
	p := a.parse(text, func(token int) []lex.Terminal { return a.alike(text.Tokens[token].Terminal) }, sort)
	root, err := (&builder{parser: p, grouped: grouped}).root(sort)
	if err != nil {
		return nil, err
	}
	return &tree.Tree{Root: root, Comments: text.Remarks}, nil
}

// alike lists the later classes that are spelt just as a terminal's is. The lexer never picks them.
func (a *automaton) alike(t lex.Terminal) (others []lex.Terminal) {
	for _, class := range a.Classes {
		if own := a.Lexer.Class(t); own != nil && class != own && class.Like(own) {
			others = append(others, a.ClassTerminal(class))
		}
	}
	return others
}

// A builder makes the tree of a reading.
type builder struct {
	*parser
	words   []patternWord // for each token of a pattern
	grouped func(*tree.Node)

	nodes   []tree.Node // not yet used: they are allocated many at a time
	spare   []*tree.Node
	members []*tree.Node // of the sequences being built
}

func (b *builder) root(sort *tree.Sort) (n *tree.Node, err error) {
	switch {
	case b.err != nil:
	case len(b.text.Tokens) == 1 && b.isEmptyText(sort):
		n = b.empty(sort, 0, 0)
	case b.roots[sort] == 0:
		return nil, b.mistake(sort, b.words)
	default:
		n = b.phrase(b.roots[sort], b.offset(0))
	}
	return n, b.err
}

func (a *automaton) isEmptyText(sort *tree.Sort) bool {
	return a.nullable[sort] || a.patterns && a.sorts[sort].element != nil
}

func (b *builder) fail(err error) {
	if b.err == nil {
		b.err = err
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

// phrase builds a phrase. An empty sequence in it is placed at the start of the construct around it.
func (b *builder) phrase(of part, around int) *tree.Node {
	whole := b.phrases[of]
	if whole.rival != 0 && b.err == nil {
		b.err = b.ambiguous(of)
	}
	r, start, end := b.rules[whole.rule], b.offset(whole.start), int(b.text.Tokens[whole.end-1].End)
	switch r.kind {
	case firstOf, nextOf, restOf:
		return b.sequence(of, around)
	case ofHole, ofOperator:
		return b.leaf(r.sort, whole.start)
	}
	parts := make([]*tree.Node, 0, 8)
	operation := b.forms[r.form].operation
	b.eachSymbol(of, func(s *symbol, value part, at int32) {
		if s.sort != nil {
			parts = append(parts, b.part(s.sort, value, at, start))
		} else if operation != nil {
			parts = append(parts, b.leaf(operation.Items[1].Hole, at))
		}
	})
	switch {
	case r.kind == ofText:
		return parts[0]
	case b.forms[r.form].role == grouping:
		if b.grouped != nil {
			b.grouped(parts[0])
		}
		return parts[0]
	case operation != nil:
		return b.node(operation, start, end, parts...)
	}
	return b.node(r.form, start, end, parts...)
}

func (b *builder) part(sort *tree.Sort, value part, at int32, around int) *tree.Node {
	switch {
	case value < 0:
		return b.leaf(sort, at)
	case value == 0:
		return b.empty(sort, at, around)
	}
	return b.phrase(value, around)
}

func (b *builder) leaf(sort *tree.Sort, at int32) *tree.Node {
	info, token := b.sorts[sort], b.text.Tokens[at]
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

// sequence goes down the members from the last, which is how they were read, and builds them from the first.
func (b *builder) sequence(of part, around int) *tree.Node {
	type member struct {
		value part
		at    int32
	}
	sort := b.rules[b.phrases[of].rule].sort
	info := b.sorts[sort]
	members := make([]member, 0, 8)
	var rest *tree.Node
	for of != 0 {
		if b.phrases[of].rival != 0 && b.err == nil {
			b.err = b.ambiguous(of)
		}
		kind, earlier, first := b.rules[b.phrases[of].rule].kind, part(0), int32(-1)
		b.eachSymbol(of, func(s *symbol, value part, at int32) {
			switch {
			case s.nonterminal != nil && s.members:
				if earlier = value; value == 0 {
					first = at
				}
			case s.sort != nil && kind == restOf:
				rest = b.leaf(sort, at)
			case s.sort != nil:
				members = append(members, member{value, at})
			}
		})
		if of = earlier; first >= 0 {
			members = append(members, member{0, first})
		}
	}
	mark := len(b.members)
	for _, m := range slices.Backward(members) {
		n := b.part(info.element, m.value, m.at, around)
		b.members = append(b.members, n)
	}
	nodes := b.members[mark:]
	b.members = b.members[:mark]
	return b.cells(sort, nodes, rest, around)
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
