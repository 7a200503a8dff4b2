package grammar

import (
	"lsem/grammar/internal/printer"
	"lsem/grammar/tree"
)

// Format lays a program out, with its sugar, its comments and the fewest parentheses. The text parses to the same tree.
func Format(t *tree.Tree) string { return printer.Format(t) }

// Line prints a node on one line as the equations see it: without sugar or comments.
func Line(n *tree.Node) string { return printer.Line(n) }

// Outline draws a tree, one construct a line.
func Outline(n *tree.Node) string { return printer.Outline(n) }

// Outlined lists the node of each line that [Outline] draws.
func Outlined(n *tree.Node) []*tree.Node { return printer.Outlined(n) }
