package emit

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"lsem/backend/internal/ir"
)

const (
	commentColumn = 24  // counted from the start of the operands
	maxComment    = 120 // in characters of the source
	maxIdentifier = 40
)

func (l line) String() string {
	text := ""
	if l.label != "" {
		text = l.label + ":"
	}
	operands := l.operands
	if l.target != "" {
		operands += ", " + l.target
	}
	if l.op != "" {
		text += "\t" + l.op
	}
	if operands != "" {
		text += "\t" + operands
	}
	switch {
	case l.comment == "":
		return text
	case text == "":
		return "# " + l.comment
	case operands == "":
		text += "\t"
	}
	return text + strings.Repeat(" ", max(commentColumn-len(operands), 1)) + "# " + l.comment
}

// parseLine reads as much of a line of the library as its size depends on.
func parseLine(text string) line {
	text, _, _ = strings.Cut(text, "#")
	text = strings.TrimSpace(text)
	if label, rest, ok := strings.Cut(text, ":"); ok && !strings.ContainsAny(label, " \t") {
		text = strings.TrimSpace(rest)
	}
	op, operands, _ := strings.Cut(strings.Replace(text, "\t", " ", 1), " ")
	return line{op: op, operands: operands}
}

// instructions bounds the number of machine instructions that l stands for.
func (l line) instructions() int {
	switch l.op {
	case "la", "blt", "bge", "bltu", "bgeu":
		return 2
	case "li":
		_, number, _ := strings.Cut(l.operands, ", ")
		if n, err := strconv.ParseInt(number, 0, 64); err != nil || n < 0 || n > 0xffff {
			return 2
		}
	case "lw", "sw":
		if !strings.HasSuffix(l.operands, ")") {
			return 2
		}
	}
	if l.op == "" || l.op[0] == '.' {
		return 0
	}
	return 1
}

// dataBytes bounds the static data that l stands for.
func (l line) dataBytes() int {
	switch items := strings.Count(l.operands, ",") + 1; l.op {
	case ".word":
		return 4 * items
	case ".byte":
		return items
	case ".ascii":
		return len(l.operands) - 2
	case ".align":
		return 3
	case ".space":
		n, _ := strconv.Atoi(l.operands)
		return n
	}
	return 0
}

// ascii makes text fit for a comment: SPIM can hang on any other byte, even there.
func ascii(text string) string {
	var out strings.Builder
	count := 0
	for _, r := range text {
		if count++; count > maxComment {
			return out.String() + "..."
		}
		switch {
		case r == '\t':
			out.WriteByte(' ')
		case ' ' <= r && r <= '~':
			out.WriteRune(r)
		default:
			out.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		}
	}
	return out.String()
}

// identifier makes a name fit for a label.
func identifier(name, otherwise string) string {
	var out strings.Builder
	for _, r := range name {
		switch {
		case out.Len() >= maxIdentifier:
			return out.String()
		case 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9':
			out.WriteRune(r)
		case r < utf8.RuneSelf:
			out.WriteByte('_')
		default:
			fmt.Fprintf(&out, "u%04X", r)
		}
	}
	if name == "" {
		return otherwise
	}
	return out.String()
}

// names counts how often each label has been asked for.
type names map[string]int

func (n names) fresh(wanted string) string {
	for name := wanted; ; name = wanted + "_" + strconv.Itoa(n[wanted]) {
		if n[name] == 0 {
			n[name] = 1
			return name
		}
		n[wanted]++
	}
}

// number loads a constant.
func (e *emitter) number(r ir.Reg, n int32) {
	if n != 0 && n&0xffff == 0 {
		e.op("lui", "%v, 0x%x", r, uint32(n)>>16)
		e.note(strconv.Itoa(int(n)))
	} else {
		e.op("li", "%v, %d", r, n)
	}
}

// offset adds a constant to a register.
func (e *emitter) offset(r, base ir.Reg, n int32) {
	if ir.Fits16(int64(n)) {
		e.op("addiu", "%v, %v, %d", r, base, n)
	} else {
		e.number(ir.K1, n)
		e.op("addu", "%v, %v, %v", r, base, ir.K1)
	}
}

// memory loads or stores r.
func (e *emitter) memory(op string, r, base ir.Reg, offset int32) {
	if !ir.Fits16(int64(offset)) {
		e.offset(ir.K1, base, offset)
		base, offset = ir.K1, 0
	}
	e.op(op, "%v, %d(%v)", r, offset, base)
}

func (e *emitter) move(to, from ir.Reg) {
	switch {
	case to == from:
	case from == ir.Zero:
		e.number(to, 0)
	default:
		e.op("move", "%v, %v", to, from)
	}
}
