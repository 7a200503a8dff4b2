package main

import (
	"errors"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/internal/testkit"
)

var update = flag.Bool("update", false, "rewrite the outputs that the manual and the transcripts show")

var consoleBlock = regexp.MustCompile("(?ms)^```console\n.*?^```$")

// In a block marked console, each line that starts with "$ " is a command, and what follows is
// all that it prints. A page's commands share a folder, which starts with a copy of examples/.
func TestManual(t *testing.T) {
	shell, root := testkit.Need(t, "sh"), testkit.Root()
	pages, err := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	require.NoError(t, err)
	for _, page := range append(pages, filepath.Join(root, "README.md")) {
		text, err := os.ReadFile(page)
		require.NoError(t, err)
		if !consoleBlock.Match(text) {
			continue
		}
		t.Run(filepath.Base(page), func(t *testing.T) {
			folder := t.TempDir()
			require.NoError(t, os.CopyFS(filepath.Join(folder, "examples"), os.DirFS(filepath.Join(root, "examples"))))
			replayed := consoleBlock.ReplaceAllStringFunc(string(text), func(block string) string {
				return "```console\n" + replay(t, shell, folder, block) + "```"
			})
			if *update {
				require.NoError(t, os.WriteFile(page, []byte(replayed), 0o644))
			} else {
				assert.Equal(t, string(text), replayed, "if the new output is right, run: go test ./cmd/lsem -run Manual -update")
			}
		})
	}
}

// replay gives the commands of a block, each followed by what it prints.
func replay(t *testing.T, shell, folder, block string) string {
	var session strings.Builder
	for line := range strings.Lines(block) {
		script, ok := strings.CutPrefix(line, "$ ")
		if !ok {
			continue
		}
		run := exec.CommandContext(t.Context(), shell, "-c", script)
		if run.Dir = folder; strings.Contains(script, "go run ") {
			run.Dir = testkit.Root()
		}
		output, err := run.CombinedOutput()
		if _, failed := errors.AsType[*exec.ExitError](err); !failed { // a page may show an error
			require.NoError(t, err)
		}
		session.WriteString(line + string(output))
	}
	return session.String()
}
