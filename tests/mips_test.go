package tests

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/backend"
	"lsem/internal/pipeline/driver"
	"lsem/internal/run/host"
	"lsem/internal/testkit"
)

// The hazards that a short program can show are in cases/mips. These need a long one, or flags.

// simulate runs assembly on the built-in simulator, with no more room than SPIM has.
func simulate(t *testing.T, assembly, input string, limits host.Limits) (testkit.Outcome, error) {
	var out, errors strings.Builder
	status, _, err := backend.Simulate(assembly, host.New(t.Context(), strings.NewReader(input), &out, limits), &errors, backend.SPIMSizes)
	return testkit.Outcome{Stdout: out.String(), Stderr: errors.String(), Status: status}, err
}

var advisedFlags = regexp.MustCompile(`spim (.*) -file`)

// onLargerSPIM runs p with the flags that --mips advises, which must include the given one.
func (p program) onLargerSPIM(t *testing.T, flag string) outcome {
	var assembly strings.Builder
	request := driver.Request{Name: p.name, Source: strings.NewReader(p.text), Actions: []string{"mips"}}
	result := driver.Run(t.Context(), request, driver.Streams{Out: &assembly})
	require.Equal(t, driver.Done, result.Status)
	require.Len(t, result.Diagnostics, 1)
	assert.True(t, result.Diagnostics[0].Warning)
	advice := advisedFlags.FindStringSubmatch(result.Diagnostics[0].Hint)
	require.NotNil(t, advice)
	require.Contains(t, advice[1], flag)
	return outcomeOf(testkit.SPIM(t, assembly.String(), p.input, strings.Fields(advice[1])...))
}

func TestBranchesOverTwentyThousandInstructions(t *testing.T) {
	t.Parallel()
	const writes = 7000 // of three instructions each
	p := program{name: "far.src", input: "3", text: "Var n; Begin n := (READ); Loop Begin If (= n 0) Break; If (= n 2) Begin\n" +
		strings.Repeat("Write(1);\n", writes) + "End; n := (- n 1); End; Print((/ 1 n)); End"}
	want := outcome{strings.Repeat("1", writes), driver.Failed, "far.src:7002:31: error: division by zero"}
	assert.Equal(t, want, p.onLargerSPIM(t, "-stext"))
}

func TestLargeStaticData(t *testing.T) {
	t.Parallel()
	long := strings.Repeat("0123456789", 20_000)
	p := program{name: "long.src", input: "1", text: `If (= (READ) 1) Write("` + long + `");`}
	assert.Equal(t, outcome{output: long}, p.onLargerSPIM(t, "-sdata"))
}

// Every value is read before the first is used, so the frame and its offsets pass 32 KiB.
func TestLargeFrame(t *testing.T) {
	t.Parallel()
	const values = 9000
	var reads, writes, digits strings.Builder
	for i := range values {
		fmt.Fprintf(&reads, "Cst v%d := (READ);\n", i)
		fmt.Fprintf(&writes, "Write(v%d);\n", i)
		fmt.Fprint(&digits, i%7, " ")
	}
	p := program{name: "frame.src", input: digits.String(), text: reads.String() + "Begin\n" + writes.String() + "End"}
	assert.Equal(t, outcome{output: strings.ReplaceAll(p.input, " ", "")}, p.onLargerSPIM(t, "-stext"))
}

func TestClosuresAreCalledInTailPositionAndCollected(t *testing.T) {
	p := program{name: "closures.lam", text: `
		let n = read (); step = !step. λk next. if = k 0 then "done" else next (step (- k 1))
		in (!go. λf. f go) (if > n 0 then step n else λ_. n)`}
	assembly := p.printed(t, "mips")
	require.Contains(t, assembly, "a new closure")
	got, err := simulate(t, assembly, "200000", host.Limits{})
	require.NoError(t, err)
	assert.Equal(t, testkit.Outcome{Stdout: "\"done\"\n"}, got)
}

func TestSPIMFlagsRaiseItsStackAndHeap(t *testing.T) {
	t.Parallel()
	for flag, p := range map[string]program{
		"-lstack": {name: "deep.src", text: "FunRec depth(n) = (IF (= n 0) 0 (+ 1 (depth (- n 1)))); Print((/ (depth (* 8 (READ))) 8));"},
		"-ldata":  {name: "wide.p", text: "program var a : array of integer; begin a := new array of integer [280000]; a[9] := readln(); writeln(a[9]) end."},
	} {
		p.input = "70000"
		assembly := p.printed(t, "mips")
		stopped, err := testkit.TrySPIM(t, assembly, p.input)
		assert.ErrorContains(t, err, "Can't expand", flag)
		assert.Zero(t, stopped.Status)
		assert.Equal(t, outcome{output: "70000\n"}, outcomeOf(testkit.SPIM(t, assembly, p.input, flag, "8000000")))
		assert.Equal(t, outcome{output: "70000\n"}, p.simulator(t))
	}
}

func TestAssemblyReadsLikeItsSource(t *testing.T) {
	text := load(t, "cases/mips/names.src").printed(t, "mips")
	assert.Regexp(t, `(?m)^f_add:\n# 3: FunRec add\(b\) = `, text)
	assert.Regexp(t, `(?s)\nmain:.*\nf_main:.*\nrt_read:`, text)
	for _, unused := range []string{"rt_collect", "rt_equal", "rt_concat", "rt_write_list"} {
		assert.NotContains(t, text, unused)
	}
	assert.Contains(t, load(t, "cases/mips/tail-calls.p").printed(t, "mips"), "\tj\tf_even\n")
}

func TestALeafHasNoFrameAndAProvenCheckIsLeftOut(t *testing.T) {
	text := program{name: "leaf.src", text: `
		FunRec gcd(a b) = (IF (<= b 0) a (gcd b (% a b)));
		Begin Print((gcd (READ) (READ))); Print((gcd (READ) (READ))); End`}.printed(t, "mips")
	gcd := regexp.MustCompile(`(?s)\nf_gcd:.*?\n\n`).FindString(text)
	assert.Contains(t, gcd, "div")
	assert.NotRegexp(t, `\$sp|jal|error_`, gcd)
}
