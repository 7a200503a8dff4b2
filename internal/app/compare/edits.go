package compare

import (
	"iter"
	"slices"

	"lsem/grammar/tree"
	"lsem/internal/app/sketch"
)

// The edits that the shrinker tries at a node. Each gives whole new trees.

// replacing gives the trees in which each of some nodes stands for n.
func (s *shrinker) replacing(n *sketch.Node, others []*sketch.Node) iter.Seq[*sketch.Node] {
	return func(yield func(*sketch.Node) bool) {
		for _, other := range others {
			edited := s.root.Rewrite(func(old, copied *sketch.Node) *sketch.Node {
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
func (s *shrinker) cuts(n *sketch.Node) iter.Seq[*sketch.Node] {
	var shorter []*sketch.Node
	for size := len(n.Parts); size > 0 && n.IsSequence(); size /= 2 {
		for end := len(n.Parts); end >= size; end -= size {
			shorter = append(shorter, n.With(slices.Concat(n.Parts[:end-size], n.Parts[end:])))
		}
	}
	return s.replacing(n, shorter)
}

// substitutes replace a phrase by a small one, by one of its parts, or by a form that keeps its first parts.
func (s *shrinker) substitutes(n *sketch.Node) iter.Seq[*sketch.Node] {
	if n.Sort().Class == tree.Constant {
		return s.replacing(n, []*sketch.Node{{Form: n.Form, Text: "0"}, {Form: n.Form, Text: "1"}, {Form: n.Form, Text: "2"}})
	}
	if n.IsSequence() || n.Sort().Class != tree.Phrase {
		return s.replacing(n, nil)
	}
	others := slices.Clone(s.small[n.Sort()])
	for inner := range n.All() {
		if inner != n && inner.Sort() == n.Sort() && len(others) < maxSmall+maxParts {
			others = append(others, inner)
		}
	}
	for _, form := range s.forms {
		holes := slices.DeleteFunc(slices.Clone(form.Items), func(item tree.Item) bool { return item.Hole == nil })
		if form.Sort == n.Sort() && len(holes) <= len(n.Parts) &&
			slices.EqualFunc(holes, n.Parts[:len(holes)], func(hole tree.Item, part *sketch.Node) bool { return hole.Hole == part.Sort() }) {
			others = append(others, &sketch.Node{Form: form, Parts: n.Parts[:len(holes)]})
		}
	}
	return s.replacing(n, others)
}

// flattenings dissolve a block that is a part of n, or a member of one.
func (s *shrinker) flattenings(n *sketch.Node) iter.Seq[*sketch.Node] {
	var flatter []*sketch.Node
	for i, part := range n.Parts {
		for j := 0; j < len(part.Parts) && part.IsSequence(); j++ {
			flatter = append(flatter, dissolve(n, i, part.Parts[j], func(members []*sketch.Node) *sketch.Node {
				return part.With(slices.Concat(part.Parts[:j], members, part.Parts[j+1:]))
			}))
		}
		if !part.IsSequence() && !n.IsSequence() {
			flatter = append(flatter, dissolve(n, i, part, func(members []*sketch.Node) *sketch.Node { return members[0] }))
		}
	}
	return s.replacing(n, flatter)
}

// dissolve shares out the sequences of a block. The one whose members are like the block makes a
// new part i for n, and each other goes to the end of n's sequence of its sort.
func dissolve(n *sketch.Node, i int, block *sketch.Node, inPlace func(members []*sketch.Node) *sketch.Node) *sketch.Node {
	parts := slices.Clone(n.Parts)
	for _, inner := range block.Parts {
		if !inner.IsSequence() || len(inner.Parts) == 0 {
			continue
		}
		if inner.Sort().Element == block.Sort() {
			parts[i] = inPlace(inner.Parts)
		} else if j := slices.IndexFunc(parts, func(p *sketch.Node) bool { return p.Sort() == inner.Sort() }); j >= 0 {
			parts[j] = parts[j].With(slices.Concat(parts[j].Parts, inner.Parts))
		}
	}
	return n.With(parts)
}

// inlinings take a member of n for a definition: they remove it, and put its last part wherever
// a phrase of that part's sort has its name.
func (s *shrinker) inlinings(n *sketch.Node) iter.Seq[*sketch.Node] {
	return func(yield func(*sketch.Node) bool) {
		for i, definition := range n.Parts {
			if !n.IsSequence() || definition.Name() == "" || len(definition.Parts) < 2 {
				continue
			}
			body := definition.Parts[len(definition.Parts)-1]
			edited := s.root.Rewrite(func(old, m *sketch.Node) *sketch.Node {
				if old == n {
					return m.With(slices.Delete(m.Parts, i, i+1))
				} else if m.Sort() == body.Sort() && m.Name() == definition.Name() {
					return body
				}
				return m
			})
			if !yield(edited) {
				return
			}
		}
	}
}

// arities remove a member of n's first sequence, and the same from every phrase that has n's name:
// a parameter, with its argument in each call.
func (s *shrinker) arities(n *sketch.Node) iter.Seq[*sketch.Node] {
	return func(yield func(*sketch.Node) bool) {
		first := slices.IndexFunc(n.Parts, (*sketch.Node).IsSequence)
		if n.Name() == "" || first < 0 {
			return
		}
		for k := range n.Parts[first].Parts {
			edited := s.root.Rewrite(func(_, m *sketch.Node) *sketch.Node {
				if i := slices.IndexFunc(m.Parts, (*sketch.Node).IsSequence); m.Name() == n.Name() && i >= 0 && k < len(m.Parts[i].Parts) {
					m.Parts[i].Parts = slices.Delete(m.Parts[i].Parts, k, k+1)
				}
				return m
			})
			if !yield(edited) {
				return
			}
		}
	}
}

// renamings give every name that is spelt like n one letter that the program does not use.
func (s *shrinker) renamings(n *sketch.Node) iter.Seq[*sketch.Node] {
	return func(yield func(*sketch.Node) bool) {
		if n.Sort().Class != tree.Name || len(n.Text) == 1 {
			return
		}
		all := slices.Collect(s.root.All())
		for letter := 'a'; letter <= 'z'; letter++ {
			if !slices.ContainsFunc(all, func(m *sketch.Node) bool { return m.Text == string(letter) }) {
				yield(s.root.Rewrite(func(_, m *sketch.Node) *sketch.Node {
					if m.Sort().Class == tree.Name && m.Text == n.Text {
						m.Text = string(letter)
					}
					return m
				}))
				return
			}
		}
	}
}
