package tests

import (
	"context"
	"errors"
	"flag"
	"io"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/backend"
	"lsem/grammar"
	"lsem/grammar/source"
	"lsem/internal/run/core"
	"lsem/internal/run/host"
	"lsem/internal/testkit"
	"lsem/reducer"
	"lsem/sem"
)

var (
	perStyle = flag.Uint64("per-style", uint64(testkit.Share(10)), "how many programs to generate for each semantics of textbook/")
	spare    = flag.Duration("spare", 0, "start no more programs for the semantics of textbook/ after this time; -parallel 64 shares it among them")
)

// styleSteps keeps the reference machine from spending on one program the time of a hundred.
const styleSteps = 500_000

func TestGeneratedProgramsAgreeInEveryStyle(t *testing.T) {
	start := time.Now()
	forEachStyle(t, func(t *testing.T, s style) {
		g := templates{}.read(t, filepath.Join(s.folder, "random.txt"))
		var ran, compared, finished int
		for seed := *firstSeed; seed < *firstSeed+*perStyle && (*spare == 0 || time.Since(start) < *spare); seed++ {
			text, input := g.program(seed)
			failure, whole := s.compare(t, seed, text, input)
			require.False(t, t.Failed(), "seed %d, input %q, program:\n%s", seed, input, text)
			if ran++; whole {
				compared++
			}
			if whole && failure == "" {
				finished++
			}
		}
		t.Logf("%s, %d programs: %d were compared to the last byte by every route, and %d of those ended without an error", s.folder, ran, compared, finished)
		if ran >= 10 { // programs that stop early would agree, and show little
			assert.Greater(t, finished, ran/2)
		}
	})
}

// compare holds the fast machine's two engines and the compiled code to the reference machine. It
// calls the stages itself, so that they all share one normalisation. It gives the program's
// error, and whether every route ran as far as that, or to the end.
func (s style) compare(t *testing.T, seed uint64, text, input string) (failure string, whole bool) {
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Minute) // a fault should fail the test, and not hang it
	defer cancel()
	file, err := source.Decode("random", []byte(text))
	require.NoError(t, err)
	tree, err := s.semantics.ParseProgram(file, grammar.Options{})
	require.NoError(t, err, text)
	term, err := sem.Denote(s.semantics, tree.Root, sem.Options{})
	require.NoError(t, err, text)
	run := func(machine host.Machine, steps int64, do func(*host.Host, io.Writer) error) outcome {
		var out, messages strings.Builder
		h := host.New(host.WithMachine(ctx, machine), strings.NewReader(input), &out, host.Limits{Steps: steps})
		err := do(h, &messages)
		if failure, ok := errors.AsType[*host.Failure](err); ok && failure.Site != nil {
			err = &source.Diagnostic{Pos: failure.Site.Pos, Message: failure.Message}
		}
		if err != nil {
			messages.WriteString(err.Error())
		}
		require.NoError(t, h.Flush())
		first, _, _ := strings.Cut(messages.String(), "\n")
		return outcome{output: out.String(), error: first}
	}
	want := run(host.Machine{}, styleSteps, func(h *host.Host, _ io.Writer) error { return reducer.Literal(term, h) })
	if strings.Contains(want.error, "step limit") {
		return want.error, false
	}

	if seed%10 == 0 {
		ctx = core.Verifying(ctx)
	}
	normal, err := reducer.Normalize(ctx, term)
	require.NoError(t, err, text)
	for _, machine := range []host.Machine{{AlwaysCollect: seed%4 == 1}, {Interpret: true, AlwaysCollect: seed%4 == 2}} {
		got := run(machine, styleSteps, func(h *host.Host, _ io.Writer) error { return reducer.Run(normal, h) })
		assert.Equal(t, want, got, "on the machine %+v", machine)
	}
	assembly, err := backend.MIPS(ctx, normal, backend.Options{TinyHeap: seed%4 == 3})
	require.NoError(t, err, text)
	return want.error, simulatorRoute.agree(t, want, run(host.Machine{}, 1000*styleSteps, func(h *host.Host, messages io.Writer) error {
		_, _, err := backend.Simulate(assembly.Text, h, messages)
		return err
	}))
}
