package tests

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/internal/pipeline/driver"
	"lsem/sem"
)

var everyRoute = flag.Bool("every-route", false, "run each case of textbook/ by every route, and not by four")

// A style is a folder of textbook/: a semantics as some book writes it, with cases and a grammar
// of random programs. Those in textbook/later/ were written after the normaliser was tuned.
type style struct {
	folder    string
	semantics *sem.Semantics
}

func forEachStyle(t *testing.T, test func(*testing.T, style)) {
	first, _ := filepath.Glob("textbook/*/semantics.sem")
	later, _ := filepath.Glob("textbook/later/*/semantics.sem")
	require.NotEmpty(t, first)
	require.NotEmpty(t, later)
	for _, path := range slices.Concat(first, later) {
		folder := filepath.Dir(path)
		t.Run(filepath.Base(folder), func(t *testing.T) {
			t.Parallel()
			semantics, err := driver.LoadSemantics(path, os.ReadFile)
			require.NoError(t, err)
			assert.Empty(t, semantics.Warnings())
			test(t, style{folder, semantics})
		})
	}
}

func TestTextbookCases(t *testing.T) {
	forEachStyle(t, func(t *testing.T, s style) {
		files, _ := filepath.Glob(filepath.Join(s.folder, "*"))
		cases := slices.DeleteFunc(files, func(path string) bool {
			return slices.Contains([]string{".sem", ".txt", ".in", ".out"}, filepath.Ext(path))
		})
		require.NotEmpty(t, cases)
		for i, path := range cases {
			t.Run(filepath.Base(path), func(t *testing.T) {
				p := load(t, path)
				p.semantics = filepath.Join(s.folder, "semantics.sem")
				want := outcome{output: beside(t, path, ".out")}
				others := append([]route{termRoute, tinyHeapRoute, spimRoute}, machineRoutes...)
				if !*everyRoute { // the cases take turns
					others = others[(len(s.folder)+i)%len(others):][:1]
				}
				for _, r := range append([]route{literalRoute, evalRoute, simulatorRoute}, others...) {
					assert.Equal(t, want, r.run(p, t), "by the route %s", r.name)
				}
			})
		}
	})
}

func TestTheCoreSaysWhatStaysAtTheEquationResponsible(t *testing.T) {
	p := load(t, "textbook/scope-chain/loop.frames")
	p.semantics = "textbook/scope-chain/semantics.sem"
	assert.Regexp(t, `^-- \S*semantics.sem:\d+:\d+, for \S*loop.frames:1:9: an association list is a persistent map`, p.printed(t, "print-core"))
}

// The pattern (_, (rest, s)) follows one for the tag "done", under which lies a state.
func TestAFailedPatternRulesOutItsTag(t *testing.T) {
	p := load(t, "textbook/resumptions/loop.resumptions")
	p.semantics = "textbook/resumptions/semantics.sem"
	assert.NotContains(t, p.printed(t, "print-core"), "an updated function")
}

func TestTheCoreOfNielsonsFactorialIsAPlainLoop(t *testing.T) {
	core := load(t, "../examples/nielson/factorial.nw").printed(t, "print-core")
	assert.Equal(t, 1, strings.Count(core, "function "), core)
	assert.Regexp(t, `(?s)loop\([^:]+: int\w*, [^:]+: int\w*\):.* \* .* - 1\s+goto loop`, core)
	assert.NotRegexp(t, `closure|apply|pair|load|store|expect|"x"`, core)
}
