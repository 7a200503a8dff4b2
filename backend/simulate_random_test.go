package backend_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"lsem/internal/testkit"
)

// shapes lists, for each way of writing operands, the instructions to try it with.
// D, S and T are registers; H is a register whose value is small, so that no addition traps,
// and P one that is positive. The lower-case letters are numbers: see randomOperand.
var shapes = [][2]string{
	{"D, S, T", "addu subu mul and or xor nor slt sltu sllv srlv srav movn movz seq sne sgt sge sle sgtu sgeu sleu"},
	{"D, S, n", "addu subu mul seq sne sgt sge sle sgtu sgeu sleu"},
	{"D, H, H", "add sub"},
	{"D, H, s", "add sub addi"},
	{"D, H, w", "add sub"},
	{"D, S, s", "addiu slti sltiu"},
	{"D, S, u", "andi ori xori and or xor"},
	{"D, S, f", "sll srl sra"},
	{"D, S", "move negu not clz clo"},
	{"D, H", "neg abs"},
	{"D, n", "li"},
	{"D, u", "lui"},
	{"D, S, P", "div divu rem remu"},
	{"D, S, w", "div divu rem remu"},
	{"S, T\nmfhi D\nmflo D", "mult multu"},
	{"S, P\nmfhi D\nmflo D", "div divu"},
	{"S\nmtlo T\nmfhi D\nmflo D", "mthi"},
	{"D, o($s0)", "lw lh lhu lb lbu sw sh sb la"},
	{"D, ($s0)", "lw sb la"},
	{"D, cells+o", "lw lh lhu lb lbu sw sh sb la"},
	{"D, cells+o($s1)", "lw lb sw sh la"},
	{"S, T, L", "beq bne blt ble bgt bge bltu bleu bgtu bgeu"},
	{"S, n, L", "beq bne blt bge bltu bgeu bleu bgtu"},
	{"H, s, L", "ble bgt"},
	{"S, w, L", "ble bgt"},
	{"S, L", "beqz bnez bltz blez bgtz bgez"},
	{"L", "b j jal"},
}

var edges = []int32{0, 1, -1, 2, 32767, 32768, -32768, -32769, 65535, 65536, math.MaxInt32, math.MinInt32}

func randomWord(r *rand.Rand) int32 {
	if r.IntN(2) == 0 {
		return edges[r.IntN(len(edges))]
	}
	return int32(r.Uint32()) >> r.IntN(32)
}

// randomOperand gives the text that replaces a letter of a shape.
func randomOperand(r *rand.Rand, letter rune) string {
	number := map[rune]int32{
		'n': randomWord(r), 's': int32(int16(randomWord(r))), 'u': int32(uint16(randomWord(r))),
		'w': 40000 + r.Int32N(1<<20), 'f': r.Int32N(32), 'o': 4 * r.Int32N(4),
	}
	switch letter {
	case 'D', 'S', 'T':
		return fmt.Sprint("$t", r.IntN(4))
	case 'H':
		return fmt.Sprint("$t", 4+r.IntN(2))
	case 'P':
		return "$t6"
	}
	return fmt.Sprint(number[letter])
}

// randomProgram tries every instruction in every shape, in a random order, and prints after each
// the registers that it may have changed. A branch that is taken skips a mark.
func randomProgram(r *rand.Rand) string {
	var trials []string
	for _, shape := range shapes {
		for name := range strings.FieldsSeq(shape[1]) {
			words := strings.FieldsFunc(shape[0], func(c rune) bool { return strings.ContainsRune(", \n+(", c) })
			text, rest := name+" ", shape[0]
			for _, word := range words {
				before, after, _ := strings.Cut(rest, word)
				if len(word) == 1 && word != "L" {
					word = randomOperand(r, rune(word[0]))
				}
				text, rest = text+before+word, after
			}
			trials = append(trials, text)
		}
	}
	r.Shuffle(len(trials), func(i, j int) { trials[i], trials[j] = trials[j], trials[i] })

	var b strings.Builder
	b.WriteString(".data\n.space 32760\ncells: .word -1, 0x12345678, -32768, 255, 0, 0\n.text\nmain: la $s0, cells\nli $s1, 8\n")
	for i, trial := range trials {
		fmt.Fprintf(&b, "li $t%d, %d\nli $t%d, %d\nli $t6, %d\n", r.IntN(4), randomWord(r), 4+r.IntN(2), randomWord(r)/4, 1+r.IntN(1000))
		fmt.Fprintf(&b, "%s\nli $a0, 42\nli $v0, 11\nsyscall\nL%d: jal show\n", strings.Replace(trial, "L", fmt.Sprint("L", i), 1), i)
	}
	b.WriteString(leave + "show:\n")
	for i := range 4 {
		fmt.Fprintf(&b, "move $a0, $t%d%sli $a0, %d\nli $v0, 11\nsyscall\n", i, printA0, "   \n"[i])
	}
	return b.String() + "jr $ra\n"
}

func TestSimulateRandomInstructions(t *testing.T) {
	jobs := make([]testkit.MARSJob, 6)
	for seed := range jobs {
		jobs[seed].Assembly = randomProgram(rand.New(rand.NewPCG(uint64(seed), 0)))
	}
	agreeWithPeers(t, jobs)
}
