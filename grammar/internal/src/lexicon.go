package src

import (
	"errors"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"lsem/grammar/internal/kit"
	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/syntax/lex"
	"lsem/internal/text/typeset"
)

var (
	integers = &lex.Class{Kind: lex.Integer, Measure: measureInteger}
	texts    = &lex.Class{Kind: lex.String, Measure: measureString}
)

// lexicon has the keywords and signs of some added forms too. It reserves only the words that start a form
// or could be taken for more of a sequence, so that a form with a To in it leaves programs their name to.
func lexicon(extra []*tree.Form) lex.Lexicon {
	l := lex.Lexicon{
		Words: append([]string{"Cst", "Var", "Fun", "FunRec", "Proc", "ProcRec", "Begin", "End", "Loop", "Break", "If", "Else", "true", "false",
			"(", ")", ";", ",", ":="}, operatorSigns...),
		AnyCase:  true,
		Classes:  []*lex.Class{kit.Names, integers, texts},
		Brackets: map[string]string{"(": ")", "Begin": "End"},
		Comments: kit.SlashComments,
	}
	openEnded := slices.ContainsFunc(extra, endsInSequence)
	for _, form := range extra {
		reserve := true
		for _, item := range form.Items {
			switch {
			case item.Hole != nil:
				reserve = reserve || isSequence(item.Hole)
			case !kit.StartsName(item.Word):
				l.Words = append(l.Words, item.Word)
			case reserve:
				l.Words, reserve = append(l.Words, item.Word), openEnded
			}
		}
	}
	return l
}

func isSequence(sort *tree.Sort) bool { return sort.Element != nil || sort.Class == tree.Names }

// endsInSequence disregards a last semicolon, which a program may leave out.
func endsInSequence(form *tree.Form) bool {
	for _, item := range slices.Backward(form.Items) {
		if item.Word != ";" {
			return item.Hole != nil && isSequence(item.Hole)
		}
	}
	return false
}

// measureInteger takes a - that touches a digit for a sign.
func measureInteger(text string) (int, *lex.Fault) {
	sign := typeset.Spelling(text, "-")
	size, fault := kit.Integers.Measure(text[sign:])
	if size == 0 {
		return 0, nil
	}
	return sign + size, fault
}

func measureString(text string) (int, *lex.Fault) {
	size, fault := lex.MeasureString(text)
	for i := 0; i < size && fault == nil; i++ {
		if text[i] == '\\' {
			r, _ := utf8.DecodeRuneInString(text[i+1:])
			if !typeset.IsQuote(r) && !strings.ContainsRune(`nt\`, r) {
				fault = &lex.Fault{Offset: i, Message: "unknown escape " + source.Quote(`\`+string(r)) + " in a string", Hint: `the escapes are \n, \t, \" and \\`}
			}
			i++
		}
	}
	return size, fault
}

// A token is a lex.Word as participle wants it. Lines and columns are found from offsets,
// so Pos.Line is free to hold its index, and Pos.Column its end.
type token = lexer.Token

func is(t token, kind lex.Kind) bool { return t.Type == lexer.TokenType(kind) }

func word(t token) lex.Word {
	return lex.Word{Type: lex.Kind(t.Type), Value: t.Value, Start: t.Pos.Offset, End: t.Pos.Column}
}

// over is the span of some tokens. participle fills a struct's untagged field Tokens []token.
func over(tokens ...token) kit.Span {
	if len(tokens) == 0 {
		return kit.Span{}
	}
	return kit.Span{Start: tokens[0].Pos.Offset, End: word(tokens[len(tokens)-1]).End}
}

// A feed hands participle the tokens of a text.
type feed struct {
	*lex.Text
	next int
}

func (f *feed) Next() (token, error) {
	w := f.Word(f.next)
	t := token{Type: lexer.TokenType(w.Type), Value: w.Value, Pos: lexer.Position{Offset: w.Start, Line: f.next, Column: w.End}}
	if f.next++; w.EOF() {
		t.Type = lexer.EOF
	}
	return t, nil
}

// classes tells participle the names of the token classes. Its parsers are always handed tokens, never text.
type classes struct{}

func (classes) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{"EOF": lexer.EOF, "Name": lexer.TokenType(lex.Name)}
}

func (classes) Lex(string, io.Reader) (lexer.Lexer, error) { return nil, errors.ErrUnsupported }

// checkRows refuses a row of statements or operands that is too long, before participle spends seconds on it.
func checkRows(text *lex.Text) error {
	if len(text.Tokens) <= lex.MaxRow {
		return nil
	}
	type row struct {
		operands bool
		length   int
	}
	rows := []row{{}}
	for i, t := range text.Tokens[:len(text.Tokens)-1] {
		own, next, last := text.Spell(t.Terminal), text.Spell(text.Tokens[i+1].Terminal), &rows[len(rows)-1]
		if last.operands && own != "," && own != ")" || !last.operands && own == ";" && next != ";" && next != "Else" {
			if last.length++; last.length > lex.MaxRow {
				return text.TooLong(int(t.Start))
			}
		}
		if own == "(" || own == "Begin" {
			rows = append(rows, row{operands: own == "("})
		} else if (own == ")" || own == "End") && len(rows) > 1 {
			rows = rows[:len(rows)-1]
		}
	}
	return nil
}
