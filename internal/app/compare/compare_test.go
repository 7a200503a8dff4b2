package compare

import (
	"context"
	"flag"
	"io/fs"
	"os"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/internal/pipeline/driver"
	"lsem/internal/pipeline/report"
	"lsem/internal/run/host"
)

var seeds = flag.Int64("seeds", 1, "how many seeds to try each comparison with")

func TestMain(m *testing.M) {
	debug.SetGCPercent(800) // as the command does
	m.Run()
}

// answers are the files of testdata/answers.txtar, by name.
func answers(t *testing.T) map[string]string {
	archive, err := txtar.ParseFile("testdata/answers.txtar")
	require.NoError(t, err)
	files := map[string]string{}
	for _, f := range archive.Files {
		if files[f.Name] = string(f.Data); strings.Contains(f.Name, "/") {
			files[f.Name] = "extends ../model.sem\n" + files[f.Name]
		}
	}
	return files
}

func sidesOf(t *testing.T, files map[string]string, a, b string) (sides [2]Side) {
	for i, name := range []string{a, b} {
		semantics, err := driver.LoadSemantics(name, func(path string) ([]byte, error) {
			if text, ok := files[strings.ReplaceAll(path, `\`, "/")]; ok {
				return []byte(text), nil
			}
			return nil, fs.ErrNotExist
		})
		require.NoError(t, err)
		sides[i] = Side{name, semantics}
	}
	return sides
}

// requireDifference also replays the program that was found, on the fast machine.
func requireDifference(t *testing.T, sides [2]Side, options Options) *report.Difference {
	found, err := Run(t.Context(), sides, options)
	require.NoError(t, err)
	t.Logf("after %d programs:\n%s", found.Generated, Describe(found))
	d := found.Difference
	require.NotNil(t, d, "seed %d", options.Seed)
	assert.NotEqual(t, d.Outcomes[0], d.Outcomes[1])
	for i, side := range sides {
		var output strings.Builder
		result := driver.Run(t.Context(), driver.Request{
			Language: side.Semantics.Language(), Loaded: side.Semantics, Source: strings.NewReader(d.Program), Args: d.Args,
			Limits: host.Limits{Steps: 10_000},
		}, driver.Streams{In: strings.NewReader(d.Input), Out: &output})
		assert.Equal(t, d.Outcomes[i].Result, report.ResultOf(result.Status))
		if result.Status != driver.Limited {
			assert.Equal(t, d.Outcomes[i].Exact(), output.String())
		}
	}
	return d
}

func TestVariantsDifferOnShortPrograms(t *testing.T) {
	for _, variant := range []string{"static-addresses", "dynamic-scope", "by-name"} {
		t.Run(variant, func(t *testing.T) {
			t.Parallel()
			for seed := range *seeds {
				d := requireDifference(t, sidesOf(t, nil, "src", variant), Options{Seed: seed})
				assert.LessOrEqual(t, lines(d.Program), 12, "seed %d", seed)
			}
		})
	}
}

// The programs are made and run under the model once for all the answers, and are not shrunk.
func TestWrongAnswersAreCaught(t *testing.T) {
	files := answers(t)
	model := &comparison{sides: sidesOf(t, files, "model.sem", "model.sem"), language: "src"}
	generator := model.generator(t.Context(), model.sides[0].Semantics.Forms())
	for seed := range uint64(*seeds) {
		var trials []trial
		for name := range files {
			if !strings.HasPrefix(name, "wrong/") {
				continue
			}
			answer := &comparison{sides: sidesOf(t, files, "model.sem", name), language: "src"}
			caught := false
			for i := 0; i < defaultPrograms && !caught; i++ {
				if i == len(trials) {
					p := generator(seed*defaultPrograms + uint64(i))
					trials = append(trials, trial{p, [2]outcome{model.run(t.Context(), 0, p, defaultSteps)}, defaultSteps})
				}
				trials[i].outcomes[1] = answer.run(t.Context(), 1, trials[i].Program, defaultSteps)
				caught = trials[i].contrast() > inWording
			}
			assert.True(t, caught, "%s, seed %d", name, seed)
		}
		t.Log(len(trials), "programs were enough")
	}
}

func TestAnEndlessRunIsADifference(t *testing.T) {
	d := requireDifference(t, sidesOf(t, answers(t), "model.sem", "wrong/while-never-ends"), Options{})
	assert.Equal(t, "limit", d.Outcomes[1].Result)
	assert.LessOrEqual(t, lines(d.Program), 3)
}

func TestOtherSpellingsAreNoDifference(t *testing.T) {
	for seed := range *seeds {
		found, err := Run(t.Context(), sidesOf(t, answers(t), "model.sem", "right/other-spellings"), Options{Seed: seed, Programs: 200})
		require.NoError(t, err)
		assert.False(t, Differs(found), Describe(found))
		assert.Greater(t, found.Ran, 190)
		assert.Len(t, found.Constructs, 10)
		for _, c := range found.Constructs {
			assert.Greater(t, c.Ran, 5, c.Pattern)
		}
	}
}

func TestWordingDoesNotEndTheSearch(t *testing.T) {
	found, err := Run(t.Context(), sidesOf(t, answers(t), "model.sem", "wording/assert"), Options{Programs: 50})
	require.NoError(t, err)
	assert.Equal(t, 50, found.Generated)
	require.NotNil(t, found.Difference)
	assert.Equal(t, "false", found.Difference.Outcomes[1].Message)
}

func TestHolesOfEverySortAreFilled(t *testing.T) {
	found, err := Run(t.Context(), sidesOf(t, answers(t), "holes.sem", "holes.sem"), Options{Programs: 100})
	require.NoError(t, err)
	assert.False(t, Differs(found))
	assert.Greater(t, found.Ran, 90)
	assert.Len(t, found.Constructs, 13)
	for _, c := range found.Constructs {
		assert.Greater(t, c.Ran, 2, c.Pattern)
	}
}

// Each slip is one replacement in a shipped file.
func TestSlipsInShippedSemantics(t *testing.T) {
	for _, c := range []struct{ name, right, wrong string }{
		{"let", "- 0 (E⟦E⟧ σ)", "E⟦E⟧ σ"},
		{"pascal", "loop (S⟦S⟧ ρ σ m1)", "S⟦S⟧ ρ σ m1"},
		{"imp", "E⟦E2⟧ φ σ μ1 else (0, μ1)", "E⟦E2⟧ φ σ μ1 else (1, μ1)"},
		{"while", "loop (snd t) (Cs⟦Cs⟧ σ m)", "loop (fst t) (Cs⟦Cs⟧ σ m)"},
		{"exceptions", "then resume κ (valOf t", "then κ (valOf t"},
		{"exceptions", "then nextTurn σ μ2", "then κ μ2"},
		{"exceptions", "μ2 = mset mark before μ1", "μ2 = mset mark guarded μ1"},
		{"loops", "test (within test σ)", "test (within k σ)"},
		{"loops", "bind xs vs (outside σ)", "bind xs vs σ"},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile("../../../sem/" + c.name + ".sem")
			require.NoError(t, err)
			require.Contains(t, string(text), c.right)
			files := map[string]string{"slip.sem": strings.Replace(string(text), c.right, c.wrong, 1)}
			for seed := range *seeds {
				d := requireDifference(t, sidesOf(t, files, c.name, "slip.sem"), Options{Seed: seed})
				assert.LessOrEqual(t, lines(d.Program), 20, "seed %d", seed)
			}
		})
	}
}

func TestCancellingStopsTheSearch(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	found, err := Run(ctx, sidesOf(t, nil, "src", "src"), Options{Programs: 1 << 30, Progress: func(int, int) { cancel() }})
	assert.ErrorIs(t, err, context.Canceled)
	assert.Nil(t, found.Difference)
	assert.Positive(t, found.Ran)
}
