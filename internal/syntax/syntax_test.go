package syntax

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"lsem/grammar/source"
	"lsem/grammar/tree"
)

// declare reads the clauses of syntax in some files, and skips every other line.
func declare(files ...string) (*Grammar, error) {
	g := New()
	for _, text := range files {
		clauses, err := ReadAll(&source.File{Name: "test.sem", Text: text})
		if err == nil {
			err = g.Declare(clauses)
		}
		if err != nil {
			return nil, err
		}
	}
	return g, nil
}

func mustDeclare(t testing.TB, files ...string) *Grammar {
	t.Helper()
	g, err := declare(files...)
	require.NoError(t, err)
	return g
}

// show brackets every node that has more than one item. A sequence is between braces, and a hole starts with ?.
func show(n *tree.Node) string {
	var words []string
	switch sort := n.Form.Sort; {
	case IsHole(n):
		return "?" + n.Text
	case sort.Class != tree.Phrase:
		return n.Text
	case sort.Element != nil:
		for ; len(n.Parts) == 2; n = n.Parts[1] {
			words = append(words, show(n.Parts[0]))
		}
		if IsHole(n) {
			words = append(words, ".", show(n))
		}
		return "{" + strings.Join(words, " ") + "}"
	}
	parts := n.Parts
	for _, item := range n.Form.Items {
		if item.Hole != nil {
			item.Word, parts = show(parts[0]), parts[1:]
		}
		words = append(words, item.Word)
	}
	if len(words) == 1 {
		return words[0]
	}
	return "‹" + strings.Join(words, " ") + "›"
}

// read gives the tree of a text, or the first line of its error.
func read(g *Grammar, sort, text string) string {
	parsed, err := g.Parse(&source.File{Name: "p", Text: text}, g.SortOf(sort))
	if err != nil {
		return err.Error()
	}
	return show(parsed.Root)
}

func pattern(text string) Pattern {
	return Pattern{source.Pos{File: &source.File{Name: "p", Text: text}}, text}
}
