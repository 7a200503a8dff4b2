package lterm_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"lsem/grammar/source"
)

func TestAbbreviations(t *testing.T) {
	const infix = "notation infix\n"
	for written, plain := range map[string]string{
		"f x y = x\nf":                        "f = λx y. x\nf",
		"f x = f x\nf":                        "f = !f. λx. f x\nf",
		"let f = 1\nlet g x = f\ng":           "f = 1\ng = λx. f\ng",
		"λ(a, b) c. b":                        "λp c. let a = fst p; b = snd p in b",
		"λx. y where y = 1; f z = f y":        "let y = 1; f = !f. λz. f y in λx. y",
		"f ∘ g a ∘ h":                         "λx. f (g a (h x))",
		"λs x. g s[x ↦ h x]":                  "λs x. g (let v = h x in λy. if = y x then v else s y)",
		"(b → t, u v, w)":                     "(if b then t else u v, w)",
		"[a, f ∘ g :: l]":                     "(a, ((λx. f (g x), l), nil))",
		"(⊥, bottom)":                         `(error "undefined", error "undefined")`,
		"λl. case l of [] → 0 | x :: _ → x":   `λl. if = l nil then 0 else if isPair l then (let x = fst l in x) else error "no pattern of the case matches"`,
		"(fun a b -> b) # why":                "λa b. b",
		infix + "a ∨ b ∧ c = d :: e + f * -g": "if a then true else if b then = c (d, + e (* f (- 0 g))) else false",
		infix + "f -1 - -2":                   "- (- f 1) -2",
		infix + "let a = f\n    b = a in b":   "let a = f; b = a in b",

		// Words that cannot start their construct stay free names.
		"case where": "(case) (where)",
	} {
		assert.Equal(t, skeleton(mustParse(t, plain)), skeleton(mustParse(t, written)), written)
	}
}

func TestRefusalsOfAbbreviations(t *testing.T) {
	for text, want := range map[string][2]string{
		"3 = λs z. z":                          {"1:1: error: a number cannot be defined", "n3"},
		"a ∧ b":                                {"1:3: error: `∧` is an infix operator", "`notation infix`"},
		"notation infix\nf (= a b)":            {"2:4: error: `=` has no left operand", "`notation prefix`"},
		"b → t":                                {"1:6: error: expected `,`", "b → t, u"},
		"s[x → v]":                             {"1:5: error: expected `↦`", "s[x ↦ v]"},
		"f[1, 2]":                              {"1:4: error: expected `↦`", "needs a space"},
		"[[1], [2]]":                           {"1:1: error: this [[ is never closed", "`[ [`"},
		"case x of (a, a) → a":                 {"1:15: error: `a` occurs twice", "compare"},
		"case x of Some y → y":                 {"1:11: error: `Some` is no injection", "inD"},
		"case x of inInt y → y":                {"1:11: error: no sum has the injection `inInt`", "isInt"},
		"case x of 1 → 2, 3 → 4":               {"1:16: error: expected the end of the term", ""},
		"let f 0 = 1 in f":                     {"1:7: error: a parameter is a name", "case"},
		"[a where a = 1]":                      {"1:4: error: expected `]`", "whole right side"},
		"let f x = g x; k = f 1; g y = k in k": {"1:16: error: this value calls a function that needs the value itself", "only functions"},
		"// one, two":                          {"1:7: error: expected the end of the term", "`--`"},
		"lambda x: x":                          {"1:9: error: expected the end of the term", "λx y. t"},
	} {
		_, err := parse(text)
		if assert.ErrorContains(t, err, "t.lam:"+want[0], text) {
			assert.Contains(t, err.(source.Diagnostics)[0].Hint, want[1], text)
		}
	}
}

func TestUnboundInFunctionsThatCallEachOther(t *testing.T) {
	assert.EqualError(t, mustParse(t, "f x = g x\ng x = f y").Unbound(), "t.lam:2:9: error: unbound name `y`")
}

func TestNestedAbbreviations(t *testing.T) {
	for _, piece := range []string{"[ ", "a :: ", "a → b, ", "case a of b → ", "s[", "a where b = ", "let a = ", "λx. (", "case ("} {
		_, err := parse("case a of b → c\n" + strings.Repeat(piece, 50_000))
		assert.ErrorContains(t, err, "limit of 10000 levels", piece)
	}
	mustParse(t, "f x = ["+strings.Repeat("x, ", 50_000)+"x]\n"+strings.Repeat("g = 1\nh = g\n", 10_000))
}
