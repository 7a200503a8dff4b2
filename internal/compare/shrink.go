package compare

import (
	"cmp"
	"context"
	"iter"
	"slices"
	"strings"
	"unicode"

	"lsem/grammar/tree"
	"lsem/internal/generate"
)

// The shrinker knows no language. It edits a tree in ways that keep each hole's sort, prints it,
// and leaves it to the caller to say whether the text is still a program worth keeping.

// How many of a phrase's own parts, and how many small phrases from elsewhere, are tried in its place.
const (
	maxParts = 12
	maxSmall = 6
)

type shrinker struct {
	ctx   context.Context
	parse func(generate.Program) *tree.Tree
	keep  func(generate.Program) bool

	program generate.Program
	root    *node
	tried   map[string]bool
	forms   []*tree.Form           // those of the first program
	small   map[*tree.Sort][]*node // and its smallest phrases
}

// shrink offers keep ever smaller programs, and goes on from each that it takes.
func shrink(ctx context.Context, p generate.Program, parse func(generate.Program) *tree.Tree, keep func(generate.Program) bool) {
	s := &shrinker{ctx: ctx, parse: parse, keep: keep, program: p, root: written(parse(p).Root), tried: map[string]bool{}}
	s.survey()
	s.take(s.root.String())
	for before := ""; before != s.program.Text; {
		before = s.program.Text
		clear(s.tried)
		// The cheap cuts come first: they leave less for the others to try.
		for _, edits := range []func(*node) iter.Seq[*node]{s.cuts, s.substitutes, s.flattenings, s.arities} {
			s.sweep(edits)
		}
		s.shrinkInput()
	}
}

func (s *shrinker) survey() {
	s.small = map[*tree.Sort][]*node{}
	texts := map[*node]string{}
	for n := range s.root.all() {
		if !slices.Contains(s.forms, n.form) {
			s.forms = append(s.forms, n.form)
		}
		if len(n.parts) <= 2 && !n.isSequence() && n.sort().Class == tree.Phrase {
			texts[n], s.small[n.sort()] = n.String(), append(s.small[n.sort()], n)
		}
	}
	for sort, nodes := range s.small {
		slices.SortStableFunc(nodes, func(a, b *node) int { return compareTexts(texts[a], texts[b]) })
		nodes = slices.CompactFunc(nodes, func(a, b *node) bool { return texts[a] == texts[b] })
		s.small[sort] = nodes[:min(len(nodes), maxSmall)]
	}
}

// compareTexts puts the simpler first. No chain of ever simpler texts is endless.
func compareTexts(a, b string) int {
	ink := func(text string) (n int) {
		for _, r := range text {
			if !unicode.IsSpace(r) {
				n++
			}
		}
		return n
	}
	return cmp.Or(ink(a)-ink(b), strings.Compare(a, b))
}

// sweep applies edits at each node in turn. An edit gives a whole new tree.
func (s *shrinker) sweep(edits func(*node) iter.Seq[*node]) {
	nodes := slices.Collect(s.root.all())
	for i := 0; i < len(nodes) && s.ctx.Err() == nil; i++ {
		for edited := range edits(nodes[i]) {
			if text := edited.String(); compareTexts(text, s.program.Text) < 0 && s.take(text) {
				nodes, i = slices.Collect(s.root.all()), i-1
				break
			}
		}
	}
}

func (s *shrinker) take(text string) bool {
	p := s.program
	if p.Text = text; s.tried[text] {
		return false
	}
	if s.tried[text] = true; !s.keep(p) {
		return false
	}
	s.program, s.root = p, written(s.parse(p).Root)
	return true
}

// replacing gives the trees in which each of some nodes stands for n.
func (s *shrinker) replacing(n *node, others []*node) iter.Seq[*node] {
	return func(yield func(*node) bool) {
		for _, other := range others {
			edited := s.root.rewrite(func(old, copied *node) *node {
				if old == n {
					return other
				}
				return copied
			})
			if !yield(edited) {
				return
			}
		}
	}
}

// cuts remove runs of a sequence's members, the longest and the latest first.
func (s *shrinker) cuts(n *node) iter.Seq[*node] {
	var shorter []*node
	for size := len(n.parts); size > 0 && n.isSequence(); size /= 2 {
		for end := len(n.parts); end >= size; end -= size {
			shorter = append(shorter, n.with(slices.Concat(n.parts[:end-size], n.parts[end:])))
		}
	}
	return s.replacing(n, shorter)
}

// substitutes replace a phrase by a small one, by one of its parts, or by a form that keeps its first parts.
func (s *shrinker) substitutes(n *node) iter.Seq[*node] {
	if n.sort().Class == tree.Constant {
		return s.replacing(n, []*node{{form: n.form, text: "0"}, {form: n.form, text: "1"}, {form: n.form, text: "2"}})
	}
	if n.isSequence() || n.sort().Class != tree.Phrase {
		return s.replacing(n, nil)
	}
	others := slices.Clone(s.small[n.sort()])
	for inner := range n.all() {
		if inner != n && inner.sort() == n.sort() && len(others) < maxSmall+maxParts {
			others = append(others, inner)
		}
	}
	for _, form := range s.forms {
		holes := slices.DeleteFunc(slices.Clone(form.Items), func(item tree.Item) bool { return item.Hole == nil })
		if form.Sort == n.sort() && len(holes) <= len(n.parts) &&
			slices.EqualFunc(holes, n.parts[:len(holes)], func(hole tree.Item, part *node) bool { return hole.Hole == part.sort() }) {
			others = append(others, &node{form: form, parts: n.parts[:len(holes)]})
		}
	}
	return s.replacing(n, others)
}

// flattenings dissolve a member of one of n's sequences, as a block into the block around it.
// The member's sequences join those of the same sort in n.
func (s *shrinker) flattenings(n *node) iter.Seq[*node] {
	var flatter []*node
	for _, sequence := range n.parts {
		for i := 0; i < len(sequence.parts) && sequence.isSequence(); i++ {
			parts := slices.Clone(n.parts)
			for _, inner := range sequence.parts[i].parts {
				for j, outer := range parts {
					if outer == sequence && inner.sort() == outer.sort() {
						parts[j] = outer.with(slices.Concat(outer.parts[:i], inner.parts, outer.parts[i+1:]))
					} else if outer.isSequence() && inner.sort() == outer.sort() {
						parts[j] = outer.with(slices.Concat(outer.parts, inner.parts))
					}
				}
			}
			flatter = append(flatter, n.with(parts))
		}
	}
	return s.replacing(n, flatter)
}

// arities remove a member of n's first sequence, and the same from every phrase that has n's name:
// a parameter, with its argument in each call.
func (s *shrinker) arities(n *node) iter.Seq[*node] {
	return func(yield func(*node) bool) {
		first := slices.IndexFunc(n.parts, (*node).isSequence)
		if n.name() == "" || first < 0 {
			return
		}
		for k := range n.parts[first].parts {
			edited := s.root.rewrite(func(_, m *node) *node {
				if i := slices.IndexFunc(m.parts, (*node).isSequence); m.name() == n.name() && i >= 0 && k < len(m.parts[i].parts) {
					m.parts[i].parts = slices.Delete(m.parts[i].parts, k, k+1)
				}
				return m
			})
			if !yield(edited) {
				return
			}
		}
	}
}

// shrinkInput drops the end of the input, which is often all of it.
func (s *shrinker) shrinkInput() {
	words := strings.Fields(s.program.Input)
	for size := len(words); size > 0; size /= 2 {
		for len(words) >= size {
			p := s.program
			if p.Input = strings.Join(words[:len(words)-size], " "); !s.keep(p) {
				break
			}
			s.program, words = p, words[:len(words)-size]
		}
	}
}
