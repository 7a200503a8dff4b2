package check_test

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/grammar"
	"lsem/grammar/source"
	"lsem/sem/internal/check"
)

// checkMarks compares a program's diagnostics with its marks.
// A line with a mistake ends in: // COLUMN message … part of the hint
func checkMarks(t *testing.T, path, severity string) {
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	language := grammar.ForFile(path)
	parsed, err := grammar.Parse(&source.File{Name: "f", Text: string(text)}, language, grammar.Options{})
	require.NoError(t, err)
	found, mark := check.Program(language.Name, parsed.Root, check.Changes{}), regexp.MustCompile(`// (\d+) (.*?)(?: … (.*))?$`)
	for i, line := range strings.Split(string(text), "\n") {
		if m := mark.FindStringSubmatch(line); m != nil {
			require.NotEmpty(t, found, line)
			assert.EqualError(t, found[0], fmt.Sprintf("f:%d:%s: %s: %s", i+1, m[1], severity, m[2]))
			assert.Contains(t, found[0].Hint, m[3])
			found = found[1:]
		}
	}
	assert.Empty(t, found)
}
