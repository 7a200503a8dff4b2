package partial

import (
	"unicode"

	"lsem/internal/run/core"
	"lsem/internal/run/host"
	"lsem/lterm"
)

// The primitives on strings. Their checks are tests of the core, so that its operations cannot fail.

// order compares two integers or two strings. Any other operands are blamed for not being integers.
func (e *evaluator) order(d direct, args []value, site *lterm.Site) value {
	a, b := args[0], args[1]
	if a.Kinds()&b.Kinds()&core.Str == core.None {
		return e.perform(d, args, site)
	}
	return e.choose(e.is(a, core.Str), func() value {
		return e.choose(e.is(b, core.Str), func() value {
			sign := e.compute(core.StrCompare, site, core.Int32, e.expect(a, core.Str, site), e.expect(b, core.Str, site))
			return e.perform(d, []value{sign, core.IntConst(0)}, site)
		}, func() value { return e.blame(a, host.WantInteger, site) })
	}, func() value { return e.perform(d, args, site) })
}

// blame fails with a message and then the string s in quotes, as a check that no string passes does.
func (e *evaluator) blame(s value, message string, site *lterm.Site) value {
	e.put(&core.Instr{Op: core.Expect, Args: []core.Atom{e.reify(s)}, Want: core.Unit, Text: message, Site: site}, core.None)
	e.exit(core.Exit{Kind: core.Unreachable})
	return nil
}

// require goes on only if a test holds, and else fails with a message.
func (e *evaluator) require(test core.Atom, site *lterm.Site, message ...value) {
	e.choose(test, func() value { return core.UnitConst }, func() value { return e.fail(site, message...) })
}

// upTo gives the integer n as an Int32, once it is checked to lie from 0 to most.
func (e *evaluator) upTo(n, most core.Atom, site *lterm.Site, message ...value) core.Atom {
	e.require(e.compute(core.LessEq, site, core.Bool, core.IntConst(0), n), site, message...)
	e.require(e.compute(core.LessEq, site, core.Bool, n, most), site, message...)
	return e.expect(n, core.Int32, site)
}

func (e *evaluator) ord(v value, site *lterm.Site) value {
	s := e.expect(v, core.Str, site)
	single := e.compute(core.Equal, site, core.Bool, e.compute(core.StrLen, site, core.Int32, s), core.IntConst(1))
	return e.choose(single, func() value { return e.compute(core.Ord, site, core.Int32, s) },
		func() value { return e.blame(s, host.WantCharacter, site) })
}

// The halves of UTF-16's pairs are no code points.
const firstSurrogate, surrogates = 0xd800, 0x800

func (e *evaluator) chr(v value, site *lterm.Site) value {
	n := e.expect(v, core.Integer, site)
	message := []value{core.StrConst(host.WantCodePoint), n}
	n = e.upTo(n, core.IntConst(unicode.MaxRune), site, message...)
	offset := e.compute(core.Sub32, site, core.Int32, n, core.IntConst(firstSurrogate))
	surrogate := e.compute(core.Within, site, core.Bool, offset, core.IntConst(surrogates))
	e.require(e.compute(core.Not, site, core.Bool, surrogate), site, message...)
	return e.compute(core.Chr, site, core.Str, n)
}

func (e *evaluator) substring(args []value, site *lterm.Site) value {
	s := e.expect(args[0], core.Str, site)
	first, count := e.expect(args[1], core.Integer, site), e.expect(args[2], core.Integer, site)
	length := e.compute(core.StrLen, site, core.Int32, s)
	message := []value{core.StrConst(host.OutsideString), count, core.StrConst(" from "), first, core.StrConst(" in a string of length "), length}
	first = e.upTo(first, length, site, message...)
	count = e.upTo(count, e.compute(core.Sub32, site, core.Int32, length, first), site, message...)
	return e.emit(core.Substring, site, core.Str, s, first, count)
}

func (e *evaluator) readChar(site *lterm.Site) value {
	code := e.emit(core.ReadChar, site, core.Int32)
	return e.choose(e.compute(core.Less, site, core.Bool, code, core.IntConst(0)),
		func() value { return core.StrConst("") },
		func() value { return e.compute(core.Chr, site, core.Str, code) })
}

// arguments emits a loop that lists the arguments at launch, from the last.
func (e *evaluator) arguments(site *lterm.Site) value {
	if !e.live() {
		return nil
	}
	left, list := e.newVar("", core.Int32), e.newVar("arguments", core.Pair|core.Nil)
	loop := &core.Block{Params: []*core.Var{left, list}}
	e.exit(core.JumpTo(loop, e.emit(core.ArgumentCount, site, core.Int32), core.NilConst))
	e.block = loop
	return e.choose(e.compute(core.Equal, site, core.Bool, left, core.IntConst(0)), func() value { return list }, func() value {
		i := e.emit(core.Sub32, site, core.Int32, left, core.IntConst(1))
		longer := e.emit(core.MakePair, site, core.Pair, e.emit(core.Argument, site, core.Integer|core.Str, i), list)
		e.exit(core.JumpTo(loop, i, longer))
		return nil
	})
}
