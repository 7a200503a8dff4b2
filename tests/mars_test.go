package tests

import (
	"errors"
	"flag"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/internal/pipeline/driver"
	"lsem/internal/run/host"
	"lsem/internal/testkit"
)

// marsSteps leaves out the long runs, since MARS as JavaScript is slow.
const marsSteps = 100_000

var longOnMARS = flag.Bool("long-on-mars", false, "run Tiger's queens on MARS too, which takes half a minute")

// TestCases holds the simulator to each case's files, and this holds MARS to the simulator.
// The heap is tiny, so that short runs collect.
func TestCasesOnMARS(t *testing.T) {
	t.Parallel()
	var paths []string
	var jobs []testkit.MARSJob
	var wanted []testkit.Outcome
	require.NoError(t, filepath.WalkDir("cases", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || driver.LanguageOf(path) == "" {
			return err
		}
		p := load(t, path)
		compiled := p.request(t, driver.Request{Actions: []string{"mips"}, TinyHeap: true})
		if compiled.status != driver.Done {
			return nil
		}
		want, err := simulate(t, compiled.output, p.input, host.Limits{Steps: marsSteps})
		if _, long := errors.AsType[*host.LimitError](err); long {
			return nil
		}
		paths, wanted = append(paths, path), append(wanted, want)
		jobs = append(jobs, testkit.MARSJob{Assembly: compiled.output, Stdin: p.input})
		return err
	}))
	require.True(t, slices.ContainsFunc(jobs, func(job testkit.MARSJob) bool { return strings.Contains(job.Assembly, "rt_collect") }))
	for i, got := range testkit.MARS(t, jobs) {
		assert.Empty(t, got.Problem, paths[i])
		assert.Equal(t, wanted[i], got.Outcome, paths[i])
	}
	t.Logf("%d cases ran on MARS", len(jobs))
}

func TestTigerFitsBothSimulators(t *testing.T) {
	t.Parallel()
	folder := testkit.Corpus(t, "tiger")
	for _, name := range []string{"queens.tig", "merge.tig"} {
		path := filepath.Join(folder, name)
		p := load(t, path)
		assembly, want := p.printed(t, "mips"), testkit.Outcome{Stdout: beside(t, path, ".out")}
		assert.Equal(t, want, testkit.SPIM(t, assembly, p.input), name)
		if _, err := simulate(t, assembly, p.input, host.Limits{Steps: marsSteps}); err != nil && !*longOnMARS {
			continue
		}
		got := testkit.MARS(t, []testkit.MARSJob{{Assembly: assembly, Stdin: p.input}})[0]
		assert.Empty(t, got.Problem, name)
		assert.Equal(t, want, got.Outcome, name)
	}
}
