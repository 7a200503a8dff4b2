package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/internal/pipeline/driver"
	"lsem/internal/testkit"
	"lsem/sem"
)

// neovimLines gives the manual's configuration.
func neovimLines(t *testing.T) string {
	page, err := os.ReadFile("../../docs/editors.md")
	require.NoError(t, err)
	return string(regexp.MustCompile("(?s)```lua\n(.*?)```").FindSubmatch(page)[1])
}

func TestNeovimShowsErrorsOnTheirLines(t *testing.T) {
	nvim, folder := testkit.Need(t, "nvim"), t.TempDir()
	script, err := filepath.Abs("testdata/neovim.lua")
	require.NoError(t, err)
	for name, text := range map[string]string{
		"init.lua": neovimLines(t), "tree.sem": sem.ShippedText("tiger"), "tree.tig": "let var a := 1\nin\n  a * 2\nend\n",
	} {
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o644))
	}
	editor := exec.CommandContext(t.Context(), nvim, "--headless", "-n", "-i", "NONE", "-u", "init.lua", "-S", script)
	var errors strings.Builder
	editor.Dir, editor.Stderr, editor.Env = folder, &errors, append(os.Environ(), "XDG_CACHE_HOME="+folder, "XDG_STATE_HOME="+folder)
	out, err := editor.Output()
	require.NoError(t, err, errors.String())
	assert.Regexp(t, "(?s)^tree.tig:3: [^\n]*missing[^\n]*\ntree.sem:3: [^\n]*\ntree.tig:1: tree.sem:3:[^\n]*\n```\nE⟦E₁ \\* E₂⟧", string(out))
}

func TestEditorsKnowEveryShippedExtension(t *testing.T) {
	data, err := os.ReadFile("../../editors/vscode/package.json")
	require.NoError(t, err)
	var manifest struct {
		Contributes struct {
			Languages []struct{ Extensions []string }
		}
	}
	require.NoError(t, json.Unmarshal(data, &manifest))
	var vscode []string
	for _, language := range manifest.Contributes.Languages {
		vscode = append(vscode, language.Extensions...)
	}
	neovim := strings.Fields(strings.Split(neovimLines(t), `"`)[1])
	for _, extension := range regexp.MustCompile(`\.\w+`).FindAllString(driver.Languages(), -1) {
		assert.Contains(t, vscode, extension)
		assert.Contains(t, neovim, extension[1:])
	}
}

func TestTheLanguageServerTakesOnlyItsOptions(t *testing.T) {
	_, err := parseCommand([]string{"--lsp", "--semantics=loops", "--timeout=1"})
	assert.NoError(t, err)
	for line, why := range map[string]string{"--lsp a.src": "takes no file", "--lsp --mips": "--mips does not apply", "--lsp --json": "--json does not apply"} {
		_, err := parseCommand(strings.Fields(line))
		assert.ErrorContains(t, err, why, line)
	}
}
