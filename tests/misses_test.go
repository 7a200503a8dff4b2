package tests

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"lsem/internal/pipeline/driver"
)

func TestFilesThatHoldNoText(t *testing.T) {
	for text, cause := range map[string]string{
		"":                                    "is empty",
		"\ufeff\u00a0\r\n":                    "is empty",
		"\x7fELF\x02\x01\x01\x00\x00":         "a binary file",
		"PK\x03\x04\x14\x00":                  "word-processor",
		`{\rtf1\ansi x}`:                      "word-processor",
		"%PDF-1.7":                            "a PDF document",
		strings.Repeat("\x1b[31mx\x1b[0m", 9): "colour code",
	} {
		for _, s := range samples {
			_, errors, status := use(t, s.name, text)
			assert.Equal(t, driver.Refused, status, s.name)
			assert.Contains(t, errors, cause, s.name)
		}
	}
}

func TestNamesOfFiles(t *testing.T) {
	for name, cause := range map[string]string{"a.DOCX": "word-processor", "a.p.txt": "--lang pascal", "a.SEM": "--semantics a.SEM"} {
		_, errors, status := use(t, name, "x")
		assert.Equal(t, driver.Misused, status, name)
		assert.Contains(t, errors, cause)
	}
	pasted := program{name: "a.let", text: "1", args: []string{"–eval"}}
	assert.Contains(t, pasted.everything(t, "eval"), "plain hyphens")
}

func TestNearMisses(t *testing.T) {
	const whileHead, semHead = "function f: read % ", "extends src\n"
	for cause, files := range map[string][][2]string{
		"no infix arithmetic": {{"a.src", "Var x; x := x + 1;"}, {"a.src", "Var x; x ≔ (2 × x);"}},
		"assignment is written `:=`": {
			{"a.src", "Var x; x = 1;"}, {"a.p", "program var x : integer; begin x = 1 end."}, {"a.wh", whileHead + "X = nil % write X"}},
		"are written with `=`": {{"a.lam", "x := λy. y"}, {"a.sem", semHead + "S⟦Break;⟧ κ σ μ ≔ μ"}},
		"is a keyword, and cannot be a name": {
			{"a.src", "Var loop; Begin End"}, {"a.p", "program var do : integer; begin end."}, {"a.imp", "while := 1;"},
			{"a.let", "let in := 1 in 2"}, {"a.wh", "function if: read % nop % write X"}},
		"brackets are doubled":               {{"a.sem", semHead + "S[Stop] k s m = m"}, {"a.sem", semHead + "S[[Stop]] k s m = k m[x -> 3]"}},
		"a comment starts with `--`":         {{"a.sem", semHead + "// my loop"}, {"a.sem", "/* mine */\n" + semHead}},
		"parameters are separated by spaces": {{"a.sem", semHead + "S[[Stop]] k, s, m = m"}},
		"no `;` ends":                        {{"a.sem", semHead + "S[[Stop]] k s m = m;"}, {"a.lam", "id = λx. x;"}},
		"are reserved":                       {{"a.lam", "λin. in"}, {"a.lam", "let = 1"}, {"a.lam", "x = 1\nthen = 2"}, {"a.sem", semHead + "let = 1"}},
		"Letter case matters": {
			{"a.src", "Var x; X := 1;"}, {"a.p", "program var x : integer; begin X := 1 end."}, {"a.imp", "x := 1; print(X);"},
			{"a.let", "let x := 1 in X"}, {"a.wh", whileHead + "Res := nil % write RES"}, {"a.lam", "Twice = λx. x\ntwice 1"}, {"a.lam", "λx. X"},
			{"a.lam", "True"}, {"a.sem", "Extends src"}, {"a.sem", "extends SRC"}, {"a.sem", semHead + "f = MGET"}},
		":1:3: error: this comment is never closed": {{"a.src", "  /* a\nb"}, {"a.p", "  { a\nb"}, {"a.p", "  (∗ a"}, {"a.imp", "  /* a"}, {"a.wh", "  /* a"}},
		":2:5: error: this string is never closed":  {{"a.src", "Print(\n    \"a);\n"}, {"a.lam", "\nx = “a\n”"}, {"a.sem", semHead + "x = « a"}},
		":2:1: note: this `(` is never closed": {
			{"a.src", "Print\n((+ 1 2);"}, {"a.p", "program begin write\n((1) end."}, {"a.imp", "print\n((1);"}, {"a.let", "\n(1 + 2"},
			{"a.wh", whileHead + "X :=\n(cons nil % write X"}},
		":2:5: note: it belongs to this `(`":       {{"a.lam", "\nx = (+ 1 2\nx"}, {"a.sem", semHead + "x = (+ 1 2\ny = 3"}},
		":1:1: note: this `Begin` is never closed": {{"a.src", "Begin Begin End"}},
		":1:9: note: this `begin` is never closed": {{"a.p", "program begin begin end."}},
		":1:8: note: this `{` is never closed":     {{"a.imp", "if (1) { print(1);"}},
		":1:28: note: this `do` is never closed":   {{"a.wh", whileHead + "while X do nop % write X"}},
		"`Begin` and `End` round":                  {{"a.src", "Print(1); Print(2);"}, {"a.src", "Var x; Begin If x x := 1; x := 2; Else x := 3; End"}},
		"`begin` and `end`": {
			{"a.p", "program procedure p(); write(1); write(2); begin end."}, {"a.p", "program begin if true then write(1); write(2) else write(3) end."}},
		"between `{` and `}`": {{"a.imp", "while (1) x := 1; y := 2;"}},
		"quotes":              {{"a.src", "Print(‘a’)"}},
		"there are no strings": {
			{"a.p", "program begin write(‘1er’) end."}, {"a.imp", "print(«\u00a01er\u00a0»);"}, {"a.wh", whileHead + "X := “1er” % write X"}},
		"part an accent from its letter": {{"a.src", "Var r´esultat;"}, {"a.lam", "r´esultat = 1"}},
		"to␣tal":                         {{"a.src", "Var to\u200btal; Begin End"}, {"a.let", "let to\u200btal := 1 in 2"}},
	} {
		for _, file := range files {
			_, errors, _ := use(t, file[0], file[1], "check")
			assert.Contains(t, errors, cause, file[1])
		}
	}
}

func TestProgramsInAnotherLanguage(t *testing.T) {
	for _, s := range samples {
		clean := strings.Replace(s.text, "¤", "", 1)
		hint := "a program in the language " + driver.LanguageOf(s.name) + ":"
		if s.name == "a.sem" {
			hint = "this is a semantics"
		}
		for _, other := range samples {
			if other == s {
				continue
			}
			_, errors, _ := use(t, other.name, clean)
			assert.Contains(t, errors, "hint: this is "+strings.TrimPrefix(hint, "this is "), "%s as %s", s.name, other.name)
			_, errors, _ = use(t, other.name, strings.Replace(s.text, "¤", "@", 1))
			assert.Contains(t, errors, hint, "%s as %s, with a mistake of its own", s.name, other.name)
		}
	}
	_, errors, _ := use(t, "a.src", "program begin "+strings.Repeat("writeln(1);\n", 100_000)+"end.")
	assert.Contains(t, errors, "a program in the language pascal", "only the start of a long file is tried")
}

func TestMistakesAreNotTakenForAnotherLanguage(t *testing.T) {
	for _, file := range [][2]string{
		{"a.src", strings.Repeat("Print(1);\n", 30)}, {"a.src", "x + 1"}, {"a.src", "x = 3"}, {"a.src", "// nothing but a comment"},
		{"a.let", "2 (3 + 4)"}, {"a.lam", "f x y"}, {"a.imp", "x"}, {"a.sem", "extends src\nf = λx. y"}, {"a.src", "language := 1 2"},
	} {
		_, errors, status := use(t, file[0], file[1])
		assert.Equal(t, driver.Refused, status, file[1])
		assert.NotRegexp(t, "in the language|is a semantics", errors, file[1])
	}
	_, errors, _ := use(t, "a.src", "x := 1; y := 2;")
	assert.Regexp(t, "`Begin` and `End` round several; or else .* imp", errors, "either may be meant")
}
