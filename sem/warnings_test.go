package sem

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func warnings(t *testing.T, text string) string {
	t.Helper()
	s, err := parseSemantics(text)
	require.NoError(t, err, text)
	var lines []string
	for _, w := range s.Warnings() {
		lines = append(lines, strings.TrimPrefix(w.Error(), "my.sem:"))
		if w.Hint != "" {
			lines = append(lines, "hint: "+w.Hint)
		}
	}
	return strings.Join(lines, "\n")
}

// semanticsIn cuts a file into the semantics that it holds, each of which starts with its header.
func semanticsIn(t *testing.T, path string) []string {
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	texts := strings.Split(string(data), "\n\nextends ")[1:]
	require.NotEmpty(t, texts)
	for i := range texts {
		texts[i] = "extends " + texts[i]
	}
	return texts
}

func TestSlipsAreWarnedOf(t *testing.T) {
	for _, text := range semanticsIn(t, "testdata/slips.txt") {
		clauses, want, _ := strings.Cut(text, "\n-- ")
		assert.Equal(t, strings.TrimSpace(strings.ReplaceAll(want, "\n-- ", "\n")), warnings(t, clauses), clauses)
	}
}

func TestRightFilesGetNoWarning(t *testing.T) {
	for _, text := range semanticsIn(t, "testdata/right.txt") {
		assert.Empty(t, warnings(t, text), text)
	}
}

func shippedText(t *testing.T, name string) string {
	data, err := shippedFiles.ReadFile(name + ".sem")
	require.NoError(t, err)
	return string(data)
}

func TestCopiesOfTheShippedFilesGetNoWarning(t *testing.T) {
	for _, name := range Shipped() {
		assert.Empty(t, warnings(t, shippedText(t, name)), name)
	}
}

// The signatures that it inherits are then all out of date.
func TestAnExtraArgumentThroughoutGetsNoWarning(t *testing.T) {
	_, equations, _ := strings.Cut(shippedText(t, "src"), "Data list\n")
	equations = strings.NewReplacer("P⟦Ds S⟧ σ μ = S⟦S⟧ κ0", "P⟦Ds S⟧ σ μ = S⟦S⟧ κ0 κ0", "⟧ κ0", "⟧ κ0 κ0", "⟧ κ ", "⟧ κ β ", "⟧ k ", "⟧ k κ0 ",
		"(λm. Ss⟦Ss⟧ κ σ m)", "(λm. Ss⟦Ss⟧ κ β σ m) β").Replace(equations)
	assert.Empty(t, warnings(t, "extends src\n"+equations))
	assert.Regexp(t, "^[0-9:]+ warning: .* a memory here, but `β σ` is an environment$",
		warnings(t, "extends src\n"+equations+"S⟦Exit;⟧ κ β σ μ = β σ"))
}

func TestASlipInACompleteFileIsBlamedOnItsOwnEquation(t *testing.T) {
	text := strings.Replace(shippedText(t, "src"), "Ds⟦Ds⟧ (D⟦D⟧ σ μ) μ", "Ds⟦Ds⟧ (D⟦D⟧ μ σ) μ", 1)
	assert.Regexp(t, "^[0-9:]+ warning: `D⟦D⟧` takes an environment here, but `μ` is a memory\nhint: .*$", warnings(t, text))
}

func TestHugeDomainsAreGivenUp(t *testing.T) {
	text := "extends src\nf0 = λx. (x, x)\n"
	for i := range 40 {
		text += fmt.Sprintf("f%d = λx. f%d (f%[2]d x)\n", i+1, i)
	}
	assert.Empty(t, warnings(t, text+"E⟦(BIG E)⟧ σ μ = f40 (E⟦E⟧ σ μ)"))
}

// If the check went round the circle, it would give up, and miss the slip.
func TestRecursiveDefinitionsAreCheckedOnce(t *testing.T) {
	for _, definitions := range []string{
		"down n = if = n 0 then 0 else down (- n 1)",
		"down n = if = n 0 then 0 else up (- n 1)\nup n = + (down n) (down 0)",
	} {
		text := "extends src\n" + definitions + "\nE⟦(DOWN E)⟧ σ μ = down (E⟦E⟧ "
		assert.Empty(t, warnings(t, text+"σ μ)"))
		assert.Contains(t, warnings(t, text+"μ σ)"), "takes an environment here, but `μ` is a memory")
	}
}

// Each word of a shipped file is dropped or replaced in turn, at a stride.
func TestAnyDamagedFileCanBeChecked(t *testing.T) {
	loaded, warned := 0, 0
	for _, name := range []string{"src", "exceptions", "imp"} {
		words := strings.Split(shippedText(t, name), " ")
		for i := 0; i < len(words); i += 29 {
			for _, other := range []string{"", "μ", "+", "(λf. f f)"} {
				damaged := slices.Replace(slices.Clone(words), i, i+1, other)
				if s, err := parseSemantics(strings.Join(damaged, " ")); err == nil {
					loaded++
					for _, w := range s.Warnings() {
						warned++
						assert.Equal(t, "my.sem", w.Pos.File.Name, w.Error())
					}
				}
			}
		}
	}
	assert.Greater(t, warned, loaded/10)
}
