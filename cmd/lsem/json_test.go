package main

import (
	"bytes"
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
	"lsem/internal/pipeline/report"
)

func folderOf(t *testing.T, files map[string]string) string {
	folder := t.TempDir()
	for name, text := range files {
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
	}
	return folder
}

// asJSON runs a command that must print one object, nothing else, and end with the object's status.
func asJSON(t *testing.T, folder, line string) (r report.Report, raw string) {
	var stdout, stderr bytes.Buffer
	run := exec.CommandContext(t.Context(), "lsem", append(strings.Fields(line), "--json")...)
	run.Dir, run.Stdout, run.Stderr = folder, &stdout, &stderr
	_ = run.Run()
	require.NoError(t, json.Unmarshal(stdout.Bytes(), &r), line)
	assert.Empty(t, stderr.String(), line)
	assert.Equal(t, int(r.Status), run.ProcessState.ExitCode(), line)
	return r, stdout.String()
}

func TestJSONWhateverHappens(t *testing.T) {
	folder := folderOf(t, map[string]string{
		"ok.src": "Var x; x := 1;", "stop.src": "Begin Print(1);\n Write(\"é\"); Print((/ 1 0)); End", "open.src": "Begin",
		"loop.src": "Loop Begin End", "talk.src": `Loop Print("` + strings.Repeat("x", 1000) + `");`, "byte.imp": "print(255);",
	})
	for _, c := range []struct{ line, result, output, message string }{
		{"ok.src --stats", "done", "x = 1\n", ""},
		{"ok.src --format", "done", "Var x;\nx := 1;\n", ""},
		{"ok.src -o out.txt", "done", "", ""},
		{"--version", "done", "lsem", ""},
		{"stop.src", "failed", "1\né", "division by zero"},
		{"stop.src -o out.txt", "failed", "1\né", "division by zero"},
		{"open.src", "refused", "", "End"},
		{"loop.src --max-steps 10", "limit", "", "step limit"},
		{"talk.src", "limit", "xxx", "output limit"},
		{"byte.imp", "done", "\xff", ""},
		{"absent.src", "misused", "", "cannot read absent.src"},
		{"", "misused", "", "no program"},
		{"--wrong", "misused", "", "unknown flag"},
		{"ok.src --max-steps", "misused", "", "--max-steps takes"},
		{"--test", "misused", "", "takes a folder"},
	} {
		r, _ := asJSON(t, folder, c.line)
		assert.Equal(t, c.result, r.Result, c.line)
		assert.True(t, strings.HasPrefix(r.Exact(), c.output) && (c.output == "") == (r.Output == ""), "%s: %.80q", c.line, r.Output)
		if c.message == "" {
			assert.Empty(t, r.Diagnostics, c.line)
		} else if assert.Len(t, r.Diagnostics, 1, c.line) {
			assert.Contains(t, r.Diagnostics[0].Message, c.message)
		}
	}

	evaluated, _ := asJSON(t, folder, "stop.src")
	compiled, _ := asJSON(t, folder, "stop.src --run-mips")
	assert.Equal(t, evaluated.Diagnostics, compiled.Diagnostics)
}

func TestCompiledErrorsKeepTheirColumnAfterCombiningAccents(t *testing.T) {
	folder := folderOf(t, map[string]string{"p.src": "Cst e\u0301te\u0301 := 0;\nBegin Print(e\u0301te\u0301); Print((/ 1 e\u0301te\u0301)); End"})
	for _, line := range []string{"p.src", "p.src --run-mips"} {
		r, _ := asJSON(t, folder, line)
		require.Len(t, r.Diagnostics, 1, line)
		assert.Equal(t, [2]int{2, 25}, [2]int{*r.Diagnostics[0].Line, *r.Diagnostics[0].Column}, line)
	}
}

func TestTheFieldsOfJSONStay(t *testing.T) {
	folder := folderOf(t, map[string]string{"p.src": "Cst one := 1; Print(onr);", "p.out": "1\n"})
	_, raw := asJSON(t, folder, "--test .")
	raw = regexp.MustCompile(`"seconds":[^}]*}`).ReplaceAllString(raw, `"seconds":0,"stages":{}`)
	raw = regexp.MustCompile(`("steps|_size)":[0-9]+`).ReplaceAllString(raw, `$1":0`)
	assert.JSONEq(t, `{"status": 1, "result": "failed", "diagnostics": [],
		"output": "FAILED p.src: it stopped at 1:21: unbound name: onr\n    --- expected\n    +++ printed\n    @@ -1 +0,0 @@\n    -1\n0 passed, 1 failed\n",
		"statistics": {"steps": null, "instructions": null, "term_size": null, "core_size": null, "seconds": 0, "stages": {}},
		"test": {"passed": 0, "failed": 1, "untested": 0, "cases": [{
			"file": "p.src", "verdict": "failed", "reason": "it stopped at 1:21: unbound name: onr",
			"diff": "--- expected\n+++ printed\n@@ -1 +0,0 @@\n-1\n",
			"run": {"status": 1, "result": "failed",
				"statistics": {"steps": 0, "instructions": null, "term_size": 0, "core_size": 0, "seconds": 0, "stages": {}},
				"diagnostics": [
					{"file": "p.src", "line": 1, "column": 21, "severity": "warning", "message": "unbound name: `+"`onr`"+`", "hint": "did you mean `+"`one`"+`?", "notes": []},
					{"file": "p.src", "line": 1, "column": 21, "severity": "error", "message": "unbound name: onr", "hint": "", "notes": []}]}}]}}`, raw)
}

func TestCasesSavedOnWindowsPass(t *testing.T) {
	const program = `Begin Print((READ)); Print("é"); End`
	r, _ := asJSON(t, folderOf(t, map[string]string{
		"bom.src": program, "bom.in": "\ufeff7\r\n", "bom.out": "\ufeff7\r\né\r\n",
		"wide.src": program, "wide.in": "\xff\xfe7\x00", "wide.out": "\xff\xfe7\x00\r\x00\n\x00\xe9\x00\r\x00\n\x00",
		"stop.src": "Print((/ 1 0));", "stop.err": "\ufeffdivision by zero\r\n",
		"args.imp": "function main(a, b) { print(a); print(b); }", "args.args": "\ufeff13\r\n10\r\n", "args.out": "\r\n",
		"byte.imp": "print(255); print(10);", "byte.out": "\xff\r\n",
	}), "--test .")
	assert.Equal(t, driver.Done, r.Status)
	assert.Equal(t, "5 passed, 0 failed\n", r.Output)
}
