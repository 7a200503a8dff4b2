package machine

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/internal/run/core"
	"lsem/internal/run/host"
)

const hasNative = runtime.GOOS == "linux" && (runtime.GOARCH == "amd64" || runtime.GOARCH == "arm64")

// A watcher calls a function when a run prints.
type watcher func()

func (w watcher) Write(p []byte) (int, error) { w(); return len(p), nil }

// ranNatively runs a program that prints enough to be seen while it runs.
func ranNatively(t *testing.T, b builder, during watcher) bool {
	b, _ = b.repeat(10_000, num(0), func(b builder, v core.Atom) core.Atom { b.print(v); return v })
	b.give()
	b.f.Order()
	isNative, err := Run(b.program, host.New(t.Context(), nil, during, host.Limits{}))
	require.NoError(t, err)
	return isNative
}

func TestNativeCodeRunsUnlessItIsTurnedOff(t *testing.T) {
	t.Setenv(host.InterpretVariable, "")
	assert.Equal(t, hasNative, ranNatively(t, newMain(), func() {}))
	t.Setenv(host.InterpretVariable, "1")
	assert.False(t, ranNatively(t, newMain(), func() {}))
}

func TestCodeIsNeverWritable(t *testing.T) {
	if t.Setenv(host.InterpretVariable, ""); !hasNative {
		t.Skip("there is no native code here")
	}
	before, looks := anonymous(t, "r-xp"), 0
	ranNatively(t, newMain(), func() {
		looks++
		assert.Greater(t, anonymous(t, "r-xp"), before)
		assert.Zero(t, anonymous(t, "rwxp"))
	})
	assert.Positive(t, looks)
}

// The first test's way out is at the end of the code, beyond the reach of arm64's conditional jumps.
func TestALongFunction(t *testing.T) {
	t.Setenv(host.InterpretVariable, "")
	b := newMain()
	sum := b.hidden(num(0))
	for i := range int32(16_000) {
		sum = b.op(core.Add, sum, b.op(core.Mul, b.hidden(num(i)), num(2)))
	}
	b.print(sum)
	assert.Equal(t, outcome{output: "255984000"}, b.runWith(t.Context(), "", host.Limits{}))
	assert.Equal(t, hasNative, ranNatively(t, b, func() {}))
}

// TestOtherSystems runs this package's tests on the other processor, and where there is no native
// code. It has to build Go's library for each, so it runs only if LSEM_CROSS is set.
func TestOtherSystems(t *testing.T) {
	if os.Getenv("LSEM_CROSS") == "" {
		t.Skip("set LSEM_CROSS to run the tests under qemu-aarch64 and node")
	}
	root, err := exec.Command("go", "env", "GOROOT").Output()
	require.NoError(t, err)
	for _, c := range []struct{ os, arch, runner string }{
		{"linux", "arm64", "qemu-aarch64"},
		{"js", "wasm", filepath.Join(string(root[:len(root)-1]), "lib", "wasm", "go_js_wasm_exec")},
	} {
		t.Run(c.arch, func(t *testing.T) {
			command := exec.Command("go", "test", "-short", "-exec", c.runner, ".")
			command.Env = append(os.Environ(), "LSEM_CROSS=", "GOOS="+c.os, "GOARCH="+c.arch)
			out, err := command.CombinedOutput()
			assert.NoError(t, err, "%s", out)
		})
	}
}
