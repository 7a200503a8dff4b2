package compare

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/internal/pipeline/report"
	"lsem/sem"
)

var allSlips = flag.Bool("slips", false, "look for every slip of testdata/slips.txt, which takes minutes")

// withSlip gives a shipped language, and a copy in which one text stands for another.
func withSlip(t *testing.T, language, right, wrong string) [2]Side {
	text := sem.ShippedText(language)
	require.Contains(t, text, right)
	return sidesOf(t, map[string]string{"slip.sem": strings.Replace(text, right, wrong, 1)}, language, "slip.sem")
}

func TestSlipsInDeclaredLanguagesAreFoundAndShrunk(t *testing.T) {
	for _, slip := range [][3]string{
		{"nielson", "A⟦a1⟧ s - A⟦a2⟧ s", "A⟦a2⟧ s - A⟦a1⟧ s"},
		{"nielson", "C⟦S2⟧ ∘ C⟦S1⟧", "C⟦S1⟧ ∘ C⟦S2⟧"},
		{"nielson", "@left  a + a", "@right a + a"},
		{"tiger", "i < high → loop", "i + 1 < high → loop"},
		{"lox", "truthy v → (v, μ), E⟦E₂⟧ ρ μ", "truthy v → (true, μ), E⟦E₂⟧ ρ μ"},
	} {
		t.Run(slip[0]+" "+slip[2], func(t *testing.T) {
			d := requireDifference(t, withSlip(t, slip[0], slip[1], slip[2]), Options{Seed: 1})
			assert.Less(t, len(d.Program), 70)
		})
	}
}

func TestAVerdictOfCheckIsADifference(t *testing.T) {
	sides := withSlip(t, "aps", "Stat⟦ECHO E⟧ t Γ = let _ = Has⟦E⟧ int Γ", "Stat⟦ECHO E⟧ t Γ = let _ = Type⟦E⟧ Γ")
	for refusing := range sides {
		found, err := Run(t.Context(), [2]Side{sides[refusing], sides[1-refusing]}, Options{Seed: 1})
		require.NoError(t, err)
		require.NotNil(t, found.Difference)
		assert.Equal(t, "refused", found.Difference.Outcomes[refusing].Result)
		assert.Contains(t, Describe(found), "Under aps:\n  refused: expected int, found ")
	}
}

func TestEquationsThatAreOnlyRewordedAgree(t *testing.T) {
	found, err := Run(t.Context(), withSlip(t, "nielson", "A⟦a1⟧ s + A⟦a2⟧ s", "A⟦a2⟧ s - (0 - A⟦a1⟧ s)"), Options{Seed: 1, Programs: 60})
	require.NoError(t, err)
	assert.False(t, Differs(found))
	assert.Greater(t, found.Ran, 50)
	for _, construct := range found.Constructs {
		assert.Positive(t, construct.Ran, construct.Pattern)
	}
}

func TestDeclaredFormsOfOneSideAreNamed(t *testing.T) {
	sides := sidesOf(t, map[string]string{"less.sem": "extends nielson\nwithout ⟦skip⟧\n"}, "nielson", "less.sem")
	found, err := Run(t.Context(), sides, Options{Seed: 1, Programs: 10})
	require.NoError(t, err)
	assert.Nil(t, found.Difference)
	assert.Contains(t, found.Constructs, report.Construct{Pattern: "skip", AddedBy: [2]bool{true, false}})
}

func TestFormsThatExtendAFirstLanguageAreDrawn(t *testing.T) {
	for language, slip := range map[string][3]string{
		"imp": {"I ::= … | twice { Is }\n⟦twice { Is }⟧ = ⟦if (1) { if (1) { Is } else {} if (%s) { Is } else {} } else {}⟧", "1", "0"},
		"src": {"S ::= … | Twice S\n⟦Twice S⟧ = ⟦Begin S %s End⟧", "S", ""},
		"let": {"E ::= … | twice E\n⟦twice E⟧ = ⟦E %s E⟧", "+", "*"},
	} {
		t.Run(language, func(t *testing.T) {
			text, right, wrong := "extends "+language+"\n"+slip[0]+"\n", slip[1], slip[2]
			sides := sidesOf(t, map[string]string{"a.sem": fmt.Sprintf(text, right), "b.sem": fmt.Sprintf(text, wrong)}, "a.sem", "b.sem")
			assert.Contains(t, strings.ToLower(requireDifference(t, sides, Options{Seed: 1}).Program), "twice")
		})
	}
}

// A line of the file is a language, a piece of its text and what replaces that. The search may miss a few.
func TestMostSlipsAreFound(t *testing.T) {
	text, err := os.ReadFile("testdata/slips.txt")
	require.NoError(t, err)
	if !*allSlips {
		t.Skip("needs -slips")
	}
	var tried, missed int
	for line := range strings.Lines(string(text)) {
		slip := strings.Split(strings.TrimSpace(line), " ¦ ")
		for seed := range *seeds {
			found, err := Run(t.Context(), withSlip(t, slip[0], slip[1], slip[2]), Options{Seed: seed + 1})
			require.NoError(t, err)
			t.Logf("%s%s", line, Describe(found))
			if tried++; found.Difference == nil {
				missed++
			}
		}
	}
	t.Logf("%d of %d found", tried-missed, tried)
	assert.Less(t, missed, tried/4)
}
