package core

import (
	"math"
	"strings"
	"unicode/utf8"
)

// longestFolded bounds the strings that Fold builds, since each concatenation may double one.
const longestFolded = 256

// Fold gives the result of an instruction that cannot fail, if its constant operands, or the
// kinds of the others, decide it.
func Fold(in *Instr) (Atom, bool) {
	if len(in.Args) == 0 {
		return nil, false
	}
	kinds := in.Args[0].Kinds()
	a, known := in.Args[0].(Const)
	switch in.Op {
	case Move, Expect:
		return in.Args[0], in.Want == None || kinds.Within(in.Want)
	case Is:
		return BoolConst(kinds&in.Want != None), kinds&in.Want == None || kinds.Within(in.Want)
	case Not:
		return BoolConst(a.Int == 0), known
	case StrLen:
		return IntConst(int32(utf8.RuneCountInString(a.Str))), known
	case Ord:
		r, _ := utf8.DecodeRuneInString(a.Str)
		return IntConst(r), known
	case Chr:
		return StrConst(string(a.Int)), known
	case ToText:
		return in.Args[0], kinds == Str
	case ArrayLen:
		return IntConst(0), known
	case Equal:
		if kinds&in.Args[1].Kinds()&^Closure == None {
			return BoolConst(false), true
		} else if in.Args[0] == in.Args[1] && kinds&(Closure|Pair|Unset) == None { // a pair may hold a closure
			return BoolConst(true), true
		}
	}
	if len(in.Args) != 2 {
		return nil, false
	}
	b, secondKnown := in.Args[1].(Const)
	if known && secondKnown {
		return foldConstants(in.Op, a, b)
	}
	switch in.Op {
	case Within:
		return BoolConst(false), b == IntConst(0)
	case Add, Sub, Add32, Sub32:
		return in.Args[0], b == IntConst(0)
	case Mul, Div, Mul32, Div32:
		return in.Args[0], b == IntConst(1)
	}
	return nil, false
}

func foldConstants(op Op, a, b Const) (Atom, bool) {
	x, y := int64(a.Int), int64(b.Int)
	var n int64
	switch op {
	case Equal:
		return BoolConst(a == b), true
	case Less:
		return BoolConst(x < y), true
	case LessEq:
		return BoolConst(x <= y), true
	case Within:
		return BoolConst(0 <= x && x < y), true
	case StrCompare:
		return IntConst(int32(strings.Compare(a.Str, b.Str))), true
	case Concat:
		return StrConst(a.Str + b.Str), len(a.Str)+len(b.Str) <= longestFolded
	case Add, Add32:
		n = x + y
	case Sub, Sub32:
		n = x - y
	case Mul, Mul32:
		n = x * y
	case Div, Div32, Rem:
		if y == 0 {
			return nil, false
		}
		if n = x / y; op == Rem {
			n = x % y
		}
	default:
		return nil, false
	}
	wraps := Add32 <= op && op <= Div32
	return IntConst(int32(n)), wraps || math.MinInt32 <= n && n <= math.MaxInt32
}
