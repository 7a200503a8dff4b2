package driver

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func request(text string, actions ...string) Request {
	return Request{Name: "p.src", Source: strings.NewReader(text), Actions: actions}
}

type panicking struct{}

func (panicking) Write([]byte) (int, error) { panic("first line\nsecond line") }

func TestAPanicIsOneLine(t *testing.T) {
	var errors strings.Builder
	result := Run(t.Context(), request("Print(1);"), Streams{Out: panicking{}, Err: &errors})
	assert.Equal(t, Internal, result.Status)
	assert.Regexp(t, `\Alsem: error: internal error \(first line\); please report it.*\n\z`, errors.String())
}

func TestEachStageRunsOnceAndOnlyIfNeeded(t *testing.T) {
	times := func(actions ...string) (verbs []string) {
		result := Run(t.Context(), request("Print(1);", actions...), Streams{})
		require.Equal(t, Done, result.Status)
		for _, s := range result.Stats {
			if s.Time >= 0 {
				verbs = append(verbs, s.Name)
			}
		}
		return verbs
	}
	assert.Equal(t, []string{"load the equations", "parse"}, times("format", "print-tree"))
	assert.Equal(t, []string{"load the equations", "parse", "check", "denote", "normalise", "run", "compile", "simulate"},
		times("run-mips", "mips", "eval", "print-core", "print-term", "check"))
}

func TestNoFileIsReadWithoutAReader(t *testing.T) {
	r := request("Print(1);")
	r.Semantics = "../../../sem/src.sem"
	assert.NotEqual(t, Done, Run(t.Context(), r, Streams{}).Status)
}

func TestDiagnosticsAreKeptInOrder(t *testing.T) {
	result := Run(t.Context(), request("Print(x);"), Streams{})
	assert.Equal(t, Failed, result.Status)
	assert.Regexp(t, `\Ap.src:1:7: warning: unbound name.*\np.src:1:7: error: unbound name: x\z`, result.Diagnostics.Error())
}
