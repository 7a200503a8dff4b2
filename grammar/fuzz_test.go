package grammar_test

import (
	"errors"
	"regexp"
	"testing"

	"github.com/stretchr/testify/require"

	"lsem/grammar"
	"lsem/grammar/source"
)

func FuzzSrc(f *testing.F) {
	fuzzLanguage(f, "src",
		"Var x, y; // c\nFunRec f(n) = (IF (= n 0) \"a\\n\" (+ 1 -2 3));\nBegin If x p(1) Else Loop Break; /* d */ End",
		"Cst ﬁ\u00adn’ ≔ (× −2 «\u00a0é\u00a0»)\u202f; /∗ c ∗/ ProcRec p(a b) = print(“\\”” (≠ a b)) p(1, true)")
}

func FuzzPascal(f *testing.F) {
	fuzzLanguage(f, "pascal",
		"program p; var a, b : array of integer; { c { d } }\nfunction f(n : integer) : boolean; begin f := not (n <= 0x1F) or false end;\n"+
			"begin a := new array of integer [2]; (* e *) while f(a[0]) do if true then a[1] := -1 else write(readln()) end. rest",
		"program procedure p(); var é : boolean; begin end; begin (∗ c ∗) é ≔ 1 ≠ 2 × −3 // d\nend.")
}

func FuzzImp(f *testing.F) {
	fuzzLanguage(f, "imp",
		"var g; function main(n) { var x; // c\nx = -n % 2; while (!(x == 1) && true) { f(x, 2); } return 0; }",
		"x ≔ 1\u202f; /* c */ if (x ≠ 2 ∣∣ x ≤ 3) { print(x − 1); } else { putchar(10); }")
}

func FuzzLet(f *testing.F) {
	fuzzLanguage(f, "let", "let x := 1 in -(x + 2) * (let y = x in y / 3) - 4", "let é’ ≔ −1 in e\u0301' × 2")
}

func FuzzWhile(f *testing.F) {
	fuzzLanguage(f, "while",
		"function is-0?: read A, B % // c\nif not A =? nil and B or a->b then X, Y := (hd A), (list) else nop fi;\n"+
			"foreach E in (cons A B) do for E do while (f E) do nop od od od % write X",
		"function ﬁn\u202f?\u00a0: read % /∗ c ∗/ if A =\u202f? a−b then É ≔ (tl nil) ﬁ % write É")
}

// fuzzLanguage checks that any bytes are either refused in a message that is safe to show, or formatted faithfully.
func fuzzLanguage(f *testing.F, name string, seeds ...string) {
	language := grammar.Named(name)
	for _, seed := range seeds {
		_, err := grammar.Parse(&source.File{Text: seed}, language, grammar.Options{})
		require.NoError(f, err)
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := source.Decode("fuzz", data)
		if err != nil {
			return
		}
		parsed, err := grammar.Parse(file, language, grammar.Options{})
		if err == nil {
			requireFaithfulFormat(t, language, parsed)
			return
		}
		var refusal source.Diagnostics
		require.ErrorAs(t, err, &refusal)
		require.NotRegexp(t, unsafeOnTerminals, refusal.Render(false))
	})
}

var unsafeOnTerminals = regexp.MustCompile(`[\x00-\x09\x0b-\x1f\x7f-\x9f\x{2028}-\x{202e}\x{2066}-\x{2069}]`)

// An argument is either a misuse of the command, or an expression that reads back from its own text.
func FuzzWhileArgument(f *testing.F) {
	for _, seed := range []string{"12", "\ufeff 0\u00a0", "(cons (list a−b nil) (hd (id ﬁn)))", "not a =? b and c", "X", "(tl"} {
		f.Add(seed)
	}
	call := func(argument string) (string, error) {
		program := &source.File{Text: "function id: read A % nop % write A"}
		parsed, err := grammar.Parse(program, grammar.Named("while"), grammar.Options{Args: []string{argument}})
		if err != nil {
			return "", err
		}
		return grammar.Line(parsed.Root.Parts[2].Parts[1].Members()[0]), nil
	}
	f.Fuzz(func(t *testing.T, argument string) {
		text, err := call(argument)
		if _, misuse := errors.AsType[*grammar.UsageError](err); misuse {
			return
		}
		require.NoError(t, err)
		again, err := call(text)
		require.NoError(t, err)
		require.Equal(t, text, again)
	})
}
