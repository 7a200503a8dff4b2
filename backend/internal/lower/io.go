package lower

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"lsem/backend/internal/ir"
	"lsem/backend/internal/library"
	"lsem/internal/run/core"
	"lsem/internal/run/host"
)

// The system calls that are made in line.
const (
	printInteger   = 1
	printString    = 4
	printCharacter = 11
)

// routine calls a routine of the library. None of those called this way moves objects.
func (l *lowerer) routine(name string, result ir.Reg, args ...ir.Reg) ir.Reg {
	effects := ir.Acts
	if name == "rt_equal" {
		effects = 0
	}
	return l.emit(ir.Instr{Op: ir.Call, Dst: result, Args: args, Callee: &ir.Callee{Routine: name, Clobbers: library.Clobbers(name)}, Region: effects})
}

// survey notes what in asks of the whole program.
func (p *program) survey(in *core.Instr) {
	switch in.Op {
	case core.MakePair:
		if header := headerOf(core.Pair, fieldRep(in.Fields[0]), fieldRep(in.Fields[1])); !slices.Contains(p.pairHeaders, header) {
			p.pairHeaders = append(p.pairHeaders, header)
		}
	case core.FreshLine:
		p.tracksLine = true
	case core.ReadChar:
		p.readsChars = true
	case core.ArgumentCount, core.Argument:
		p.Launched = true
	case core.WriteByte:
		c, constant := in.Args[0].(core.Const)
		p.gathers = p.gathers || !constant || !isPlain(rune(byte(c.Int)))
	}
}

func (l *lowerer) input(in *core.Instr) (ir.Reg, rep) {
	switch in.Op {
	case core.Read:
		return l.routine("rt_read_exact", l.value(integer), l.blamed()), integer
	case core.Read32:
		return l.routine("rt_read32", l.value(integer), l.blamed()), integer
	case core.ReadChar:
		return l.routine("rt_read_char", l.value(integer)), integer
	case core.AtEnd:
		return l.routine("rt_at_end", l.value(boolean), l.blamed(), l.truth(always(l.readsChars))), boolean
	case core.ArgumentCount:
		return l.routine("rt_argument_count", l.value(integer)), integer
	}
	number := l.as(in.Args[0], integer)
	size := l.routine("rt_argument_size", l.value(integer), number)
	object := l.emit(ir.Instr{Op: ir.Alloc, Dst: l.value(mixed), Args: []ir.Reg{size}})
	return l.routine("rt_argument", l.value(mixed), number, object, l.blamed()), mixed
}

// blamed is the number of the site at which a routine is to fail.
func (l *lowerer) blamed() ir.Reg {
	if l.site == nil {
		return l.getStatic(integer, ir.SiteAt, siteNote)
	}
	return l.siteConstant()
}

// flush writes the bytes of an unfinished character, before other output or the end of the run.
func (l *lowerer) flush() {
	if l.gathers {
		l.routine("rt_flush", ir.Zero)
	}
}

func (l *lowerer) write(in *core.Instr) {
	if in.Op == core.WriteByte && l.gathers {
		l.routine("rt_write_byte", ir.Zero, l.as(in.Args[0], integer))
		return
	}
	l.flush()
	if in.Op == core.FreshLine {
		l.routine("rt_fresh_line", ir.Zero)
		return
	}
	a := in.Args[0]
	r := repOf(a.Kinds())
	switch c, constant := a.(core.Const); {
	case in.Op == core.WriteByte:
		l.writeCharacter(byte(c.Int))
	case r == integer:
		l.print(printInteger, l.as(a, integer), true, "print an integer")
	case constant:
		l.writeText(show(c, in.Op == core.WriteQuoted))
	default:
		l.routine(printer(r, a.Kinds(), in.Op == core.WriteQuoted), ir.Zero, l.as(a, r))
	}
}

// isPlain reports whether the console's system calls print r alike on every simulator.
func isPlain(r rune) bool { return r != 0 && r < utf8.RuneSelf }

// longestText is safely less than the buffer through which xspim prints a string.
const longestText = 1000

func (l *lowerer) writeText(text string) {
	switch {
	case text == "":
	case len(text) > longestText || strings.ContainsFunc(text, func(r rune) bool { return !isPlain(r) }):
		l.routine("rt_write_string", ir.Zero, l.as(core.StrConst(text), mixed))
	case len(text) == 1:
		l.writeCharacter(text[0])
	default:
		l.print(printString, l.f.Constant(ir.Constant{Kind: ir.Text, Text: text}), !strings.HasSuffix(text, "\n"), "print a string")
	}
}

func (l *lowerer) writeCharacter(b byte) {
	l.print(printCharacter, l.f.Number(int32(b)), b != '\n', "print "+strconv.QuoteRuneToASCII(rune(b)))
}

func (l *lowerer) print(syscall int32, value ir.Reg, midLine bool, note string) {
	l.emit(ir.Instr{Op: ir.Call, Args: []ir.Reg{value}, Callee: &ir.Callee{Syscall: syscall, Clobbers: ir.V0.Bit()}, Region: ir.Acts, Note: note})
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
	return l.f.Constant(ir.Constant{Kind: ir.Number, Int: l.siteNumber(), Text: "the site to blame"})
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
