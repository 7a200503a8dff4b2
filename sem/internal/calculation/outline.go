package calculation

import (
	"cmp"
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/syntax"
	"lsem/internal/text/notation"
	"lsem/lterm"
)

// An outliner reads what no grammar of programs does: a phrase as the equations see it, with an
// ellipsis or a metavariable for any part. An ellipsis fits every sort, so there may be many
// readings, and only what they have in common is kept. Such phrases are short, so a chart will do.
type outliner struct {
	*world
	grammar *syntax.Grammar
	text    string
	tokens  []string
	starts  []int // of each token, and of the end
	chart   map[goal][]parse
	visited map[goal]bool // in this round
	changed bool
}

// A goal asks for the phrases of a sort that start at a token.
type goal struct {
	sort      *tree.Sort
	start     int
	separator string // of a sequence
}

// A parse is a phrase that ends before a token. Of two with one extent, the cheaper wins: it is a
// last resort to take a keyword for a name, or a word for a metavariable.
type parse struct {
	node      *tree.Node
	end, cost int
	// edge lists the forms whose last hole ends where the phrase does, its own first. Parentheses leave none.
	edge     []*tree.Form
	enclosed bool
}

const mostTokens = 160

// parseOutline gives nil if the text has no reading.
func (w *world) parseOutline(text string, sort *tree.Sort) *tree.Node {
	o := &outliner{world: w, grammar: w.Grammar(), text: text, chart: map[goal][]parse{}}
	if o.scan(); len(o.tokens) > mostTokens {
		return nil
	}
	for _, separator := range []string{o.separatorOf(sort, ""), ","} {
		var all []parse
		for o.changed = true; o.changed; { // left recursion takes a round for each level
			o.changed, o.visited = false, map[goal]bool{}
			all = o.parses(goal{sort, 0, separator})
		}
		all = slices.DeleteFunc(slices.Clone(all), func(p parse) bool { return p.end < len(o.tokens) })
		if len(all) > 0 {
			return slices.MinFunc(all, func(p, q parse) int { return p.cost - q.cost }).node
		}
	}
	return nil
}

func (o *outliner) is(at int, word string) bool {
	return at < len(o.tokens) && (o.tokens[at] == word || o.grammar.Lexer().AnyCase && strings.EqualFold(o.tokens[at], word))
}

func (o *outliner) separatorOf(sort *tree.Sort, special string) string {
	if sort.Element == nil {
		return ""
	}
	return strings.TrimSpace(cmp.Or(special, sort.Separator))
}

func (o *outliner) parses(g goal) []parse {
	if o.visited[g] {
		return o.chart[g]
	}
	o.visited[g] = true
	o.Spend()
	if o.is(g.start, ellipsis) || o.is(g.start, asciiEllipsis) {
		o.add(g, parse{node: newHole(g.sort, ellipsis), end: g.start + 1})
	} else if g.sort.Class == tree.Phrase && g.start < len(o.tokens) && o.grammar.SortOf(o.tokens[g.start]) == g.sort {
		o.add(g, parse{node: newHole(g.sort, notation.Scan(source.Pos{File: &source.File{Text: o.tokens[g.start]}}).Text), end: g.start + 1, cost: 2})
	}
	switch {
	case g.sort.Element != nil:
		o.sequence(g)
	case g.sort.Class != tree.Phrase:
		o.leaves(g)
	default:
		for _, form := range o.Forms(g.sort) {
			o.items(g, form, 0, g.start, nil)
		}
		if o.is(g.start, "(") && o.grammar.Grouping(g.sort) != nil {
			for _, p := range o.parses(goal{g.sort, g.start + 1, ""}) {
				if o.is(p.end, ")") {
					group := o.settle(g, parse{node: p.node, end: p.end + 1, cost: p.cost, enclosed: true})
					if group.node == p.node && !slices.ContainsFunc(o.tokens[g.start:p.end], isAbridged) {
						group.cost += 2 // no program has this text, so the parentheses are rather a form's own
					}
					o.add(g, group)
				}
			}
		}
	}
	return o.chart[g]
}

// items goes on with a form from its i-th item, at a token, after some parts.
func (o *outliner) items(g goal, form *tree.Form, i, at int, parts []parse) {
	if i == len(form.Items) {
		o.complete(g, form, at, parts)
		return
	}
	item, extra := form.Items[i], ""
	if form.Layout != nil && i < len(form.Layout.Spacing) {
		extra = form.Layout.Spacing[i].Extra
	}
	if item.Hole != nil {
		for _, part := range o.parses(goal{item.Hole, at, o.separatorOf(item.Hole, extra)}) {
			if i+1 == len(form.Items) || !o.dangles(part, form.Items[i+1]) {
				o.items(g, form, i+1, part.end, append(slices.Clip(parts), part))
			}
		}
	} else if o.is(at, item.Word) {
		o.items(g, form, i+1, at+1, parts)
		if extra != "" && o.is(at+1, strings.TrimSpace(extra)) {
			o.items(g, form, i+1, at+2, parts)
		}
	}
}

// dangles reports whether a word would go on with the end of a phrase, as else does with the nearest if.
func (o *outliner) dangles(p parse, next tree.Item) bool {
	return next.Hole == nil && slices.ContainsFunc(p.edge, func(short *tree.Form) bool {
		return slices.ContainsFunc(o.Forms(short.Sort), func(long *tree.Form) bool {
			n := len(short.Items)
			return len(long.Items) > n && long.Items[n] == next && slices.Equal(long.Items[:n], short.Items)
		})
	})
}

// complete makes the node of a form, unless an end hole does not take its part without parentheses.
func (o *outliner) complete(g goal, form *tree.Form, end int, parts []parse) {
	o.Spend()
	whole := parse{node: &tree.Node{Form: form}, end: end}
	for _, part := range parts {
		whole.node.Parts, whole.cost = append(whole.node.Parts, part.node), whole.cost+part.cost
	}
	if g.sort.Element != nil {
		o.add(g, whole)
		return
	}
	own := o.grammar.Surface(whole.node)
	takes := func(item int, part parse) bool {
		return part.enclosed || IsHole(part.node) || o.grammar.Takes(own, item, o.grammar.Surface(part.node))
	}
	starts, ends := syntax.EndHoles(form)
	// A looser form that starts with a token may end an operand, but then it reaches as far as it can.
	if starts && (!takes(0, parts[0]) || slices.ContainsFunc(parts[0].edge, func(f *tree.Form) bool { return !o.grammar.Takes(own, 0, f) })) {
		return
	}
	if ends && !takes(len(form.Items)-1, parts[len(parts)-1]) {
		return
	}
	if last := len(form.Items) - 1; last >= 0 && form.Items[last].Hole != nil {
		whole.edge = append([]*tree.Form{own}, parts[len(parts)-1].edge...)
	}
	o.add(g, o.settle(g, whole))
}

// settle has the language's own parser read a phrase that is all there, since that may know more
// than the forms do: that a minus with one operand is a negation, say. Where it cannot be asked,
// an operator with the wrong number of operands is left unknown.
func (o *outliner) settle(g goal, p parse) parse {
	if tokens := o.tokens[g.start:p.end]; len(tokens) > 0 && g.sort.Element == nil && p.cost == 0 && !slices.ContainsFunc(tokens, isAbridged) {
		if n := o.leaf(leaf{g.sort, o.text[o.starts[g.start]:o.starts[p.end]]}); n != nil {
			p.node = n
			return p
		}
	}
	for i, part := range p.node.Parts {
		if prim, ok := lterm.PrimNamed(part.Meaning); ok && prim.Arity() != len(p.node.Parts)-1 {
			p.node.Parts[i] = newHole(part.Form.Sort, ellipsis)
		}
	}
	return p
}

// sequence would rather have an ellipsis stand for its whole rest than for one member.
func (o *outliner) sequence(g goal) {
	empty := parse{node: &tree.Node{Form: o.grammar.Bare(g.sort)}, end: g.start}
	o.add(g, empty)
	for _, first := range o.parses(goal{g.sort.Element, g.start, o.separatorOf(g.sort.Element, "")}) {
		if first.end == g.start {
			continue
		}
		if isEllipsis(first.node) {
			first.cost++
		}
		add := func(rest parse) {
			o.complete(g, o.grammar.Cons(g.sort), rest.end, []parse{first, rest})
		}
		add(parse{node: empty.node, end: first.end})
		next := goal{g.sort, first.end, g.separator}
		if g.separator != "" {
			if next.start++; !o.is(first.end, g.separator) {
				continue
			}
		}
		for _, rest := range o.parses(next) {
			if rest.end > next.start {
				add(rest)
			}
		}
	}
}

func (o *outliner) add(g goal, p parse) {
	i := slices.IndexFunc(o.chart[g], func(q parse) bool { return q.end == p.end })
	if i < 0 {
		o.chart[g], o.changed = append(o.chart[g], p), true
		return
	}
	known := &o.chart[g][i]
	if p.cost == known.cost {
		if !slices.ContainsFunc(o.tokens[g.start:p.end], isAbridged) {
			return // the first reading stands
		}
		p.node = common(known.node, p.node)
	}
	if p.cost <= known.cost && p.node != known.node {
		*known, o.changed = p, true
	}
}

// common is the most specific tree of which two are instances. It is a itself, if b is an instance of a.
func common(a, b *tree.Node) *tree.Node {
	switch {
	case a == b || isEllipsis(a) || IsHole(a) && IsHole(b) && a.Text == b.Text:
		return a
	case a.Form != b.Form || a.Text != b.Text || len(a.Parts) != len(b.Parts):
		return newHole(a.Form.Sort, ellipsis)
	}
	parts := make([]*tree.Node, len(a.Parts))
	for i, part := range a.Parts {
		parts[i] = common(part, b.Parts[i])
	}
	if slices.Equal(parts, a.Parts) {
		return a
	}
	return &tree.Node{Form: a.Form, Parts: parts}
}
