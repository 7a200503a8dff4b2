package backend_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/backend"
	"lsem/grammar/source"
	"lsem/internal/run/core"
	"lsem/lterm"
	"lsem/prelude"
	"lsem/reducer"
)

func coreOf(t *testing.T, text string) *core.Program {
	file, err := source.Decode("test.lam", []byte(text))
	require.NoError(t, err)
	term, err := lterm.Parse(file, prelude.Lookup)
	require.NoError(t, err)
	p, err := reducer.Normalize(core.Verifying(t.Context()), term)
	require.NoError(t, err)
	return p
}

const twoOperations = "let x = read ();\n    y = mul32 x x\nin sub32 y x"

func TestEachLineKnowsItsSite(t *testing.T) {
	assembly, err := backend.MIPS(t.Context(), coreOf(t, twoOperations), backend.Options{})
	require.NoError(t, err)
	lines := strings.Split(strings.TrimSuffix(assembly.Text, "\n"), "\n")
	require.Len(t, assembly.Sites, len(lines))
	sourceLines := map[string]int{}
	for i, line := range lines {
		if site := assembly.Sites[i]; site != nil {
			sourceLines[strings.Fields(line)[0]] = site.Pos.Line()
		}
	}
	assert.Subset(t, sourceLines, map[string]int{"mul": 2, "subu": 3})
	assert.Nil(t, assembly.Sites[len(lines)-1], "the library comes from no construct")
	assert.Empty(t, assembly.SPIMFlags)
}

// A fuse is a context that ends once it has been asked so many times.
type fuse struct {
	context.Context
	left int
	end  func()
}

func (f *fuse) Err() error {
	if f.left--; f.left < 0 {
		f.end()
	}
	return f.Context.Err()
}

func TestMIPSStopsWheneverItsContextEnds(t *testing.T) {
	p, late := coreOf(t, twoOperations), errors.New("too late")
	for polls := 0; ; polls++ {
		ctx, cancel := context.WithCancelCause(t.Context())
		_, err := backend.MIPS(&fuse{ctx, polls, func() { cancel(late) }}, p, backend.Options{})
		ended := ctx.Err() != nil
		cancel(nil)
		if !ended {
			require.NoError(t, err)
			assert.Positive(t, polls)
			return
		}
		require.ErrorIs(t, err, late)
	}
}
