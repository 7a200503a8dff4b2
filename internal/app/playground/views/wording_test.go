package views

import (
	"io"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/internal/run/host"
)

func TestHintsNameMenusAndNotFlags(t *testing.T) {
	for want, q := range map[string]Question{
		"the variant `loops`, in the menu above the equations": run("While true Do Break;"),
		"choose pascal in the menu above the program":          run("program begin writeln(1) end."),
		"put it in the editor of the equations":                run("extends src\nS⟦Break;⟧ κ σ μ = μ\n"),
		"step limit reached: 100000 steps\n":                   run("Loop Begin End"),
		"(the Result view has no such limit)":                  {View: MIPSView, Language: "src", Program: "Print((* (READ) 99999));", Input: "99999"},
	} {
		found := Task{Question: q, Limits: host.Limits{Steps: 100_000}}.Answer(t.Context(), io.Discard).Diagnostics
		require.NotEmpty(t, found, want)
		text := found[0].Message + "\n" + found[0].Hint
		assert.Contains(t, text, want)
		assert.NotContains(t, text, "--")
	}
}
