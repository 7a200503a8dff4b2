package repl

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"sync"

	"lsem/grammar/source"
	"lsem/grammar/tree"
)

// A lineReader gathers lines for as long as they are the start of something that parse could read.
type lineReader struct {
	parse func(*source.File) error
	lines string
}

func (r *lineReader) add(line string) bool {
	r.lines += line + "\n"
	return strings.TrimSpace(r.lines) == "" || !isIncomplete(r.parse(&source.File{Text: r.lines}))
}

func (r *lineReader) sequels() []string { return nil }
func (r *lineReader) text() string      { return r.lines }

// A phraseReader gathers the lines of an entry of the source language. The grammar judges them.
type phraseReader struct {
	*program
	lines   strings.Builder
	scanned int // the length of the text whose blocks have been counted
	blocks  int // those that are open
	phrases int // those of the text, if it is well formed
}

func (p *program) reader() reader { return &phraseReader{program: p} }

var (
	firstWord = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[\pL\pN_']+`) })
	// wordOrText matches a word, or a comment or string in which words do not count.
	wordOrText = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?s)[\pL\pM\pN_'’′]+|//[^\n]*|/\*.*?\*/|/∗.*?[*∗]/|/[*∗]|` +
			`"(?:\\[^\n]|[^"\\\n])*"|[“”„«](?:\\[^\n]|[^"”»\\\n])*["”»]`)
	})
)

func (r *phraseReader) text() string { return r.lines.String() }

// add reads a block to its end before it is judged, so that a mistake in it cannot make entries
// of its later lines. Where only a last semicolon is missing, it supplies that.
func (r *phraseReader) add(line string) bool {
	r.lines.WriteString(line + "\n")
	if r.countBlocks(); r.blocks > 0 {
		return false
	}
	var err error
	if r.phrases, err = r.try(""); isIncomplete(err) {
		if r.phrases, err = r.try(";"); err != nil {
			return false
		}
		r.lines.WriteString(";")
	}
	return true
}

func (r *phraseReader) countBlocks() {
	fresh := r.text()[r.scanned:]
	for _, at := range wordOrText().FindAllStringIndex(fresh, -1) {
		switch strings.ToLower(fresh[at[0]:at[1]]) {
		case "begin":
			r.blocks++
		case "end":
			r.blocks--
		case "/*", "/∗": // it is not closed yet
			r.scanned += at[0]
			return
		}
	}
	r.scanned += len(fresh)
}

// try parses the text so far with more after it, and counts its phrases.
func (r *phraseReader) try(more string) (int, error) {
	phrases, err := r.parse(&source.File{Text: r.text() + more})
	return len(phrases), err
}

func (r *phraseReader) sequels() (words []string) {
	for _, word := range r.innerKeywords {
		if r.phrases > 0 && strings.Contains(strings.ToLower(r.text()), word.after) {
			// A word that is not reserved may be a name, and so a phrase of its own.
			if phrases, err := r.try(word.text); phrases == r.phrases || isIncomplete(err) {
				words = append(words, word.text)
			}
		}
	}
	return words
}

// An innerKeyword starts no construct. It may come after the given one, which is in lower case.
type innerKeyword struct{ text, after string }

// innerKeywords lists those of Else's kind: the ones that a form has after its first.
func innerKeywords(added []*tree.Form) []innerKeyword {
	words := []innerKeyword{{"Else", "if"}}
	for _, form := range added {
		for _, item := range form.Items[1:] {
			starts := func(f *tree.Form) bool { return strings.EqualFold(f.Items[0].Word, item.Word) }
			if firstWord().MatchString(item.Word) && !slices.ContainsFunc(added, starts) {
				words = append(words, innerKeyword{item.Word, strings.ToLower(form.Items[0].Word)})
			}
		}
	}
	return words
}

func isIncomplete(err error) bool {
	found, ok := errors.AsType[source.Diagnostics](err)
	return ok && found[0].Incomplete
}
