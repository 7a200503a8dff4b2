package lsp

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"lsem/grammar"
	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/lterm"
	"lsem/sem"
)

// An explanation says what some bytes of a document mean.
type explanation struct {
	start, end int
	markdown   string
	origins    []source.Pos
}

func (q question) hover() (*protocol.Hover, error) {
	e := q.explain()
	if e.markdown == "" {
		return nil, nil
	}
	return &protocol.Hover{
		Contents: &protocol.MarkupContent{Kind: protocol.MarkupKindMarkdown, Value: e.markdown}, Range: new(rangeOf(q.file.Text, e.start, e.end)),
	}, nil
}

func (q question) definition() (*protocol.LocationSlice, error) {
	var locations protocol.LocationSlice
	for _, origin := range q.explain().origins {
		location, err := locate(origin)
		if err != nil {
			return nil, err
		}
		locations = append(locations, location)
	}
	if locations == nil {
		return nil, nil
	}
	return &locations, nil
}

// explain is about the token under the cursor, or else the one that ends there.
func (q question) explain() explanation {
	tokens := q.tokens(q.file)
	i := slices.IndexFunc(tokens, func(t token) bool { return t.start <= q.offset && q.offset < t.end })
	if i < 0 {
		i = slices.IndexFunc(tokens, func(t token) bool { return t.end == q.offset })
	}
	switch {
	case i < 0 || tokens[i].class == comment:
	case q.kind == program && q.semantics != nil:
		return q.explainPhrase(tokens[i])
	case q.kind == terms, q.kind == equations && q.semantics != nil:
		return q.explainName(tokens[i])
	}
	return explanation{}
}

func (q question) explainName(t token) explanation {
	e := explanation{start: t.start, end: t.end}
	text, origin := sem.Describe(q.semantics, source.Pos{File: q.file, Offset: t.start})
	if text != "" {
		e.markdown = codeBlock(text)
	}
	if origin.IsValid() {
		e.origins = []source.Pos{origin}
	}
	return e
}

// A phrase is a node under one semantic function.
type phrase struct {
	*lterm.Part
	node *tree.Node
}

// hasWords reports whether the phrase's form has a keyword or a sign of its own.
func (p phrase) hasWords() bool {
	return p.node.Form.Sort.Element == nil && slices.ContainsFunc(p.node.Form.Items, func(item tree.Item) bool { return item.Hole == nil })
}

// explainPhrase gives the equations of the smallest phrase around a token. Several nodes may have its
// text: the innermost is meant, unless one has words, as the top of what some sugar stands for does.
func (q question) explainPhrase(t token) (e explanation) {
	smallest := q.smallestPhrases(t)
	if smallest == nil {
		return e
	}
	node := smallest[0].node
	for _, p := range smallest {
		if p.hasWords() {
			node = p.node
		}
	}
	var blocks []string
	for _, p := range smallest {
		if at := p.Equation; p.node == node && !slices.Contains(e.origins, at) {
			e.origins = append(e.origins, at)
			blocks = append(blocks, fmt.Sprintf("%s\n`%s`, line %d", codeBlock(at.File.Text[at.Offset:p.EquationEnd]), filepath.Base(at.File.Name), at.Line()))
		}
	}
	e.start, e.end, e.markdown = node.Start, node.End, strings.Join(blocks, "\n\n")
	return e
}

// smallestPhrases lists those with the shortest text around a token, each after its parts. The program
// need only parse: a static error is just when one wants to read an equation.
func (q question) smallestPhrases(t token) (smallest []phrase) {
	parsed, err := q.semantics.ParseProgram(q.file, grammar.Options{})
	if err != nil {
		return nil
	}
	_, _ = sem.Denote(q.semantics, parsed.Root, sem.Options{Each: func(term lterm.Term, part *lterm.Part, node *tree.Node) lterm.Term {
		switch size := node.End - node.Start; {
		case part.Start.File != q.file || t.start < node.Start || node.End < t.end:
		case smallest == nil || size < smallest[0].node.End-smallest[0].node.Start:
			smallest = []phrase{{part, node}}
		case size == smallest[0].node.End-smallest[0].node.Start:
			smallest = append(smallest, phrase{part, node})
		}
		return term
	}})
	return smallest
}

// codeBlock takes a fence that is longer than any in the text.
func codeBlock(text string) string {
	fence := "```"
	for strings.Contains(text, fence) {
		fence += "`"
	}
	return fence + "\n" + text + "\n" + fence
}
