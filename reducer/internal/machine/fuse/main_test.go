package main

import (
	"bytes"
	"os"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTheFusedLoopIsUpToDate(t *testing.T) {
	source, err := os.ReadFile("../loop.go")
	require.NoError(t, err)
	want, err := fuse(source)
	require.NoError(t, err)
	got, err := os.ReadFile("../loop_fused.go")
	require.NoError(t, err)
	require.True(t, bytes.Equal(want, got), "run go generate ./reducer/...")
}
