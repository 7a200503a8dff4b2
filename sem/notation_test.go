package sem

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/grammar/source"
	"lsem/internal/app/generate"
	"lsem/lterm"
	"lsem/prelude"
)

// A drawn is a random integer term in the books' notation, with the value that Go computes for it.
type drawn struct {
	text  string
	level int // 0 if it reaches as far right as it can, then + and -, *, application, an atom
	value int
}

func (d drawn) at(level int) string {
	if d.level < level {
		return "(" + d.text + ")"
	}
	return d.text
}

type drawer struct {
	*rand.Rand
	infix bool
	names int
}

func (w *drawer) operation(sign string, level int, a, b drawn, value int) drawn {
	if w.infix {
		return drawn{a.at(level) + " " + sign + " " + b.at(level+1), level, value}
	}
	return drawn{sign + " " + a.at(4) + " " + b.at(4), 3, value}
}

func (w *drawer) test(depth int, scope []drawn) (string, bool) {
	a, b := w.term(depth, scope), w.term(depth, scope)
	if !w.infix {
		return "≤ " + a.at(4) + " " + b.at(4), a.value <= b.value
	}
	c := w.term(0, scope)
	return a.at(1) + " < " + b.at(1) + " ∨ " + c.at(1) + " ≠ 1 ∧ [" + c.text + "] = 2 :: []", a.value < b.value || c.value == 2
}

func (w *drawer) term(depth int, scope []drawn) drawn {
	if depth == 0 {
		if n := w.IntN(4); len(scope) == 0 || n == 0 {
			n = w.IntN(4)
			return drawn{strconv.Itoa(n), 4, n}
		}
		return scope[w.IntN(len(scope))]
	}
	w.names++
	number := strconv.Itoa(w.names)
	x, f, g := []string{"σ", "s", "x"}[w.IntN(3)]+number, "f"+number, "g"+number
	a, b := w.term(depth-1, scope), w.term(depth-1, scope)
	under := func(value int) drawn {
		spelt := []string{x, strings.NewReplacer("1", "₁", "2", "₂").Replace(x)}[w.IntN(2)*min(1, 9/w.names)]
		return w.term(depth-1, append(scope[:len(scope):len(scope)], drawn{spelt, 4, value}))
	}
	open := func(value int, format string, args ...any) drawn {
		return drawn{fmt.Sprintf(format, args...), 0, value}
	}
	switch w.IntN(13) {
	case 0:
		return w.operation("-", 1, a, b, a.value-b.value)
	case 1:
		return w.operation("*", 2, a, b, a.value*b.value)
	case 2:
		if w.infix {
			return drawn{"-" + a.at(3), 2, -a.value}
		}
		return w.operation("+", 1, a, b, a.value+b.value)
	case 3, 4:
		test, holds := w.test(depth-1, scope)
		format := []string{"%s → %s, %s", "if %s then %s else %s"}[w.IntN(2)]
		return open(map[bool]int{true: a.value, false: b.value}[holds], format, test, a.text, b.text)
	case 5:
		body := under(b.value)
		return drawn{fmt.Sprintf("(λ(_, %s). %s) (%s, %s)", x, body.text, a.text, b.text), 3, body.value}
	case 6:
		body := under(a.value)
		return drawn{fmt.Sprintf("(%s where %s = %s)", body.text, x, a.text), 4, body.value}
	case 7:
		body := under(a.value + 1)
		return drawn{fmt.Sprintf("((λ%s. %s) ∘ (+) 1 ∘ id) %s", x, body.text, a.at(4)), 3, body.value}
	case 8:
		value := map[bool]int{true: b.value, false: -1}[a.value == 1]
		return drawn{fmt.Sprintf("neg[%s ↦ %s, 1000000007 ↦ 0] 1", a.at(1), b.text), 3, value}
	case 9:
		body := under(b.value)
		return open(body.value, "case [ [%s], [%s]] of [] → ⊥ | [_] → 0 | _ :: [%s] :: _ → %s", a.text, b.text, x, body.text)
	case 10:
		body := under(a.value)
		return open(body.value, "case inInt %s of none → %s | inInt %s → %s", a.at(4), b.at(1), x, body.text)
	case 11:
		return open(a.value, "let %[1]s k = (<) k 1 → %[2]s, %[1]s ((-) k 1) in %[1]s 2", f, a.text)
	}
	return open(b.value, "let %[1]s k = k → %[3]s, %[2]s true; %[2]s k = k → %[4]s, %[1]s false in %[2]s false", f, g, a.text, b.text)
}

// Whatever prints a term has to keep its meaning: --equations, --derive and --print-term.
func TestPrintedNotationReadsBack(t *testing.T) {
	for seed := range uint64(150) {
		w := &drawer{Rand: rand.New(rand.NewPCG(seed, 12)), infix: seed%3 > 0}
		term := w.term(1+int(seed%3), []drawn{{"n", 4, 3}})
		text := "language random\nnotation " + map[bool]string{true: "infix", false: "prefix"}[w.infix] +
			"\nn ::= @integer\nE ::= n\ndomain V = Int + {none}\nmain⟦E⟧ = E⟦E⟧\nE⟦n⟧ = " + term.text + "\n"
		s, err := parseSemantics(text)
		require.NoError(t, err, text)
		sample := newSample(t, s, generate.Program{Text: "3"})
		require.Equal(t, strconv.Itoa(term.value)+"\n", sample.meaning(t), text)

		whole, err := Denote(s, sample.tree.Root, Options{})
		require.NoError(t, err)
		printed, err := lterm.Parse(&source.File{Text: lterm.Print(whole, lterm.PrintOptions{Predefined: prelude.Lookup})}, prelude.Lookup)
		require.NoError(t, err, text)
		assert.Equal(t, sample.meaning(t), sample.outcome(t, printed.Terms[0]), text)

		assertFlattens(t, s, []generate.Program{sample.Program})
		if w.infix { // else ∘ is written out
			again, err := parseSemantics(Equations(s, ASCII))
			require.NoError(t, err)
			assert.Equal(t, plainTerm(t, sample), plainTerm(t, newSample(t, again, sample.Program)), text)
		}
		sample.assertTruthful(t, []Style{Unicode, ASCII}[seed%2])
	}
}

// plainTerm writes a sample's term without the names of its variables.
func plainTerm(t *testing.T, s sample) string {
	whole, err := Denote(s.Semantics, s.tree.Root, Options{})
	require.NoError(t, err)
	var b strings.Builder
	lterm.Walk(whole.Terms[0], func(t lterm.Term) bool {
		switch t := t.(type) {
		case lterm.Var, lterm.Prim, lterm.Str, lterm.Bool:
			fmt.Fprintf(&b, "%#v ", t)
		case *lterm.Int:
			fmt.Fprint(&b, t.Value, " ")
		case *lterm.Def:
			b.WriteString(t.Name + " ")
		default:
			fmt.Fprintf(&b, "%T ", t)
		}
		return true
	})
	return b.String()
}

var calculators = map[string]string{
	"base.sem": `language calc
notation infix
x : Variable ::= @name
n ::= @integer
Es ::= E, …, E
E : Expression ::= n | x | (E) | [Es] | halt | twice E
  @left E * E
  @left E + E
domain V = Int + {none}
weight k = k = 0 → 0, 1 + weight (k - 1)
E⟦n⟧ = weight n
E⟦x⟧ = case inInt (length x) of none → 0 | inInt k → k
E⟦[Es]⟧ = Es⟦Es⟧
E⟦halt⟧ = ⊥
E⟦E₁ * E₂⟧ = E⟦E₁⟧ * E⟦E₂⟧
E⟦E * 0⟧ = 1000
E⟦E₁ + E₂⟧ = E⟦E1⟧ + E⟦E2⟧
⟦twice E⟧ = ⟦E + E⟧
Es⟦⟧ = 0
Es⟦E, Es⟧ = E⟦E⟧ + Es⟦Es⟧
main⟦E⟧ = Shown⟦E⟧
Shown⟦E⟧ = (E⟦E⟧, weight 1)
`,
	"power.sem": `extends base.sem
E ::= … @right @above ⟦E * E⟧ E ^ E
Es ::= … | ε
power a b = if = b 0 then 1 else * a (power a (- b 1))
E⟦E1 ^ E2⟧ = power E⟦E1⟧ E⟦E2⟧
weight = (+ 1) ∘ weight
`,
	"minus.sem": `extends base.sem
notation infix
without ⟦halt⟧
E ::= … @like ⟦E + E⟧ E - E | E "|" E
domain V = Bool + {none}
E⟦E1 - E2⟧ = E⟦E1⟧ - E⟦E2⟧
⟦E1 | E2⟧ = ⟦E2 - E1⟧
⟦twice E⟧ = ⟦E * 2⟧
`,
	"c.sem": "extends power.sem, minus.sem\nweight = λk. scale (weight k) where scale = * 2\n",
}

func TestSeveralBasesPrintAsOneFile(t *testing.T) {
	s := loadChain(t, calculators)
	program := generate.Program{Text: "2 * 1 ^ 0 ^ 0 - [] + [halt, twice 1] - 1 | abc * 0"}
	assert.Equal(t, "(-560 . 4)\n", newSample(t, s, program).meaning(t))
	assertFlattens(t, s, []generate.Program{program})
	newSample(t, s, program).assertTruthful(t, Unicode)

	text := Equations(s, Unicode)
	for _, part := range []string{"@right E ^ E\n", `@left E + E | E - E | E "|" E`, "E, …, E | ε", "weight'' k = k = 0 → 0, 1 + weight'' (k - 1)"} {
		assert.Contains(t, text, part)
	}
	assert.NotContains(t, text, "halt")
	typesets(t, Equations(s, LaTeX))
}

func TestTheCasesOfSyntaxPrintAndDerive(t *testing.T) {
	folder := filepath.Join("..", "tests", "cases", "syntax", "guarded")
	s, err := Load(filepath.Join(folder, "gcl.sem"), func(path string) (*source.File, error) {
		text, err := os.ReadFile(path)
		return &source.File{Name: path, Text: string(text)}, err
	})
	require.NoError(t, err)
	programs := programsIn(t, s, folder)
	assertFlattens(t, s, programs)
	for _, program := range programs {
		newSample(t, s, program).assertTruthful(t, ASCII)
	}
}

func TestAWordThatABaseBindsIsAName(t *testing.T) {
	s := loadChain(t, map[string]string{
		"a.sem": "extends src\ncase = λof. of\nS⟦Skip;⟧ κ where bottom = κ bottom\nwhere = 5",
		"c.sem": "extends a.sem\nE⟦(FIVE)⟧ σ μ = case where",
	})
	assert.Equal(t, "5\n()\n", newSample(t, s, generate.Program{Text: "Begin Skip; Print((FIVE)); End"}).meaning(t))
}

func TestASubscriptedDefinition(t *testing.T) {
	const functions = "mget a μ = μ a\nmset a d μ = μ[a ↦ d]\n"
	replaces := extending(t, functions+"μ₀ = λa. 7", "Var x; Print(x);")
	assert.Equal(t, "7\n<fun>\n", replaces.meaning(t))
	assertFlattens(t, replaces.Semantics, []generate.Program{replaces.Program})

	apart := extending(t, "σ₀ = 5\nE⟦(FIVE)⟧ σ μ = σ₀", "Print((FIVE));")
	assert.Equal(t, "5\n()\n", apart.meaning(t))
}

func TestAMemoryMayBecomeAFunction(t *testing.T) {
	s, err := parseSemantics("extends pascal\nμ0 = λa. ⊥\nmget a μ = μ a\nmset a d μ = μ[a ↦ d]")
	require.NoError(t, err)
	shipped, err := Load("pascal", nil)
	require.NoError(t, err)
	for _, program := range programsIn(t, s, filepath.Join("..", "examples", "pascal")) {
		run := func(s *Semantics) string {
			sample := newSample(t, s, program)
			whole, err := Denote(s, sample.tree.Root, Options{})
			require.NoError(t, err)
			return sample.outcome(t, whole.Terms[0])
		}
		assert.Equal(t, run(shipped), run(s))
	}
}

func TestABindingOutOfReach(t *testing.T) {
	for clause, hint := range map[string]string{
		"a = y where y = f 1; f x = x": "move it up",
		"a = f 1\nwhere f x = x":       "indent the line",
	} {
		_, err := parseSemantics("extends src\n" + clause)
		require.ErrorContains(t, err, "nothing defines `f`")
		assert.Contains(t, err.(source.Diagnostics)[0].Hint, hint)
	}
}

type locatingWriter struct {
	strings.Builder
	steps []string
}

func (w *locatingWriter) Locate(part *lterm.Part, start, _ int) {
	w.steps = append(w.steps, fmt.Sprint(part.Function, " ", part.Start.Offset, " ", start == w.Len()))
}

func TestStepsAreLocated(t *testing.T) {
	s, w := extending(t, "", "Loop Break;"), &locatingWriter{}
	require.NoError(t, Derive(w, s.Semantics, s.tree, Unicode))
	assert.Equal(t, []string{"P 0 true", "Ds 0 true", "S 0 true", "S 5 true"}, w.steps)
}
