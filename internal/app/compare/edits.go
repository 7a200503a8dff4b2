package compare

import (
	"iter"
	"slices"

	"lsem/grammar/tree"
)

// The edits that the shrinker tries at a node. Each gives whole new trees.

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

// flattenings dissolve a block that is a part of n, or a member of one.
func (s *shrinker) flattenings(n *node) iter.Seq[*node] {
	var flatter []*node
	for i, part := range n.parts {
		for j := 0; j < len(part.parts) && part.isSequence(); j++ {
			flatter = append(flatter, dissolve(n, i, part.parts[j], func(members []*node) *node {
				return part.with(slices.Concat(part.parts[:j], members, part.parts[j+1:]))
			}))
		}
		if !part.isSequence() && !n.isSequence() {
			flatter = append(flatter, dissolve(n, i, part, func(members []*node) *node { return members[0] }))
		}
	}
	return s.replacing(n, flatter)
}

// dissolve shares out the sequences of a block. The one whose members are like the block makes a
// new part i for n, and each other goes to the end of n's sequence of its sort.
func dissolve(n *node, i int, block *node, inPlace func(members []*node) *node) *node {
	parts := slices.Clone(n.parts)
	for _, inner := range block.parts {
		if !inner.isSequence() || len(inner.parts) == 0 {
			continue
		}
		if inner.sort().Element == block.sort() {
			parts[i] = inPlace(inner.parts)
		} else if j := slices.IndexFunc(parts, func(p *node) bool { return p.sort() == inner.sort() }); j >= 0 {
			parts[j] = parts[j].with(slices.Concat(parts[j].parts, inner.parts))
		}
	}
	return n.with(parts)
}

// inlinings take a member of n for a definition: they remove it, and put its last part wherever
// a phrase of that part's sort has its name.
func (s *shrinker) inlinings(n *node) iter.Seq[*node] {
	return func(yield func(*node) bool) {
		for i, definition := range n.parts {
			if !n.isSequence() || definition.name() == "" || len(definition.parts) < 2 {
				continue
			}
			body := definition.parts[len(definition.parts)-1]
			edited := s.root.rewrite(func(old, m *node) *node {
				if old == n {
					return m.with(slices.Delete(m.parts, i, i+1))
				} else if m.sort() == body.sort() && m.name() == definition.name() {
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
