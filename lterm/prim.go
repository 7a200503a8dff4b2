package lterm

// A Prim is a primitive: a curried function that acts once it has all its operands.
// It checks their kinds from left to right.
type Prim uint8

// The primitives.
const (
	Add Prim = iota // exact arithmetic
	Sub
	Mul
	Div  // rounds toward zero
	Rem  // has the dividend's sign
	Less // comparisons of two integers, or of two strings by code point
	LessEq
	Greater
	GreaterEq
	Equal // structural; an address equals itself alone, and a function nothing
	NotEqual
	Not
	Fst
	Snd
	Concat
	Length // of a string, in characters

	Add32 // arithmetic that wraps, on 32-bit integers
	Sub32
	Mul32
	Div32

	IsInteger // tests of a value's kind
	IsBoolean
	IsString
	IsPair
	IsLocation // an address

	AsProc // the same function, which prints as <proc> and not as <fun>

	Error      // error s stops with "s"; these three show their operands as write does
	ErrorWith  // errorWith s v stops with "s: v"
	ErrorWith2 // errorWith2 s v t w stops with "s: v t w"

	NewAddr // a fresh address, labelled with the operand; it prints as <addr>
	LabelOf // an address's label; () for any other value
	Note    // remembers its operand, and gives ()
	Notes   // notes () lists what was remembered, the latest first

	Read        // read () is the next integer of the input
	Read32      // the same, where an integer beyond 32 bits is bad input
	Write       // prints a value, a string without its quotes; these four give ()
	WriteQuoted // prints a value, a string as a literal
	WriteByte   // prints the low 8 bits of a 32-bit integer
	FreshLine   // freshLine () ends the line of output, unless it is empty

	Ord       // the code point of a string of one character
	Chr       // the string of one code point
	Substring // substring s first count, in characters from 0
	ToText    // what write would print
	ReadChar  // readChar () is the next character of the input, or "" at its end
	AtEnd     // atEnd () tells whether only white space is left, and consumes nothing
	Arguments // arguments () lists those with which compiled code was launched; elsewhere there are none
	Complain  // reports a static error and gives (), during a language's check; elsewhere it is error
)

var prims = [...]struct {
	name  string
	arity int
}{
	Add: {"+", 2}, Sub: {"-", 2}, Mul: {"*", 2}, Div: {"/", 2}, Rem: {"%", 2},
	Less: {"<", 2}, LessEq: {"<=", 2}, Greater: {">", 2}, GreaterEq: {">=", 2},
	Equal: {"=", 2}, NotEqual: {"<>", 2}, Not: {"not", 1},
	Fst: {"fst", 1}, Snd: {"snd", 1}, Concat: {"concat", 2}, Length: {"length", 1},
	Add32: {"add32", 2}, Sub32: {"sub32", 2}, Mul32: {"mul32", 2}, Div32: {"div32", 2},
	IsInteger: {"isInteger", 1}, IsBoolean: {"isBoolean", 1}, IsString: {"isString", 1},
	IsPair: {"isPair", 1}, IsLocation: {"isLocation", 1}, AsProc: {"asProc", 1},
	Error: {"error", 1}, ErrorWith: {"errorWith", 2}, ErrorWith2: {"errorWith2", 4},
	NewAddr: {"newAddr", 1}, LabelOf: {"labelOf", 1}, Note: {"note", 1}, Notes: {"notes", 1},
	Read: {"read", 1}, Read32: {"read32", 1}, Write: {"write", 1}, WriteQuoted: {"writeQuoted", 1},
	WriteByte: {"writeByte", 1}, FreshLine: {"freshLine", 1},
	Ord: {"ord", 1}, Chr: {"chr", 1}, Substring: {"substring", 3}, ToText: {"toText", 1},
	ReadChar: {"readChar", 1}, AtEnd: {"atEnd", 1}, Arguments: {"arguments", 1}, Complain: {"complain", 1},
}

// String is the primitive's name.
func (p Prim) String() string { return prims[p].name }

// Arity is the number of operands that the primitive takes.
func (p Prim) Arity() int { return prims[p].arity }

// PrimNamed finds the primitive with the given name.
func PrimNamed(name string) (Prim, bool) {
	for p, info := range prims {
		if info.name == name {
			return Prim(p), true
		}
	}
	return 0, false
}
