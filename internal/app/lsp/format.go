package lsp

import (
	"errors"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"lsem/grammar/source"
	"lsem/internal/pipeline/driver"
)

// format lays out a program that parses. Terms and equations have no printer that keeps their comments, so they are left alone.
func (q question) format() (*[]protocol.TextEdit, error) {
	if q.kind != program || q.semantics == nil {
		return nil, nil
	}
	var out strings.Builder
	if driver.Run(q.ctx, q.request("format", q.document, q.language), driver.Streams{Out: &out}).Status != driver.Done {
		return nil, nil
	}
	text := out.String()
	if !slices.Equal(q.remarks(text), q.remarks(q.file.Text)) {
		return nil, errors.New("the program is left as it is, since laying it out would lose a comment")
	}
	if text == q.file.Text {
		return &[]protocol.TextEdit{}, nil
	}
	if q.crlf {
		text = strings.ReplaceAll(text, "\n", "\r\n")
	}
	return &[]protocol.TextEdit{{Range: rangeOf(q.file.Text, 0, len(q.file.Text)), NewText: text}}, nil
}

// remarks gives the words of a program's comments, sorted.
func (l *language) remarks(text string) (words []string) {
	for _, t := range l.tokens(&source.File{Text: text}) {
		if t.class == comment {
			words = append(words, strings.Fields(text[t.start:t.end])...)
		}
	}
	slices.Sort(words)
	return words
}
