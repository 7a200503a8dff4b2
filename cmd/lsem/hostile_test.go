package main

import (
	"encoding/json"
	"os/exec"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/internal/pipeline/report"
)

func TestHostileTextStaysTextInReports(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no such file names")
	}
	const name, text = "a\nPASSED \"},\\\x1b[2J\u202e", "\x1b[2J\u009b\u2028\u202e},"
	folder := folderOf(t, map[string]string{name + ".src": `Begin Print("` + text + `\""); Print((- "` + text + `")); End`, name + ".out": text + "\a\n"})
	lsem := func(arguments ...string) []byte {
		run := exec.CommandContext(t.Context(), "lsem", arguments...)
		run.Dir = folder
		shown, _ := run.CombinedOutput() // the program fails
		return shown
	}

	graded := string(lsem("--test", "."))
	assert.True(t, strings.HasPrefix(graded, "FAILED a␊PASSED"), graded)
	assert.NotRegexp(t, "[\x1b\a\u009b\u2028\u202e]|\nPASSED", graded)

	var ran, tested report.Report
	require.NoError(t, json.Unmarshal(lsem(name+".src", "--json"), &ran))
	assert.Equal(t, text+"\"\n", ran.Exact())
	assert.Equal(t, name+".src", *ran.Diagnostics[0].File)
	require.NoError(t, json.Unmarshal(lsem("--test", ".", "--json"), &tested))
	assert.Equal(t, name+".src", tested.Test.Cases[0].File)
}
