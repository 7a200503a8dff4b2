package sem

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/grammar/source"
	"lsem/internal/app/generate"
	"lsem/internal/testkit"
)

// assertFlattens loads the equations that s prints, with no other file at hand, and runs programs under both.
func assertFlattens(t *testing.T, s *Semantics, programs []generate.Program) {
	t.Helper()
	for _, style := range []Style{Unicode, ASCII} {
		text := Equations(s, style)
		flat, err := parseSemantics(text)
		require.NoError(t, err, text)
		assert.Len(t, flat.files, 1)
		assert.Equal(t, text, Equations(flat, style))
		assert.True(t, style != ASCII || isASCII(text), text)
		for _, program := range programs {
			want, got := newSample(t, s, program), newSample(t, flat, program)
			assert.Equal(t, want.meaning(t), got.meaning(t), text)
		}
	}
}

func TestPrintedEquationsMeanTheSame(t *testing.T) {
	eachShipped(t, 5, assertFlattens)
	for name, c := range hazards {
		t.Run(name, func(t *testing.T) {
			s := extending(t, c[0], c[1])
			assertFlattens(t, s.Semantics, []generate.Program{s.Program})
		})
	}
}

func TestALanguagePrintsAsItIsWritten(t *testing.T) {
	eachShipped(t, 0, func(t *testing.T, s *Semantics, _ []generate.Program) {
		if len(s.files) == 1 {
			assert.Equal(t, s.files[0].Text, Equations(s, Unicode))
		}
	})
}

func loadChain(t *testing.T, files map[string]string) *Semantics {
	s, err := Load("c.sem", func(path string) (*source.File, error) {
		if files[path] == "" {
			return nil, fs.ErrNotExist
		}
		return &source.File{Name: path, Text: files[path]}, nil
	})
	require.NoError(t, err)
	return s
}

var chain = map[string]string{
	"a.sem": `-- About a.
extends src -- beside the header

-- Unassigned variables are 7.
mget = λa μ. if mhas a μ then mget a μ else 7 -- seven
σ0 = eset "A" (inData 1) σ0
-- Never used.
base = 1
not = λb. b

-- Runs S once, for now.
S⟦Again S⟧ κ σ μ = S⟦S⟧ κ σ μ

Size⟦E Es⟧ = 1
Size⟦⟧ = 0
E⟦(SIZE Es)⟧ σ μ = + base Size⟦Es⟧
-- The end of a.
`,
	"b.sem": `extends a.sem
mget = λa μ. (* 2
(mget a μ))
s0 = eset "B" (inData (not true)) s0
not = λb. not (not b)
  -- Counts them all.
Size⟦E Es⟧ = + 1 Size⟦Es⟧
`,
	"c.sem": `extends b.sem
mget = λa m. + 1 (mget a m)
σ0 = eset "C" (inData (count s0)) σ0
base = 10

-- Runs S twice.
S[[AGAIN S]] k s m = S[[S]] (\m. S[[S]] k s m) s m`,
}

func TestAChainKeepsTheDefinitionsThatItUses(t *testing.T) {
	s := loadChain(t, chain)
	program := generate.Program{Text: `Var x; Again Begin Write(x); Write(A); Write(B); Write(C); Write((SIZE 1 2 3)); End`}
	assert.Equal(t, strings.Repeat("151true1013", 2)+"\n()\n", newSample(t, s, program).meaning(t))
	assertFlattens(t, s, []generate.Program{program})

	text := Equations(s, Unicode)
	for _, kept := range []string{"About a.", "beside the header", "are 7.", "-- seven", "The end of a.", "Counts them all.", "Runs S twice."} {
		assert.Equal(t, 1, strings.Count(text, kept), kept)
	}
	for _, replaced := range []string{"base = 1\n", "Runs S once"} {
		assert.NotContains(t, text, replaced)
	}
}

// typesets compiles a document, and checks that no character is lost and no line passes the margin.
func typesets(t *testing.T, document string) {
	t.Helper()
	pdflatex, folder := testkit.Need(t, "pdflatex"), t.TempDir()
	assert.True(t, isASCII(document))
	require.NoError(t, os.WriteFile(filepath.Join(folder, "d.tex"), []byte(document), 0o600))
	run := exec.CommandContext(t.Context(), pdflatex, "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "-draftmode", "d.tex")
	run.Dir = folder
	out, err := run.CombinedOutput()
	require.NoError(t, err, "%s", out)
	log, err := os.ReadFile(filepath.Join(folder, "d.log"))
	require.NoError(t, err)
	assert.Empty(t, regexp.MustCompile(`(Overfull|Missing character|Font Warning).*\n.*`).FindAllString(string(log), 5))
}

// together makes one document of several, for pdflatex is slow to start.
func together(documents ...string) string {
	const begin, end = "\\begin{document}\n", "\\end{document}\n"
	all := strings.TrimSuffix(documents[0], end)
	for _, document := range documents[1:] {
		_, body, _ := strings.Cut(strings.TrimSuffix(document, end), begin)
		all += body
	}
	return all + end
}

func TestEveryLanguageIsTypeset(t *testing.T) {
	t.Parallel()
	documents := []string{Equations(loadChain(t, chain), LaTeX)}
	for _, name := range Shipped() {
		s, err := Load(name, nil)
		require.NoError(t, err)
		if documents = append(documents, Equations(s, LaTeX)); generate.For(s.Language()) == nil {
			documents = append(documents, newSample(t, s, programsIn(t, s, filepath.Join("..", "examples", s.Language()))[0]).derivation(t, LaTeX))
		} else if len(s.files) == 1 {
			documents = append(documents, newSample(t, s, generate.For(s.Language())(1)).derivation(t, LaTeX))
		}
	}
	typesets(t, together(documents...))
}

func TestAnyTextIsTypeset(t *testing.T) {
	t.Parallel()
	var text strings.Builder
	for _, span := range [][2]rune{{1, 9}, {14, 0x17f}, {0x300, 0x3ff}, {0x2010, 0x208f}, {0x2190, 0x22a5}, {0x27e8, 0x27e9}, {0x4e2d, 0x4e2e}, {0x1f600, 0x1f601}} {
		for r := span[0]; r <= span[1]; r++ {
			if r != '"' && r != '\\' {
				text.WriteRune(r)
			}
		}
	}
	hostile := `} \\end{document} \\undefined ^^5c $ % # & ~ _ ` + text.String() + strings.Repeat("W", 5000)
	long := strings.Repeat("é", 300)
	s := extending(t, "-- "+hostile+"\n"+
		"Σ_1 : "+hostile+"\n"+
		"名前_1' = \""+hostile+"\" -- "+hostile+"\n"+
		long+" = 1\nx"+strings.Repeat("1", 300)+" = "+strings.Repeat("9", 300)+"\n"+
		"Σ_1⟦E Es⟧ = 1\nΣ_1⟦⟧ _ = 0\n"+
		"S⟦Répéter { E # % & } S⟧ κ_ σ₁ µ = let _ = 名前_1' in S⟦S⟧ κ_ σ₁ µ\n",
		`Var a_é; Répéter { 1 # % & } Begin Print("\\ } % ⟧ 中"); Print("`+hostile+`"); End // `+hostile)
	typesets(t, together(Equations(s.Semantics, LaTeX), s.derivation(t, LaTeX)))
}
