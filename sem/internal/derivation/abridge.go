package derivation

import (
	"slices"
	"unicode/utf8"

	"lsem/grammar/tree"
)

// An abridger shortens phrases, in time that does not depend on their size. It remembers the size of each node.
type abridger map[*tree.Node]int

var ellipsis = &tree.Node{Form: &tree.Form{Sort: &tree.Sort{Class: tree.Name}}, Text: "…"}

// size is about the number of characters that n takes, and more than any of its parts takes.
func (a abridger) size(n *tree.Node) int {
	size, known := a[n]
	if !known {
		size = ownSize(n)
		for _, part := range n.Parts {
			size += a.size(part)
		}
		a[n] = size
	}
	return size
}

func ownSize(n *tree.Node) int {
	size := utf8.RuneCountInString(n.Text) + min(len(n.Parts), 1)
	for _, item := range n.Form.Items {
		if item.Hole == nil {
			size += len(item.Word) + 1
		}
	}
	return size
}

// prune copies as much of n as fits in the room, with an ellipsis for the rest. The parts that fit
// whole are served first.
func (a abridger) prune(n *tree.Node, room int) *tree.Node {
	switch {
	case a.size(n) <= max(room, 3):
		return n
	case n.Form.Sort.Class != tree.Phrase || ownSize(n) > room && room < phraseWidth:
		return ellipsis
	case n.Form.Sort.Element != nil:
		return a.pruneSequence(n, room)
	}
	pruned := *n
	pruned.Parts = slices.Clone(n.Parts)
	room -= ownSize(n)
	var long []int
	for i, part := range n.Parts {
		if a.size(part) <= room {
			room -= a.size(part)
		} else {
			long = append(long, i)
		}
	}
	for _, i := range long {
		pruned.Parts[i] = a.prune(n.Parts[i], room/len(long))
	}
	return &pruned
}

// pruneSequence keeps the first members, or what it can of the very first.
func (a abridger) pruneSequence(n *tree.Node, room int) *tree.Node {
	first, rest := n.Parts[0], n.Parts[1]
	pruned := *n
	pruned.Parts = []*tree.Node{a.prune(first, room-1), rest}
	switch room -= a.size(first) + 1; {
	case pruned.Parts[0] == ellipsis:
		return ellipsis
	case len(rest.Parts) == 0:
	case a.size(rest.Parts[0]) < room:
		pruned.Parts[1] = a.pruneSequence(rest, room)
	default:
		pruned.Parts[1] = &tree.Node{Form: n.Form, Parts: []*tree.Node{ellipsis, {Form: &tree.Form{Sort: n.Form.Sort}}}}
	}
	return &pruned
}
