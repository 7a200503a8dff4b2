package tests

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/internal/pipeline/driver"
	"lsem/internal/run/host"
	"lsem/internal/testkit"
)

var dialogue = program{name: "ask.src", input: "0\n", text: `Begin Write("n = "); Print((CONS "été €" (CONS (READ) NIL))); Print((/ 1 0)); End`}

const dialogueError = "ask.src:1:69: error: division by zero\n"

// SPIM's windows show only what goes through the console's system calls. With the two that use files
// replaced by one that does nothing, the command line shows what a window would.
func throughConsole(assembly string) string {
	const nothing = "\tli\t$a0, 0\n\tli\t$v0, 9\n"
	return strings.NewReplacer("\tli\t$v0, 15\n", nothing, "\tli\t$a2, 256\n\tli\t$v0, 14\n", nothing).Replace(assembly)
}

func TestSPIMUsesItsConsole(t *testing.T) {
	t.Parallel()
	assembly := dialogue.printed(t, "mips")
	assert.Contains(t, assembly, "--window-errors")
	assert.Equal(t, testkit.Outcome{Stdout: "n = (\"été €\" 0)\n", Status: 1}, testkit.SPIM(t, throughConsole(assembly), dialogue.input))

	assembly = dialogue.request(t, driver.Request{Actions: []string{"mips"}, WindowErrors: true}).output
	want := testkit.Outcome{Stdout: "n = (\"été €\" 0)\n\n" + dialogueError, Status: 1}
	assert.Equal(t, want, testkit.SPIM(t, throughConsole(assembly), dialogue.input))
	assert.Equal(t, want, testkit.MARS(t, []testkit.MARSJob{{Assembly: assembly, Stdin: dialogue.input}})[0].Outcome)
}

func TestAWindowIsKnownByItsName(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux gives a process's name in a file")
	}
	t.Parallel()
	folder := t.TempDir()
	file := filepath.Join(folder, "ask.s")
	require.NoError(t, os.WriteFile(file, []byte(throughConsole(dialogue.printed(t, "mips"))), 0o600))
	for name, shown := range map[string]string{"xspim": "\xe9t\xe9 ?", "QtSpim": "été €"} {
		require.NoError(t, os.Symlink(testkit.Need(t, "spim"), filepath.Join(folder, name)))
		command := exec.CommandContext(t.Context(), filepath.Join(folder, name), "-file", file)
		command.Stdin = strings.NewReader(dialogue.input)
		output, _ := command.Output() // the run fails
		assert.Contains(t, string(output), "n = (\""+shown+"\" 0)\n\n"+dialogueError, name)
	}
}

func TestBytesThatMakeNoCharacterAreAllWritten(t *testing.T) {
	t.Parallel()
	p := program{name: "bytes.lam", input: "195", text: `let n = read (); _ = writeByte n; _ = writeByte 169; _ = writeByte n; _ = write 7;
		_ = writeByte 0; _ = writeByte 255; _ = writeByte 65; _ = writeByte 226; _ = writeByte 130 in ()`}
	want := outcome{output: "é\xc37\x00\xffA\xe2\x82"}
	assert.Equal(t, want, p.spim(t))
	assert.Equal(t, want, p.simulator(t))
}

func TestInputOnSPIMMayHoldNULsAndLongLines(t *testing.T) {
	t.Parallel()
	p := program{name: "copy.lam", text: `(!copy. λn. let e = atEnd (); c = readChar () in if (if e then = c "" else false) then () else let _ = write c in copy n) 0`}
	p.input = "a\x00b\n\x00\n" + strings.Repeat("é", 100) + strings.Repeat(" ", 100) + "\n\nz\x00"
	assert.Equal(t, outcome{output: p.input}, p.spim(t))
	p.input = strings.Repeat(" ", 5000)
	assert.Contains(t, p.simulator(t).error, "white space too long")
	p.text = "atEnd ()"
	assert.Equal(t, outcome{output: "true\n"}, p.simulator(t))
}

func TestTheHeapStartsAfterLargeStaticDataOnMARS(t *testing.T) {
	t.Parallel()
	long := strings.Repeat("0123456789", 21_000)
	p := program{name: "long.lam", input: "205000", text: `let n = read (); s = if > n 0 then "` + long + `" else "" in (substring s n 4, (substring s n 2, nil))`}
	assembly := p.request(t, driver.Request{Actions: []string{"mips"}, TinyHeap: true}).output
	got := testkit.MARS(t, []testkit.MARSJob{{Assembly: assembly, Stdin: p.input}})[0]
	assert.Empty(t, got.Problem)
	assert.Equal(t, "(\"0123\" \"01\")\n", got.Stdout)
}

func TestSimulatedLimitsAreThoseOfTheEvaluator(t *testing.T) {
	t.Parallel()
	small := func(action string) driver.Request {
		return driver.Request{Actions: []string{action}, Limits: host.Limits{Memory: 8 << 20}}
	}
	endless := program{name: "deep.src", text: "FunRec f(n) = (+ 1 (f n)); Print((f 1));"}
	huge := program{name: "huge.p", input: "2000000000", text: "program var a : array of integer; begin a := new array of integer [readln()]; a[2] := 1; writeln(a[1]) end."}
	for _, action := range []string{"eval", "run-mips"} {
		got := endless.request(t, small(action))
		assert.Equal(t, driver.Limited, got.status, action)
		assert.Contains(t, got.error, "depth limit reached", action)
		assert.Equal(t, driver.Limited, huge.request(t, small(action)).status, action)
	}
}
