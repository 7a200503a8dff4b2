package lex

import (
	"fmt"
	"strings"

	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/text/typeset"
)

// MaxRow is the limit on the members of a sequence, and on the operands in a row.
const MaxRow = 200_000

// A Token is a terminal and the offsets of its text.
type Token struct {
	Terminal   Terminal
	Start, End int32
}

// A Text is a file, cut into tokens. The last is EOF, and stands just after the one before it.
type Text struct {
	*Lexer
	File    *source.File
	Tokens  []Token
	Remarks []tree.Comment
	problem source.Diagnostics // what is wrong with the malformed token
}

// Scan cuts a file into tokens. It refuses brackets that nest too deeply before any parser sees them.
func (l *Lexer) Scan(file *source.File) (*Text, error) {
	text := file.Text
	t := &Text{Lexer: l, File: file, Tokens: make([]Token, 0, len(text)/3+1)}
	var open []Terminal // the closers that are due
	last, end, placed := l.Terminal(l.Last), 0, 0
	add := func(terminal Terminal, start, size int) {
		t.Tokens, end = append(t.Tokens, Token{terminal, int32(start), int32(start + size)}), start+size
		for ; placed < len(t.Remarks); placed++ {
			t.Remarks[placed].Next, t.Remarks[placed].NextOffset = t.Word(len(t.Tokens)-1).Value, start
		}
	}
	for at := skipBlanks(text, 0); at < len(text); at = skipBlanks(text, at) {
		if n := len(t.Tokens); n > 0 && t.Tokens[n-1].Terminal == last {
			t.remark(at, len(text), true) // so that formatting loses nothing
			break
		}
		m := l.Next(text[at:])
		if m.Comment != nil {
			if size := m.Comment.length(text[at:], m.Size); size >= 0 {
				t.remark(at, at+size, m.Comment.Close == "")
				at += size
				continue
			}
			m.Fault = &Fault{Message: "this comment is never closed", Hint: "end it with " + source.Quote(m.Comment.Close)}
		}
		if m.Fault != nil {
			t.problem = t.Refuse(at+m.Fault.Offset, m.Fault.Message, m.Fault.Hint)
			t.problem[0].Incomplete = m.Comment != nil
			add(Malformed, at, 0)
			break
		}
		if n := len(open); n > 0 && open[n-1] == m.Terminal {
			open = open[:n-1]
		} else if closer := l.closes[m.Terminal]; closer != EOF {
			if open = append(open, closer); len(open) > source.MaxDepth {
				return nil, t.TooDeep(at)
			}
		}
		add(m.Terminal, at, m.Size)
		at += m.Size
	}
	add(EOF, end, 0)
	return t, nil
}

func (t *Text) remark(start, end int, endsLine bool) {
	before := strings.TrimRightFunc(t.File.Text[:start], func(r rune) bool { return r != '\n' && typeset.IsBlank(r) })
	t.Remarks = append(t.Remarks, tree.Comment{
		Text:     strings.TrimRightFunc(t.File.Text[start:end], typeset.IsBlank),
		Start:    start,
		Trailing: before != "" && !strings.HasSuffix(before, "\n"),
		EndsLine: endsLine,
	})
}

// A Word is a token with its value: a keyword or a sign as the lexicon has it, and any other without its typesetting.
type Word struct {
	Type       Kind
	Value      string
	Start, End int
}

// EOF reports whether w is the end of the text.
func (w Word) EOF() bool { return w.Type == End }

// Word gives the token with some index.
func (t *Text) Word(i int) Word {
	token := t.Tokens[i]
	w := Word{t.kind(token.Terminal), t.Spell(token.Terminal), int(token.Start), int(token.End)}
	if class := t.Class(token.Terminal); class != nil {
		w.Value = class.Plain(t.File.Text[w.Start:w.End])
	} else if token.Terminal == Stray {
		w.Type, w.Value = Symbol, t.File.Text[w.Start:w.End]
	}
	return w
}

// Refuse gives an error at an offset.
func (t *Text) Refuse(offset int, message, hint string) source.Diagnostics {
	return source.Diagnostics{{Pos: source.Pos{File: t.File, Offset: offset}, Message: message, Hint: hint}}
}

// TooDeep is the error for the place at which nesting passes source.MaxDepth.
func (t *Text) TooDeep(offset int) error {
	return t.Refuse(offset, fmt.Sprintf("the program passes the limit of %d levels of nesting", source.MaxDepth), "")
}

// TooLong is the error for the place at which a row passes MaxRow.
func (t *Text) TooLong(offset int) error {
	return t.Refuse(offset, fmt.Sprintf("the program passes the limit of %d statements or operands in a row", MaxRow), "")
}
