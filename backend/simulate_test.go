package backend_test

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/backend"
	"lsem/internal/run/host"
	"lsem/internal/testkit"
)

const (
	leave   = "\nli $v0, 10\nsyscall\n"
	printA0 = "\nli $v0, 1\nsyscall\n"
)

func simulateText(t testing.TB, text, stdin string, limits host.Limits, options ...backend.SimulateOption) (testkit.MARSOutcome, error) {
	var stdout, stderr strings.Builder
	h := host.New(t.Context(), strings.NewReader(stdin), &stdout, limits)
	status, instructions, err := backend.Simulate(text, h, &stderr, options...)
	outcome := testkit.Outcome{Stdout: stdout.String(), Stderr: stderr.String(), Status: status}
	return testkit.MARSOutcome{Outcome: outcome, Instructions: instructions}, err
}

// agreeWithPeers holds the simulator to SPIM's and MARS's outcomes, and to MARS's counts.
func agreeWithPeers(t *testing.T, jobs []testkit.MARSJob) {
	ours := make([]testkit.MARSOutcome, len(jobs))
	for i, job := range jobs {
		var err error
		ours[i], err = simulateText(t, job.Assembly, job.Stdin, host.Limits{})
		require.NoError(t, err, "program %d", i)
	}
	t.Run("SPIM", func(t *testing.T) {
		for i, job := range jobs {
			assert.Equal(t, testkit.SPIM(t, job.Assembly, job.Stdin), ours[i].Outcome, "program %d", i)
		}
	})
	t.Run("MARS", func(t *testing.T) {
		for i, outcome := range testkit.MARS(t, jobs) {
			assert.Equal(t, outcome, ours[i], "program %d", i)
		}
	})
}

func TestSimulateSharedBehaviour(t *testing.T) {
	cases := []struct {
		text, stdin string
		want        testkit.Outcome
	}{
		{text: "main: li $a0, 3\nli $v0, 17\nsyscall", want: testkit.Outcome{Status: 3}},
		{
			text: ".data\ns: .byte -61, -87, 92\n.text\nmain: li $a0, 2\nla $a1, s\nli $a2, 3\nli $v0, 15\nsyscall" + leave,
			want: testkit.Outcome{Stderr: `é\`},
		},
		{
			text: ".data\ns: .asciiz \"a # \\\"b\\\"\\t\\n\"\n.text\nmain: la $a0, s\nli $v0, 4\nsyscall\nli $a0, 'x'\nli $v0, 11\nsyscall" + leave,
			want: testkit.Outcome{Stdout: "a # \"b\"\t\nx"},
		},
		{ // Copies its input through a buffer on the heap.
			text: `main: li $a0, 3
				li $v0, 9
				syscall
				move $a1, $v0
			more: li $a0, 0
				li $a2, 3
				li $v0, 14
				syscall
				beqz $v0, done
				move $a2, $v0
				li $a0, 1
				li $v0, 15
				syscall
				b more
			done:` + leave,
			stdin: "été\n\x00\xff 12", want: testkit.Outcome{Stdout: "été\n\x00\xff 12"},
		},
		{ // Division by zero neither traps nor changes LO.
			text: "main: li $t0, 7\nmtlo $t0\nli $t1, 0\ndiv $t0, $t1\nmflo $a0" + printA0 + leave,
			want: testkit.Outcome{Stdout: "7"},
		},
		{ // The instruction after a jump runs on return: there is no delay slot.
			text: "main: li $a0, 1\nla $t0, f\njalr $t0\nli $a0, 2\njal f" + leave + "f:" + printA0 + "jr $ra",
			want: testkit.Outcome{Stdout: "12"},
		},
		{
			text: ".data 0x10000000\n.word 5\n.text\nmain: lw $a0, -32768($gp)" + printA0 + leave,
			want: testkit.Outcome{Stdout: "5"},
		},
		{ // The heap is contiguous, and grows by whole words.
			text: "main: li $a0, 5\nli $v0, 9\nsyscall\nmove $t0, $v0\nli $v0, 9\nsyscall\nsubu $a0, $v0, $t0" + printA0 + leave,
			want: testkit.Outcome{Stdout: "8"},
		},
		{ // The longest branches that are accepted.
			text: "main: beqz $zero, far\nback: li $a0, 1" + printA0 + leave + strings.Repeat("nop\n", 8184) + "far: beqz $zero, back",
			want: testkit.Outcome{Stdout: "1"},
		},
	}
	var jobs []testkit.MARSJob
	for _, c := range cases {
		got, err := simulateText(t, c.text, c.stdin, host.Limits{})
		require.NoError(t, err)
		assert.Equal(t, c.want, got.Outcome)
		jobs = append(jobs, testkit.MARSJob{Assembly: c.text, Stdin: c.stdin})
	}
	agreeWithPeers(t, jobs)
}

func TestSimulateFaults(t *testing.T) {
	for line, phrase := range map[string]string{
		"lw $t0, 2($sp)":    "unaligned address 0x7fffeffe",
		"sh $t0, 1($sp)":    "unaligned",
		"lw $t0, 0($zero)":  "no memory at 0x00000000",
		"sb $t0, 0($s0)":    "no memory at 0x80000000",
		"lw $t0, main":      "no memory at 0x00400000",
		"sw $t0, 0($s2)":    "no memory at 0x10040000",
		"addi $t0, $s0, -1": "overflow",
		"neg $t0, $s0":      "overflow",
		"ble $s0, 5, main":  "overflow",
		"div $s0, $s1":      "least integer",
		"rem $t0, $s0, $t1": "break",
		"teq $s0, $s0":      "trap",
		"jr $ra":            "jump to 0x00000000",
		"nop":               "past the last instruction",
		"syscall":           "above 127",
	} {
		const setUp = "main: li $s0, 0x80000000\nli $s1, -1\nli $s2, 0x10040000\nli $a0, 200\nli $v0, 11\n"
		_, err := simulateText(t, setUp+line, "", host.Limits{})
		assert.ErrorContains(t, err, "line 6 ", line)
		assert.ErrorContains(t, err, phrase, line)
	}
	_, err := simulateText(t, "main: li $v0, 5\nsyscall", "1", host.Limits{})
	assert.ErrorContains(t, err, "system call 5")
}

// descend counts the frames of a recursion as deep as its argument.
func descend(depth string) string {
	return "main: li $a0, " + depth + "\njal down" + printA0 + leave + `
	down: beqz $a0, up
		addiu $sp, $sp, -16
		sw $ra, 0($sp)
		addiu $a0, $a0, -1
		jal down
		addiu $a0, $a0, 1
		lw $ra, 0($sp)
		addiu $sp, $sp, 16
	up: jr $ra`
}

func TestSimulateDeepRecursion(t *testing.T) {
	got, err := simulateText(t, descend("2000000"), "", host.Limits{})
	require.NoError(t, err)
	assert.Equal(t, "2000000", got.Stdout)
}

func TestSimulateLimits(t *testing.T) {
	reaches := func(text, phrase string, limits host.Limits) {
		_, err := simulateText(t, text, "", limits)
		var limit *host.LimitError
		require.ErrorAs(t, err, &limit)
		assert.Contains(t, limit.Message, phrase)
	}
	reaches("main: j main", "step limit", host.Limits{Steps: 1_000_000})
	reaches("main:"+leave, "step limit", host.Limits{Steps: 1})
	reaches(descend("-1"), "depth limit", host.Limits{Memory: 32 << 20})
	reaches("main: li $a0, 4096\nli $v0, 9\nsyscall\nj main", "memory limit", host.Limits{Memory: 32 << 20})

	_, err := simulateText(t, "main:"+leave, "", host.Limits{Steps: 2})
	assert.NoError(t, err)

	late := errors.New("too late")
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(late)
	_, _, err = backend.Simulate("main: j main", host.New(ctx, nil, io.Discard, host.Limits{}), io.Discard)
	assert.ErrorIs(t, err, late)
}

func TestSimulateSPIMSizes(t *testing.T) {
	heap := func(size string) string { return "main: li $a0, " + size + "\nli $v0, 9\nsyscall" + leave }
	data := func(size string) string {
		return ".data\n.space " + size + "\nx: .word 1\n.text\nmain: lw $a0, x" + leave
	}
	text := func(size int) string { return "main:" + strings.Repeat("nop\n", size) + leave }
	for _, c := range []struct{ flag, fits, passes string }{
		{"-lstack", descend("15000"), descend("17000")},
		{"-ldata", heap("917504"), heap("917508")},
		{"-sdata", data("65532"), data("65536")},
		{"-stext", text(16373), text(16374)},
	} {
		t.Run(c.flag, func(t *testing.T) {
			_, err := simulateText(t, c.fits, "", host.Limits{}, backend.SPIMSizes)
			require.NoError(t, err)
			_, err = simulateText(t, c.passes, "", host.Limits{}, backend.SPIMSizes)
			require.ErrorContains(t, err, c.flag)

			testkit.SPIM(t, c.fits, "")
			testkit.SPIM(t, c.passes, "", c.flag, "2000000", "-ldata", "4000000")
			_, err = testkit.TrySPIM(t, c.passes, "")
			assert.ErrorContains(t, err, "SPIM complains")
		})
	}
}

func BenchmarkSimulate(b *testing.B) {
	var instructions int64
	for b.Loop() {
		got, err := simulateText(b, descend("1000000"), "", host.Limits{})
		require.NoError(b, err)
		instructions += got.Instructions
	}
	b.ReportMetric(float64(instructions)/b.Elapsed().Seconds(), "instructions/s")
}
