package compare

import (
	"cmp"
	"context"
	"iter"
	"slices"
	"strings"
	"unicode"

	"lsem/grammar/tree"
	"lsem/internal/app/generate"
	"lsem/internal/app/sketch"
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
	root    *sketch.Node
	tried   map[string]bool
	forms   []*tree.Form                  // those of the first program
	small   map[*tree.Sort][]*sketch.Node // and its smallest phrases
}

// shrink offers keep ever smaller programs, and goes on from each that it takes.
func shrink(ctx context.Context, p generate.Program, parse func(generate.Program) *tree.Tree, keep func(generate.Program) bool) {
	s := &shrinker{ctx: ctx, parse: parse, keep: keep, program: p, root: sketch.Of(parse(p).Root), tried: map[string]bool{}}
	s.survey()
	s.take(s.root.String())
	for before := ""; before != s.program.Text; {
		before = s.program.Text
		clear(s.tried)
		// The cheap cuts come first: they leave less for the others to try.
		for _, edits := range []func(*sketch.Node) iter.Seq[*sketch.Node]{s.cuts, s.substitutes, s.flattenings, s.inlinings, s.arities, s.renamings} {
			s.sweep(edits)
		}
		s.shrinkInput()
	}
}

func (s *shrinker) survey() {
	s.small = map[*tree.Sort][]*sketch.Node{}
	texts := map[*sketch.Node]string{}
	for n := range s.root.All() {
		if !slices.Contains(s.forms, n.Form) {
			s.forms = append(s.forms, n.Form)
		}
		if len(n.Parts) <= 2 && !n.IsSequence() && n.Sort().Class == tree.Phrase {
			texts[n], s.small[n.Sort()] = n.String(), append(s.small[n.Sort()], n)
		}
	}
	for sort, nodes := range s.small {
		slices.SortStableFunc(nodes, func(a, b *sketch.Node) int { return compareTexts(texts[a], texts[b]) })
		nodes = slices.CompactFunc(nodes, func(a, b *sketch.Node) bool { return texts[a] == texts[b] })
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

// sweep applies edits at each node in turn.
func (s *shrinker) sweep(edits func(*sketch.Node) iter.Seq[*sketch.Node]) {
	nodes := slices.Collect(s.root.All())
	for i := 0; i < len(nodes) && s.ctx.Err() == nil; i++ {
		for edited := range edits(nodes[i]) {
			if text := edited.String(); compareTexts(text, s.program.Text) < 0 && s.take(text) {
				nodes, i = slices.Collect(s.root.All()), i-1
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
	s.program, s.root = p, sketch.Of(s.parse(p).Root)
	return true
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
