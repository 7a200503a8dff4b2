package tests

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"lsem/internal/pipeline/driver"
)

// The files under released/ are those of the first release, commit 43e18f6, and are never changed:
// semantics/ has its .sem files, printed/ what its --equations printed, and terms/ what its
// --print-term printed for some of programs/.

func TestReleasedTermsRun(t *testing.T) { runCases(t, "released/terms") }

func TestReleasedSemanticsRun(t *testing.T) {
	files, err := filepath.Glob("released/*/*.sem")
	require.NoError(t, err)
	programs, err := filepath.Glob("released/programs/*")
	require.NoError(t, err)
	require.NotEmpty(t, files)
	stem := func(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }
	// A program that is named like a variant needs it. Any other needs its language's own file.
	needs := func(path string) string {
		if variant, _ := filepath.Glob("released/semantics/" + stem(path) + ".sem"); variant != nil {
			return stem(path)
		}
		return driver.LanguageOf(path)
	}
	for _, file := range files {
		t.Run(file, func(t *testing.T) {
			t.Parallel()
			ran := 0
			for _, path := range programs {
				if driver.LanguageOf(path) != "" && needs(path) == stem(file) {
					p := load(t, path)
					p.semantics = file
					t.Run(filepath.Base(path), func(t *testing.T) { runAs(t, p, path) })
					ran++
				}
			}
			require.NotZero(t, ran)
		})
	}
}
