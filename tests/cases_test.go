package tests

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/internal/pipeline/driver"
	"lsem/internal/testkit"
)

// A case is a program NAME.ext with its exact output in NAME.out. NAME.in is its input, and
// NAME.args its arguments, one a line. With NAME.err, it fails with that phrase in its message.
// NAME.sem, if there is one, is its semantics.
// Programs in a folder named refused must not be run at all.

func TestCases(t *testing.T)    { runCases(t, "cases") }
func TestExamples(t *testing.T) { runCases(t, "../examples") }

// The corpus's lambda terms are open, and are there to be normalised.
func TestCorpus(t *testing.T) {
	for _, language := range []string{"pascal", "while", "aps", "simple", "tiger", "lox"} {
		t.Run(language, func(t *testing.T) { runCases(t, testkit.Corpus(t, language)) })
	}
	for _, variant := range []string{"simple-break", "simple-pointers"} {
		t.Run(variant, func(t *testing.T) { runCasesUnder(t, testkit.Corpus(t, variant), variant) })
	}
}

func runCases(t *testing.T, root string) { runCasesUnder(t, root, "") }

// runCasesUnder gives a semantics to the cases that have none of their own.
func runCasesUnder(t *testing.T, root, semantics string) {
	found := 0
	require.NoError(t, filepath.WalkDir(root, func(path string, _ fs.DirEntry, err error) error {
		if err == nil && driver.LanguageOf(path) != "" {
			found++
			t.Run(filepath.Base(path), func(t *testing.T) {
				t.Parallel()
				p := load(t, path)
				p.semantics = cmp.Or(p.semantics, semantics)
				runAs(t, p, path)
			})
		}
		return err
	}))
	require.NotZero(t, found, "no program under %s is in a language that lsem knows", root)
}

// beside reads the file that has path's name and another extension. One that is absent is empty.
func beside(t *testing.T, path, extension string) string {
	data, err := os.ReadFile(strings.TrimSuffix(path, filepath.Ext(path)) + extension)
	if !errors.Is(err, fs.ErrNotExist) {
		require.NoError(t, err)
	}
	return string(data)
}

func load(t *testing.T, path string) program {
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	p := program{name: filepath.Base(path), text: string(text), input: beside(t, path, ".in")}
	if beside(t, path, ".sem") != "" {
		p.semantics = strings.TrimSuffix(path, filepath.Ext(path)) + ".sem"
	}
	for line := range strings.Lines(beside(t, path, ".args")) {
		p.args = append(p.args, strings.TrimSuffix(line, "\n"))
	}
	return p
}

// runAs holds p, by every route, to the results that lie beside path.
func runAs(t *testing.T, p program, path string) {
	phrase := strings.TrimSpace(beside(t, path, ".err"))
	want := outcome{output: beside(t, path, ".out")}
	switch {
	case filepath.Base(filepath.Dir(path)) == "refused":
		want.status = driver.Refused
	case phrase != "", exists(strings.TrimSuffix(path, filepath.Ext(path)) + ".err"):
		want.status = driver.Failed
	}

	got := p.eval(t)
	assert.Contains(t, got.error, phrase)
	want.error = got.error // the other routes must word it and place it alike
	assert.Equal(t, want, got)

	if driver.LanguageOf(path) == driver.Elsa { // which is checked, and has no other route
		return
	}
	if want.status != driver.Refused && driver.LanguageOf(path) != driver.Lambda {
		t.Run("format", p.formatsFaithfully)
	}
	for _, r := range append([]route{literalRoute, termRoute, simulatorRoute, tinyHeapRoute, spimRoute}, machineRoutes...) {
		t.Run(r.name, func(t *testing.T) {
			if got := r.run(p, t); !r.agree(t, want, got) {
				require.False(t, r.slow && !tooLong(t, path), "the reference machine reached the step limit: mark the case in %s if that is right", tooLongList)
				require.False(t, r.narrow && !outgrows32Bits(want.output), "needless overflow: %s", got.error)
				t.Skip("compared as far as ", got.error)
			}
		})
	}
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// tooLongList names the cases that the reference machine cannot finish in literalSteps.
const tooLongList = "testdata/too-long.txt"

func tooLong(t *testing.T, path string) bool {
	list, err := os.ReadFile(tooLongList)
	require.NoError(t, err)
	return slices.Contains(strings.Split(string(list), "\n"), filepath.Base(filepath.Dir(path))+"/"+filepath.Base(path))
}

// formatsFaithfully checks that --format keeps the tree, and that a second one changes nothing.
func (p program) formatsFaithfully(t *testing.T) {
	formatted := p
	formatted.text = p.printed(t, "format")
	assert.Equal(t, p.printed(t, "print-tree"), formatted.printed(t, "print-tree"))
	assert.Equal(t, formatted.text, formatted.printed(t, "format"))
}

// outgrows32Bits reports whether text shows an integer that compiled code cannot hold.
func outgrows32Bits(text string) bool {
	return slices.ContainsFunc(regexp.MustCompile(`-?[0-9]+`).FindAllString(text, -1), func(digits string) bool {
		_, err := strconv.ParseInt(digits, 10, 32)
		return err != nil
	})
}
