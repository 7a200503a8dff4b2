package driver

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/internal/app/generate"
	"lsem/internal/pipeline/inspect"
	"lsem/internal/pipeline/trace"
)

func record(t *testing.T, request Request, p generate.Program) (*trace.Recording, Status) {
	request.Actions, request.Source, request.Args = []string{"trace"}, strings.NewReader(p.Text), p.Args
	result := Run(t.Context(), request, Streams{In: strings.NewReader(p.Input)})
	require.NotNil(t, result.Recording, "%v", result.Diagnostics)
	return result.Recording, result.Status
}

func TestRecording(t *testing.T) {
	const text = "program var a : array of integer; procedure p(); begin end; begin a := new array of integer [3]; write(5); a[2] := 7; while true do p() end."
	r, status := record(t, Request{Language: "pascal", Record: 5}, generate.Program{Text: text})
	assert.Equal(t, Done, status)
	assert.True(t, r.Cut)
	require.Len(t, r.Steps, 5)
	last := r.Steps[4]
	assert.Equal(t, "a[2] := 7", text[last.Start:last.End])
	assert.Equal(t, "5", r.Output[:last.Printed])
	assert.Zero(t, r.Steps[2].Printed)
	assert.Equal(t, []inspect.Binding{{Name: "a", Kind: inspect.Variable, Address: 1}, {Name: "p", Kind: inspect.Procedure}}, last.Environment)
	assert.Equal(t, []inspect.Cell{{Address: 1, Name: "a", Value: "#2"}, {Address: 2, Value: "[0, 0, 7]"}}, last.Memory)
}

// Each step's memory is the one before with its changes, and the run is the one that --eval makes.
func TestChangesAccountForTheMemory(t *testing.T) {
	checked := 0
	for _, language := range []string{"src", "pascal", "imp", "while"} {
		for seed := range uint64(10) {
			p := generate.For(language)(seed)
			var out strings.Builder
			want := Run(t.Context(), Request{Language: language, Source: strings.NewReader(p.Text), Args: p.Args}, Streams{In: strings.NewReader(p.Input), Out: &out})
			r, status := record(t, Request{Language: language, Record: 300}, p)
			if !r.Cut {
				assert.Equal(t, want.Status, status, p.Text)
				assert.Equal(t, out.String(), r.Output, p.Text)
			}
			variables := map[int]string{}
			for _, step := range r.Steps {
				for _, c := range step.Changes {
					variables[c.Address] = c.Value
				}
				for _, c := range step.Memory {
					if c.Name != "" {
						require.Equal(t, variables[c.Address], c.Value, p.Text)
						checked++
					}
				}
			}
		}
	}
	assert.Greater(t, checked, 1000)
}
