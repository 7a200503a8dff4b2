package tests

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"lsem/internal/app/generate"
)

var stackRoute = route{name: "stack", run: func(p program, t *testing.T) outcome { return p.perform(t, "run-stack") }}

func TestTheStackMachineOnGeneratedPrograms(t *testing.T) {
	for seed := *firstSeed; seed < *firstSeed+5**programs; seed++ {
		p := program{name: fmt.Sprintf("seed%d.let", seed), text: generate.For("let")(seed).Text}
		stackRoute.agree(t, p.eval(t), stackRoute.run(p, t))
	}
}

func TestTheStackMachineOnCases(t *testing.T) {
	paths, err := filepath.Glob("cases/let/*.let")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		p := load(t, path)
		stackRoute.agree(t, p.eval(t), stackRoute.run(p, t))
	}
}
