package sem

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/grammar"
	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/app/generate"
	"lsem/internal/run/host"
	"lsem/lterm"
	"lsem/reducer"
)

// A sample is a program, parsed under a semantics.
type sample struct {
	*Semantics
	generate.Program
	tree *tree.Tree
}

func newSample(t testing.TB, s *Semantics, program generate.Program) sample {
	t.Helper()
	parsed, err := s.ParseProgram(&source.File{Name: "p", Text: program.Text}, grammar.Options{Args: program.Args})
	require.NoError(t, err)
	return sample{s, program, parsed}
}

func extending(t testing.TB, clauses, program string) sample {
	t.Helper()
	s, err := parseSemantics("extends src\n" + clauses)
	require.NoError(t, err)
	return newSample(t, s, generate.Program{Text: program})
}

// outcome is what a term prints on the sample's input, then its value or its error.
func (s sample) outcome(t testing.TB, term lterm.Term) string {
	var out strings.Builder
	h := host.New(t.Context(), strings.NewReader(s.Input), &out, host.Limits{Steps: 3_000_000})
	err := reducer.Literal(&lterm.Program{Terms: []lterm.Term{term}}, h)
	require.NoError(t, h.Flush())
	if failure, ok := errors.AsType[*host.Failure](err); ok {
		return out.String() + failure.Message
	}
	require.NoError(t, err)
	return out.String()
}

func (s sample) isQuick(t testing.TB) bool {
	whole, err := Denote(s.Semantics, s.tree.Root, Options{})
	require.NoError(t, err)
	err = reducer.Literal(whole, host.New(t.Context(), strings.NewReader(s.Input), io.Discard, host.Limits{Steps: 300_000}))
	_, limited := errors.AsType[*host.LimitError](err)
	return !limited
}

// meaning is the outcome of main⟦program⟧, or of P⟦program⟧ σ0 μ0, whose value is the final memory.
func (s sample) meaning(t testing.TB) string {
	whole, err := Denote(s.Semantics, s.tree.Root, Options{})
	require.NoError(t, err)
	if s.declared() {
		return s.outcome(t, whole.Terms[0])
	}
	return s.outcome(t, whole.Terms[0].(*lterm.App).Arg)
}

func (s sample) derivation(t testing.TB, style Style) string {
	var text strings.Builder
	require.NoError(t, Derive(&text, s.Semantics, s.tree, style))
	return text.String()
}

// assertTruthful reads the derivation's last term back from its text, and runs it.
func (s sample) assertTruthful(t *testing.T, style Style) {
	t.Helper()
	text := s.derivation(t, style)
	_, last, _ := strings.Cut(text[strings.LastIndex(text, "\n=")+1:], "\n")
	defs := map[string]*lterm.Def{}
	for name, def := range s.scope {
		defs[s.spelling(style).Spell(name)] = def
	}
	file := &file{File: &source.File{Text: last}, ancestors: s.files, notation: s.notation()}
	c, err := file.notation.RightSide(source.Pos{File: file.File})
	require.NoError(t, err, last)
	require.NoError(t, file.writtenScope(s.files).Resolve(c.Term), last)
	require.Empty(t, strings.TrimSpace(last[c.End:]))
	read := lterm.Expand(file.File, c.Term)
	read = fill(read, func(name lterm.Term, _ int) lterm.Term {
		free := name.(*lterm.Free)
		if defs[free.Name] != nil {
			return defs[free.Name]
		}
		require.NotNil(t, s.scope.lookup(free.Name), "%s in %s", free.Name, last)
		return s.scope.lookup(free.Name)
	}, noSite)
	assert.Equal(t, s.meaning(t), s.outcome(t, read), "%s\n%s", s.Text, last)
	if style == ASCII {
		assert.True(t, isASCII(text))
	}
}

// programsIn reads those of a folder that are in s's language, and that end soon.
func programsIn(t *testing.T, s *Semantics, folder string) (programs []generate.Program) {
	paths, err := filepath.Glob(filepath.Join(folder, "*"+s.Extensions()[0]))
	require.NoError(t, err)
	for _, path := range paths {
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		if _, err := s.ParseProgram(&source.File{Name: path, Text: string(text)}, grammar.Options{}); err != nil {
			continue // it is for a variant
		}
		input, _ := os.ReadFile(strings.TrimSuffix(path, filepath.Ext(path)) + ".in") // most have none
		if program := (generate.Program{Text: string(text), Input: string(input)}); newSample(t, s, program).isQuick(t) {
			programs = append(programs, program)
		}
	}
	require.NotEmpty(t, programs, folder)
	return programs
}

// eachShipped gives a test each shipped semantics, with some random programs, or else its examples.
func eachShipped(t *testing.T, count int, test func(t *testing.T, s *Semantics, programs []generate.Program)) {
	for _, name := range Shipped() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s, err := Load(name, nil)
			require.NoError(t, err)
			if generate.For(s.Language()) == nil {
				programs := programsIn(t, s, filepath.Join("..", "examples", s.Language()))
				test(t, s, programs[:min(count, len(programs))])
				return
			}
			var programs []generate.Program
			for seed := uint64(0); len(programs) < count; seed++ {
				if program := generate.For(s.Language())(seed); newSample(t, s, program).isQuick(t) {
					programs = append(programs, program)
				}
			}
			test(t, s, programs)
		})
	}
}

func TestTheLastTermRunsAsTheProgramDoes(t *testing.T) {
	eachShipped(t, 12, func(t *testing.T, s *Semantics, programs []generate.Program) {
		for i, program := range programs {
			newSample(t, s, program).assertTruthful(t, []Style{Unicode, ASCII}[i%2])
		}
	})
}

const twiceClause = "S⟦Twice S⟧ κ σ μ = S⟦S⟧ (λm. S⟦S⟧ κ σ m) σ μ\n"

// hazards are semantics that careless substitution would get wrong, each with a program.
var hazards = map[string][2]string{
	"a part used twice": {twiceClause, `Var x; Begin x := 0; Twice Twice Begin x := (+ x 1); Twice Print(x); End End`},
	"an effect in an argument that is used twice, or never": {
		"S⟦Noisy S⟧ κ σ μ = S⟦S⟧ (let _ = write 1 in κ) (let _ = write 2 in σ) (let _ = write 3 in μ)",
		`Begin Noisy If true Print(4); Else Print(5); Loop Noisy Break; End`},
	"a shared part that is not a value": {
		"S⟦Loud S⟧ = let _ = write 1 in S⟦S⟧\nS⟦Both S⟧ κ σ μ = S⟦S⟧ (λm. S⟦S⟧ κ σ m) σ μ", `Both Loud Both Loud Print(2);`},
	"fewer and more parameters": {
		"compose = λf g κ σ. f (λm. g κ σ m) σ\nSs⟦S Ss⟧ = compose S⟦S⟧ Ss⟦Ss⟧\nS⟦Later S⟧ κ = let j = λm. κ m in λσ. S⟦S⟧ j σ",
		`Begin Print(1); Later Print(2); Later Begin Print(3); Print(4); End End`},
	"an address of the text": {
		"D⟦Var x;⟧ σ μ = eset x (inAddr here) σ",
		`ProcRec p(n) = Begin Var v; v := n; If (> n 0) p((- n 1)); Else Begin End Print(v); End p(2);`},
	"names that a variable could capture": {
		"m1 = 1\nκ1 = 2\nt = 3\nα = 4\na = 5\nE⟦(SUM E)⟧ σ m = (λm1' ιφ. + (+ m1 κ1) (+ (* t α) (+ a (+ m1' ιφ)))) (E⟦E⟧ σ m) (E⟦E⟧ σ m)",
		`Var x; Begin x := 1; Print((SUM x)); Print((SUM (SUM x))); Print("⟧ é"); End`},
	"a fixed point that is used too early": {"E⟦(EARLY E)⟧ σ μ = !r. E⟦E⟧ σ r", `Print((EARLY 1));`},
	"nested patterns": {
		"E⟦(MIX E)⟧ σ μ = let ((a, b), c, _) = ((E⟦E⟧ σ μ, 2), write 3, write 4); (d, e) = (b, a) in (a, c, d, e)", `Print((MIX (+ 1 1)));`},
	"two functions over one sort": {
		"N⟦E Es⟧ σ = + (count (Es⟦Es⟧ σ nil)) (N⟦Es⟧ σ)\nN⟦⟧ σ = 0\nE⟦(PAIRS Es)⟧ σ μ = (N⟦Es⟧ σ, Es⟦Es⟧ σ μ)",
		`Print((PAIRS 1 (+ 1 1) (PAIRS 3 4 5) 6));`},
}

func TestHazardsOfSubstitution(t *testing.T) {
	for name, c := range hazards {
		t.Run(name, func(t *testing.T) {
			extending(t, c[0], c[1]).assertTruthful(t, Unicode)
			extending(t, c[0], c[1]).assertTruthful(t, ASCII)
		})
	}
}

func TestADerivationIsLinearInTheProgram(t *testing.T) {
	shapes := map[string]func(n int) string{
		"a row of Ifs": func(n int) string {
			return "Begin " + strings.Repeat("If true Print(1); Else Print(2); ", n) + "End"
		},
		"a part used twice": func(n int) string { return strings.Repeat("Twice ", n) + "Print(1);" },
		"nested blocks":     func(n int) string { return strings.Repeat("Begin Var x; ", n) + strings.Repeat("x := 1; End ", n) },
		"nested operands":   func(n int) string { return "Print(" + strings.Repeat("(+ ", n) + "1" + strings.Repeat(" 1)", n) + ");" },
		"many arguments":    func(n int) string { return "p(" + strings.Repeat("x, ", n) + "x);" },
	}
	for name, shape := range shapes {
		size := func(n int) float64 { return float64(len(extending(t, twiceClause, shape(n)).derivation(t, Unicode))) }
		assert.Less(t, size(800)/size(200), 4.8, name)
	}
}

func TestARowOfContinuationsIsFlat(t *testing.T) {
	s := extending(t, "", "Var x; Begin "+strings.Repeat("x := 1; If (= x 1) Print(x); Else Break; ", 100)+"End")
	assert.NotContains(t, s.derivation(t, Unicode), strings.Repeat(" ", 30))
	s.assertTruthful(t, Unicode)
}

type failingWriter struct{ writes int }

func (w *failingWriter) Write([]byte) (int, error) {
	w.writes++
	return 0, io.ErrClosedPipe
}

func TestADerivationStopsWithItsWriter(t *testing.T) {
	s := extending(t, "", "Print(1);")
	for _, style := range []Style{Unicode, LaTeX} {
		var w failingWriter
		assert.ErrorIs(t, Derive(&w, s.Semantics, s.tree, style), io.ErrClosedPipe)
		assert.Equal(t, 1, w.writes)
	}
}
