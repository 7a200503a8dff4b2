package syntax

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/grammar/source"
	"lsem/internal/syntax/lex"
)

// badGrammars follow the line x ::= @name. Each comes with the start of its error.
var badGrammars = map[string]string{
	"E ::=":                                    "2:6: error: expected a form, found the end of the clause",
	"E ::= x |\n| y":                           "2:10: error: expected a form, found the end of the clause",
	"E ::= x | | y":                            "2:11: error: expected a form, found `|`",
	"E ::= x\n  | E + E":                       "3:5: error: `E + E` starts and ends with its own sort, so it must follow a mark",
	"E ::= x @lef E + E":                       "2:9: error: unknown mark `@lef`",
	"E ::= x @left @right E + E":               "2:15: error: expected a form, found `@right`",
	"E ::= x | @name":                          "2:11: error: a class of tokens is the whole of its sort",
	"E ::= x | x":                              "2:11: error: a second form `x`",
	"E ::= x ε":                                "2:9: error: the empty form stands alone",
	"E ::= \" \"":                              "2:7: error: a token cannot be empty, start or end with white space",
	"E ::= \"a":                                "2:7: error: this string is never closed",
	"E ::= x\n  F ::= x":                       "3:5: error: a form cannot hold `::=` without quotes",
	"x ::= a":                                  "2:1: error: `x` stands for a sort already",
	"x ::= … | a":                              "2:1: error: `x` is a class of tokens, and cannot gain forms",
	"E ::= … | a":                              "2:1: error: there is no sort `E`",
	"E ::= f(x, …, x)":                         "2:7: error: a sequence is written",
	"E ::= x, …; x":                            "2:7: error: a sequence is written",
	"E ::= a | x … x":                          "2:7: error: a sequence is the whole of its sort",
	"E ::= x | [L]\nL ::= x, L":                "3:1: error: the sort `L` derives nothing",
	"E ::= [L]\nL ::= x, L":                    "3:1: error: the sort `L` derives nothing",
	"O ::= ε | !\nE ::= x | E O":               "3:1: error: the sort `E` derives itself alone",
	"E ::= x | Es\nEs ::= E, …, E":             "2:1: error: the sort `E` derives itself alone",
	"O ::= ε | !\nOs ::= O … O":                "3:1: error: the sequence `Os` derives itself alone",
	"O ::= ε | !\nE ::= O O O O O O O O O O O": "3:1: error: `O O O O O O O O O O O` passes the limit of 10 parts",
	"n ::= @integer /[0-9/":                    "2:16: error: this spelling is not a regular expression: missing closing ]",
	"n ::= @integer /0":                        "2:16: error: this spelling is never closed",
	"n ::= @integer | zero":                    "2:16: error: expected a spelling between slashes",
	"op ::= @operator \"+\" add":               "2:1: error: unknown mark `@operator`",
	"comment //":                               "2:9: error: expected what opens a comment, in quotes",
	"comment \"{\" \"}\" nests":                "2:17: error: expected `nested` or the end of the clause",
	"extension \"a/b\"":                        "2:11: error: an extension is a dot and one word",
	"keywords if then":                         "2:10: error: expected `anycase`",
	"without x":                                "2:9: error: expected a pattern between ⟦ and ⟧",
	"without ⟦x":                               "2:9: error: this ⟦ is never closed",
	"E ::= x\nwithout ⟦x x⟧":                   "3:10: error: no form has the shape `x x`",
	"E ::= x\nwithout ⟦x⟧":                     "2:1: error: the sort `E` derives nothing",
	"E ::= x | -E\nwithout ⟦-x⟧":               "3:10: error: `without` takes a whole form out",
	"E ::= x\nE ::= … @like ⟦E + E⟧ E - E":     "3:18: error: `+` is no token of the language",
}

func TestBadGrammars(t *testing.T) {
	for text, want := range badGrammars {
		_, err := declare("x ::= @name\n" + text)
		assert.ErrorContains(t, err, "test.sem:"+want, text)
	}
}

func TestWhatStartsAClause(t *testing.T) {
	for text, want := range map[string]bool{
		"E, F ∈ Boolean expression ::= a": true, "E::=a": true, "comment ::= a": true, `comment "#"`: true, "without ⟦a⟧ ⟦b⟧\nf = 1": true,
		"comment = 1": false, "extension, f : A": false, "keywords : A": false, "comment⟦E⟧ = 1": false, "without⟦E⟧ σ = 1": false,
		"E : Exp → Int\nF ::= a": false, "f = x ::= y": false,
	} {
		assert.Equal(t, want, StartsClause(source.Pos{File: &source.File{Text: text}}), text)
	}
}

func TestHighlight(t *testing.T) {
	g := mustDeclare(t, expressions+`comment "/*" "*/"`)
	text := "if a1 § 2 + \"open\n/* open\nstill"
	var got []string
	for _, span := range g.Highlight(text) {
		got = append(got, map[lex.Kind]string{
			lex.Keyword: "K", lex.Name: "N", lex.Invalid: "?", lex.Integer: "I", lex.Symbol: "S", lex.String: "T", lex.Remark: "C",
		}[span.Kind]+text[span.Start:span.End])
	}
	assert.Equal(t, []string{"Kif", "Na1", "?§", "I2", "S+", "T\"open", "C/* open\nstill"}, got)
}

// FuzzGrammar checks that any grammar is refused at a place in its file, or else reads or refuses any text and pattern.
func FuzzGrammar(f *testing.F) {
	f.Add(expressions+"E ::= … @above ⟦E * E⟧ @right E ^ E\nwithout ⟦-E⟧", `f(1, "a") ^ if x then E.y`)
	f.Add(statements+`comment "(*" "*)" nested`, "while (x) = 1 do (* c *) skip; S")
	f.Add(runs+"keywords anycase\nr ::= @raw /'[^']*'/\nO ::= ε | r\nOs ::= O; ...; O | \"\"", "fun a FUN b; 'c';")
	for text := range badGrammars {
		f.Add("x ::= @name\n"+text, "x")
	}
	f.Fuzz(checkAnyGrammar)
}

// Each seed cuts and pastes the words of sound grammars, which a fuzzer of bytes takes long to learn.
func TestMutatedGrammars(t *testing.T) {
	sound := []string{expressions, statements, runs + "O ::= ε | D\nOs ::= O; …; O\nD ::= … @like ⟦var x⟧ D O !\nwithout ⟦Fs⟧"}
	for seed := range 4 * *grammars {
		random := rand.New(rand.NewPCG(uint64(seed), 0))
		words := strings.Split(sound[seed%len(sound)], " ")
		pick := func() string { return words[random.IntN(len(words))] }
		for range 1 + random.IntN(3) {
			words[random.IntN(len(words))] = []string{"", pick(), pick() + " " + pick()}[random.IntN(3)]
		}
		checkAnyGrammar(t, strings.Join(words, " "), []string{"", "a", pick() + " " + pick(), "(a) " + pick() + " a"}[random.IntN(4)])
	}
}

func checkAnyGrammar(t *testing.T, grammar, text string) {
	grammar, text = strings.ToValidUTF8(grammar, "?"), strings.ToValidUTF8(text, "?")
	placed := func(err error) {
		if err != nil {
			var refusal source.Diagnostics
			require.ErrorAs(t, err, &refusal)
			require.True(t, refusal[0].Pos.IsValid())
			require.NotEmpty(t, refusal.Render(false))
		}
	}
	g, err := declare(grammar)
	if placed(err); err != nil {
		return
	}
	g.Highlight(text)
	for _, sort := range g.Syntax.Sorts {
		_, err := g.Parse(&source.File{Text: text}, sort)
		placed(err)
		_, err = g.Pattern(pattern(text), sort)
		placed(err)
	}
}
