package views

import (
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/examples"
	"lsem/internal/pipeline/inspect"
	"lsem/internal/run/host"
)

func catalog(t *testing.T) *Catalog {
	c, err := ReadCatalog(nil)
	require.NoError(t, err)
	return c
}

func ask(t *testing.T, view View, q Question) *Answer {
	q.View = view
	require.NoError(t, q.Validate())
	return Task{Question: q}.Answer(t.Context(), io.Discard)
}

func run(program string) Question {
	return Question{View: ResultView, Language: "src", Program: program}
}

// slice is JavaScript's.
func slice(text string, s Span) string {
	return string(utf16.Decode(utf16.Encode([]rune(text))[s.From:s.To]))
}

// question is what the page asks about an example: its own equations, or all those of its semantics.
func question(c *Catalog, e Example) Question {
	q := Question{Language: e.Language, Program: e.Program, Equations: e.Equations, Arguments: e.Arguments, Input: e.Input}
	if i := slices.IndexFunc(c.Semantics, func(s Semantics) bool { return s.Name == e.Semantics }); i >= 0 && q.Equations == "" {
		q.Equations = c.Semantics[i].Equations
	}
	return q
}

func expected(t *testing.T, e Example) string {
	output, err := examples.Files.ReadFile(strings.TrimSuffix(e.Name, path.Ext(e.Name)) + ".out")
	require.NoError(t, err)
	return string(output)
}

func TestEverySemanticsHasExamplesThatRun(t *testing.T) {
	c := catalog(t)
	used := map[string]bool{}
	for _, e := range c.Examples {
		view := ResultView
		if e.Calculation {
			view = VerdictView
		}
		a := ask(t, view, question(c, e))
		if phrase, err := examples.Files.ReadFile(stem(e.Name) + ".err"); err == nil {
			require.Len(t, a.Diagnostics, 1, e.Name)
			assert.Contains(t, a.Diagnostics[0].Message, strings.TrimSpace(string(phrase)))
			continue
		}
		assert.Empty(t, a.Diagnostics, e.Name)
		assert.Equal(t, expected(t, e), a.Output, e.Name)
		used[e.Semantics] = true
	}
	for _, s := range c.Semantics {
		assert.True(t, used[s.Name], s.Name)
	}
}

func TestEachViewOfEachLanguage(t *testing.T) {
	c := catalog(t)
	hallmarks := map[View]string{
		TreeView: "└─", TermView: "λ", CoreView: "function main", MIPSView: "syscall", NormalFormView: "5\n6\n8\n",
		EquationsView: "⟦", EquationsLaTeXView: `\end{document}`, DerivationLaTeXView: `\end{document}`,
	}
	names := map[string]string{
		"src": "hanoi.src", "pascal": "pascal/gcd.p", "imp": "imp/power.imp", "while": "while/double.wh", "let": "let/scope.let", "lambda": "church.lam",
		"nielson": "nielson/factorial.nw", "tiger": "tiger/tree.tig", // any other declared language goes the same way
	}
	for language, name := range names {
		l := c.Languages[languageIn(c.Languages, language)]
		e := c.Examples[slices.IndexFunc(c.Examples, func(e Example) bool { return e.Name == name })]
		for _, view := range slices.DeleteFunc(l.Views, func(v View) bool { return v == VerdictView }) {
			t.Run(l.Name+"/"+string(view), func(t *testing.T) {
				q := question(c, e)
				a := ask(t, view, q)
				require.Equal(t, "done", a.Result, a.Diagnostics)
				assert.Contains(t, a.Text, hallmarks[view])
				if view == DerivationView {
					assert.Regexp(t, `^ +(P|main)⟦|-- beta `, a.Text)
				}
				if view == ResultView || view == MIPSView || view == StepsView {
					assert.Equal(t, expected(t, e), a.Output)
				}
				assert.Equal(t, view == MIPSView, a.Instructions != nil && *a.Instructions > 0)
				assert.Equal(t, view == StepsView, len(a.Steps) > 0)
				assert.Equal(t, l.Name != "lambda" && slices.Contains([]View{TreeView, DerivationView, TermView, CoreView, MIPSView}, view), len(a.Marks) > 0)
				checkLinks(t, q, a)
			})
		}
	}
}

// checkLinks holds an answer to what the types promise.
func checkLinks(t *testing.T, q Question, a *Answer) {
	holds := func(outer, inner Span) bool { return outer.From <= inner.From && inner.To <= outer.To }
	for i, p := range a.Phrases {
		assert.True(t, p.Parent == none || p.Parent < i && holds(a.Phrases[p.Parent].Span, p.Span))
		assert.Equal(t, "equations", p.Equation.In)
		assert.Regexp(t, `(?s)^`+p.Function+`⟦.*=.*\S$`, slice(q.Equations, p.Equation.Span))
	}
	assert.True(t, slices.IsSortedFunc(a.Marks, func(a, b Mark) int { return a.From - b.From }))
	for i, outer := range a.Folds {
		for _, later := range a.Folds[i+1:] {
			assert.True(t, holds(outer.Span, later.Span) || outer.To < later.From)
		}
	}
	for _, step := range a.Steps {
		assert.True(t, slices.ContainsFunc(a.Phrases, func(p Phrase) bool { return p.Span == step.Span }))
	}
}

// awkward has a byte-order mark, an astral character, a decomposed accent and CRLF before its statements.
const awkward = "\ufeff// 😀 e\u0301\r\nCst c := 7; Var n;\r\nBegin Print(\"😀\");\r\n  n := (READ);\r\n  If (< n c) n := (* n 12345); Else Break;\r\nEnd\r\n"

// marked joins what some marks give to the statement with a text, and to the phrases inside it.
func marked(a *Answer, marks []Mark, statement string) (text string) {
	for _, m := range marks {
		for i := m.Phrase; i != none; i = a.Phrases[i].Parent {
			if p := a.Phrases[i]; p.Kind == "statement" && slice(awkward, p.Span) == statement {
				text += slice(a.Text, m.Span) + "\n"
			}
		}
	}
	return text
}

func TestAStatementIsLinkedToEachView(t *testing.T) {
	const statement = "n := (* n 12345)"
	q := run(awkward)
	q.Input = "2"
	tree, term, mips := ask(t, TreeView, q), ask(t, TermView, q), ask(t, MIPSView, q)
	assert.Regexp(t, `^.*S: n := E;\n.*E: \(\* E E\)\n.*E: n\n.*E: 12345\n$`, marked(tree, tree.Marks, statement))
	assert.Regexp(t, `^E\d+ = .*eget "n".*\nE\d+ = .*\*.*\nλσ μ. 12345\nS\d+ = .*S⟦n := \(\* n 12345\)⟧\n.*\n.*"n"\n$`, marked(term, term.Marks, statement))
	assert.Regexp(t, `^  E\d+ = .*\n  E\d+ = .*12345.*\n  S\d+ = .*\n.*\n.*"n";\n  E\d+ = .*\n.*12345.*\n$`, marked(term, term.Folds, statement))
	assert.Contains(t, marked(mips, mips.Marks, statement), "12345")
	assert.NotContains(t, marked(mips, mips.Marks, "n := (READ)"), "12345")

	equationOf := func(q Question) Place {
		phrases := ask(t, ResultView, q).Phrases
		return phrases[slices.IndexFunc(phrases, func(p Phrase) bool { return slice(awkward, p.Span) == statement })].Equation
	}
	inherited := equationOf(q)
	c := catalog(t)
	src := c.Semantics[slices.IndexFunc(c.Semantics, func(s Semantics) bool { return s.Name == inherited.In })]
	assert.Regexp(t, `(?s)^S⟦x := E;⟧.*"not a variable" x$`, slice(src.File, inherited.Span))

	const own = "S⟦x := E;⟧ κ σ μ =\r\n  κ (mset (valOf (eget x σ)) 3 μ)"
	q.Equations = "-- 😀\r\nextends src\r\n" + own + " -- three\r\n"
	assert.Equal(t, own, slice(q.Equations, equationOf(q).Span))
	assert.Equal(t, "😀\nn = 3\n", ask(t, MIPSView, q).Output)
}

func TestStepsShowTheEnvironmentAndTheMemory(t *testing.T) {
	q := run(awkward)
	q.Input = "2"
	a := ask(t, StepsView, q)
	last := a.Steps[len(a.Steps)-1]
	assert.Equal(t, "n := (* n 12345)", slice(awkward, last.Span))
	assert.Equal(t, "😀\n", slice(a.Output, Span{0, a.Steps[1].Printed}))
	assert.Zero(t, a.Steps[0].Printed)
	assert.Equal(t, []inspect.Binding{{Name: "n", Kind: inspect.Variable, Address: 1}, {Name: "c", Kind: inspect.Constant, Value: "7"}}, last.Environment[:2])
	assert.Equal(t, []inspect.Cell{{Address: 1, Name: "n", Value: "24690"}}, last.Memory)
}

func TestDiagnosticsAreInTheTextThatWasSent(t *testing.T) {
	const before = "\ufeff// 😀 e\u0301\r\r\n"
	for _, c := range []struct {
		view               View
		program, equations string
		result, in, word   string
	}{
		{ResultView, before + `Begin Print("😀"); Else End`, "", "refused", "program", "Else"},
		{TreeView, before + `Begin Print("😀"); 😀 End`, "", "refused", "program", "😀"},
		{ResultView, before + "Begin\r\n", "", "refused", "program", ""},
		{ResultView, before + `Begin Print("😀"); Print((READ)); End`, "", "failed", "program", "("},
		{MIPSView, before + `Begin Print("😀"); Print((READ)); End`, "", "failed", "program", "("},
		{TermView, "Break;", "-- 😀\r\nextends src\r\nS⟦Break;⟧ κ σ μ = fst (nowhere, \"😀\")", "refused", "equations", "nowhere"},
	} {
		a := ask(t, c.view, Question{Language: "src", Program: c.program, Equations: c.equations})
		assert.Equal(t, c.result, a.Result, c)
		place := a.Diagnostics[0].Place
		assert.Equal(t, c.in, place.In, c)
		assert.Equal(t, 3, place.Line, c)
		assert.Equal(t, c.word, slice(map[string]string{"program": c.program, "equations": c.equations}[c.in], place.Span), c)
	}
}

func TestEquationsCanExtendNoFile(t *testing.T) {
	file := filepath.Join(t.TempDir(), "mine.sem")
	require.NoError(t, os.WriteFile(file, []byte("extends src\n"), 0o666))
	for base, why := range map[string]string{file: "reads no file", "../../../../sem/src.sem": "reads no file", equationsFile: "extends itself"} {
		q := run(`Print("hello");`)
		q.Equations = "extends " + base
		a := ask(t, ResultView, q)
		assert.Equal(t, "refused", a.Result)
		assert.Contains(t, a.Diagnostics[0].Message, why)
	}
}

func TestLongViewsKeepTheirStart(t *testing.T) {
	steps := ask(t, StepsView, run("Loop Begin End"))
	assert.True(t, steps.Cut)
	assert.Len(t, steps.Steps, maxSteps)

	derivation := ask(t, DerivationView, Question{Language: "lambda", Program: "(!f. λn. if = n 0 then 0 else f (- n 1)) -1"})
	assert.True(t, derivation.Cut)
	assert.Equal(t, "done", derivation.Result)
	assert.Empty(t, derivation.Diagnostics)
	assert.True(t, strings.HasSuffix(derivation.Text, "\n"))

	q := run("Loop Begin End")
	q.View = MIPSView
	mips := Task{Question: q, Limits: host.Limits{Steps: 1000}}.Answer(t.Context(), io.Discard)
	assert.Equal(t, "limit", mips.Result)
	assert.Contains(t, mips.Text, "main:")
}
