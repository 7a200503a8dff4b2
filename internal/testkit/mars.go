package testkit

import (
	"cmp"
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

// A MARSJob is a program to run on MARS.
type MARSJob struct {
	Assembly, Stdin string
	Arguments       []string // at launch
	Limit           int64    // on instructions; 0 for ten million
}

// A MARSOutcome is what MARS made of a job.
type MARSOutcome struct {
	Outcome
	Instructions int64  // executed, with pseudo-instructions expanded
	Problem      string // an error or warning of the assembler, a fault, or the limit; "" if none
}

// MARS runs the jobs, all in one process of Node.js, and gives their outcomes in order.
func MARS(t testing.TB, jobs []MARSJob) []MARSOutcome {
	t.Helper()
	node, folder := Need(t, "node"), filepath.Join(Root(), "tests", "mars")
	if _, err := os.Stat(filepath.Join(folder, "node_modules")); err != nil {
		missing(t, "MARS is not installed: npm ci --prefix tests/mars")
	}

	type request struct {
		Assembly  string   `json:"assembly"`
		Stdin     []byte   `json:"stdin"`
		Limit     int64    `json:"limit"`
		Arguments []string `json:"arguments"`
	}
	requests := make([]request, len(jobs))
	for i, job := range jobs {
		requests[i] = request{job.Assembly, []byte(job.Stdin), cmp.Or(job.Limit, 10_000_000), job.Arguments}
	}
	input, err := json.Marshal(requests)
	require.NoError(t, err)
	script, err := run(t, string(input), node, filepath.Join(folder, "run.cjs"))
	require.NoError(t, err)
	require.Zero(t, script.Status, script.Stderr)

	var replies []struct {
		Stdout, Stderr []byte
		Status         int
		Instructions   int64
		Problem        string
	}
	require.NoError(t, json.Unmarshal([]byte(script.Stdout), &replies))
	require.Len(t, replies, len(jobs))
	outcomes := make([]MARSOutcome, len(replies))
	for i, r := range replies {
		outcomes[i] = MARSOutcome{Outcome{string(r.Stdout), string(r.Stderr), r.Status}, r.Instructions, r.Problem}
	}
	return outcomes
}
