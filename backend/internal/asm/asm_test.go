package asm

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// mistakes maps the second line of a program, and what follows, to a phrase of its error.
var mistakes = map[string]string{
	"nop # été":                 "outside ASCII",
	"add: nop":                  "names an instruction",
	"b: nop":                    "names an instruction",
	"a$b: nop":                  "is no label",
	"main: nop":                 "defined twice",
	"j nowhere":                 "nowhere is not defined",
	"j end\nend:":               "labels no instruction",
	"j x\n.data\nx: .word 1":    "labels no instruction",
	"lw $t0, 32768($sp)":        "16 signed bits",
	"la $t0, 32768($sp)":        "16 signed bits",
	"ble $t0, 2147483647, main": "compare registers",
	"bgt $t0, 2147483647, main": "compare registers",
	"div $t0, $t1, 0":           "literal zero",
	"div $t0, $zero":            "literal zero",
	"addiu $t0, $t0, 32768":     "outside -32768 to 32767",
	"andi $t0, $t0, -1":         "outside 0 to 65535",
	"sll $t0, $t0, 32":          "outside 0 to 31",
	"li $t0, 010":               "octal",
	"li $t0, 4294967296":        "32 bits",
	"li $t0, -2147483649":       "32 bits",
	"li $t0, 'ab'":              "not one character",
	"subi $t0, $t0, 1":          "not among the instructions",
	".eqv N 1":                  "no directive",
	"lui $t0, %hi(main)":        "no register",
	"la $t0, main-4":            "no operand",
	"move $at, $t0":             "keeps $at",
	"move $32, $t0":             "no register",
	"slt $t0, $t1, 5":           "slt takes (register, register, register)",
	"jalr $ra":                  "cannot link",
	`.asciiz "a\\b"`:            "use .byte",
	`.asciiz "a\r"`:             "use .byte",
	`.asciiz "a\0"`:             "use .byte",
	`.asciiz "a\"`:              "not closed",
	".word 1":                   "after .data",
	".byte 256":                 "outside -128 to 255",
	".space 2000000000":         "outside",
	"bnez $t0, far\n" + nops(8190) + "far: nop": "branch around a j",
}

func nops(n int) string { return strings.Repeat("nop\n", n) }

func TestMistakesNameTheirLine(t *testing.T) {
	for text, phrase := range mistakes {
		_, err := Assemble("main: nop\n" + text)
		var mistake *Error
		require.ErrorAs(t, err, &mistake, "%.40s", text)
		assert.Equal(t, 2, mistake.Line, err)
		assert.Contains(t, mistake.Message, phrase)
	}
}

func TestMainComesFirst(t *testing.T) {
	for _, text := range []string{"nop", "nop\nmain: nop"} {
		_, err := Assemble(text)
		assert.ErrorContains(t, err, "must be labelled main")
	}
}

func TestLabelFollowsItsAlignedDatum(t *testing.T) {
	p, err := Assemble(".data\n.asciiz \"#,\\n\"\n.byte -1\nx:\n.word x\n.text\nmain: nop")
	require.NoError(t, err)
	assert.Equal(t, []byte("#,\n\x00\xff\x00\x00\x00\x08\x00\x01\x10"), p.Data[DataBase-DataSegment:])
}

func FuzzAssemble(f *testing.F) {
	f.Add(".data\nx: .word 1, main\n.align 3\n.asciiz \"a\\n\"\n.text\nmain: lw $t0, x+4($t1)\nble $t0, 5, main\nrem $2, $3, $4")
	for text := range mistakes {
		f.Add("main: " + text[:min(len(text), 60)])
	}
	f.Fuzz(func(t *testing.T, text string) {
		p, err := Assemble(text)
		if err != nil {
			var mistake *Error
			require.ErrorAs(t, err, &mistake)
			require.Contains(t, squeeze(text), mistake.Text)
			return
		}
		require.Len(t, p.lineOf, len(p.Text))
		for _, in := range p.Text {
			require.NotEqual(t, Zero, in.D)
			if Beq <= in.Op && in.Op <= Jal {
				require.Less(t, int(in.Imm), len(p.Text))
			}
		}
	})
}
