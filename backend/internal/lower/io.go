package lower

import (
	"strconv"
	"unicode/utf8"

	"lsem/backend/internal/ir"
	"lsem/backend/internal/library"
	"lsem/internal/run/core"
	"lsem/internal/run/host"
)

// The system calls that are made in line.
const (
	printInteger   = 1
	printCharacter = 11
)

// routine calls a routine of the library. None of those called this way moves objects.
func (l *lowerer) routine(name string, result ir.Reg, args ...ir.Reg) ir.Reg {
	return l.emit(ir.Instr{Op: ir.Call, Dst: result, Args: args, Callee: &ir.Callee{Routine: name, Clobbers: library.Clobbers(name)}})
}

func (l *lowerer) read(op core.Op) ir.Reg {
	var site ir.Reg
	if l.site == nil {
		site = l.getStatic(integer, ir.SiteAt, siteNote)
	} else {
		site = l.siteConstant()
	}
	if op == core.Read32 {
		return l.routine("rt_read32", l.value(integer), site)
	}
	return l.routine("rt_read_exact", l.value(integer), site)
}

func (l *lowerer) write(in *core.Instr) {
	if in.Op == core.FreshLine {
		l.routine("rt_fresh_line", ir.Zero)
		return
	}
	a := in.Args[0]
	r := repOf(a.Kinds())
	c, constant := a.(core.Const)
	switch {
	case in.Op == core.WriteByte && constant && isPlain(byte(c.Int)):
		l.writeCharacter(byte(c.Int))
	case in.Op == core.WriteByte:
		l.routine("rt_write_byte", ir.Zero, l.as(a, integer))
	case r == integer:
		l.print(printInteger, l.as(a, integer), true, "print an integer")
	case constant && in.Op == core.Write && len(c.Str) == 1 && isPlain(c.Str[0]):
		l.writeCharacter(c.Str[0])
	case constant:
		text := core.Const{Kind: core.Str, Str: show(c, in.Op == core.WriteQuoted)}
		l.routine("rt_write_string", ir.Zero, l.as(text, mixed))
	default:
		l.routine(printer(r, a.Kinds(), in.Op == core.WriteQuoted), ir.Zero, l.as(a, r))
	}
}

// isPlain reports whether every simulator prints the character b as that byte.
func isPlain(b byte) bool { return b != 0 && b < utf8.RuneSelf }

func (l *lowerer) writeCharacter(b byte) {
	l.print(printCharacter, l.number(int32(b)), b != '\n', "print "+strconv.QuoteRuneToASCII(rune(b)))
}

func (l *lowerer) print(syscall int32, value ir.Reg, midLine bool, note string) {
	l.emit(ir.Instr{Op: ir.Call, Args: []ir.Reg{value}, Callee: &ir.Callee{Syscall: syscall, Clobbers: ir.V0.Bit()}, Note: note})
	switch {
	case !l.tracksLine:
	case midLine:
		l.setStatic(ir.MidLineAt, ir.GP, "the line is started")
	default:
		l.setStatic(ir.MidLineAt, ir.Zero, "the line is empty")
	}
}

// printer is the smallest routine that prints values of the given kinds.
func printer(r rep, kinds core.Kinds, quoted bool) string {
	switch {
	case r == integer:
		return "rt_write_integer"
	case r == boolean:
		return "rt_write_boolean"
	case kinds == core.Str && quoted:
		return "rt_write_literal"
	case kinds == core.Str:
		return "rt_write_string"
	case quoted:
		return "rt_write_quoted"
	}
	return "rt_write"
}

func show(c core.Const, quoted bool) string {
	switch {
	case c.Kind == core.Int32:
		return strconv.Itoa(int(c.Int))
	case c.Kind == core.Bool:
		return strconv.FormatBool(c.Int != 0)
	case c.Kind == core.Str && quoted:
		return host.Quote(c.Str)
	case c.Kind == core.Str:
		return c.Str
	}
	return "()"
}

func (l *lowerer) siteNumber() int32 {
	if l.site == nil {
		return 0
	}
	n, ok := l.sites[*l.site]
	if !ok {
		n = int32(len(l.Sites))
		l.sites[*l.site] = n
		l.Sites = append(l.Sites, l.site)
	}
	return n
}

func (l *lowerer) siteConstant() ir.Reg {
	return l.constant(ir.Constant{Kind: ir.Number, Int: l.siteNumber(), Text: "the site to blame"})
}

// fault is an error at the current site, whose message starts with text.
func (l *lowerer) fault(text string) *ir.Fault {
	fault := &ir.Fault{Site: ir.SiteInForce, Message: []ir.Part{{Text: text}}}
	if l.site != nil {
		fault.Site = l.siteNumber()
	}
	return fault
}

func (l *lowerer) overflow() *ir.Fault { return l.fault(ir.OverflowMessage) }

func (l *lowerer) fail(parts []core.Atom) {
	fault := l.fault("")
	var shown []ir.Reg
	for _, part := range parts {
		if c, ok := part.(core.Const); ok {
			fault.Message[len(fault.Message)-1].Text += show(c, false)
			continue
		}
		r := repOf(part.Kinds())
		fault.Message = append(fault.Message, ir.Part{Routine: printer(r, part.Kinds(), false)}, ir.Part{})
		shown = append(shown, l.as(part, r))
	}
	l.emit(ir.Instr{Op: ir.Fail, Fault: fault, Args: l.pass(shown)})
}
