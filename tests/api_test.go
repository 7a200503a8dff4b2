package tests

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/internal/testkit"
)

// Inside the project the example could lean on internal packages. In another module it cannot.
func TestTheExampleRunsInAnotherModule(t *testing.T) {
	t.Parallel()
	module := t.TempDir()
	for _, name := range []string{"reducer/example_test.go", "go.sum"} {
		text, err := os.ReadFile(filepath.Join(testkit.Root(), name))
		require.NoError(t, err)
		require.NoError(t, os.WriteFile(filepath.Join(module, filepath.Base(name)), text, 0o644))
	}
	goMod := fmt.Appendf(nil, "module outside\ngo 1.26.0\nrequire lsem v0.0.0\nreplace lsem => %q\n", testkit.Root())
	require.NoError(t, os.WriteFile(filepath.Join(module, "go.mod"), goMod, 0o644))

	test := exec.CommandContext(t.Context(), testkit.Need(t, "go"), "test", "-mod=mod", "-vet=off", "-v")
	test.Dir = module
	output, err := test.CombinedOutput()
	require.NoError(t, err, "%s", output)
	assert.Contains(t, string(output), "--- PASS: Example")
}
