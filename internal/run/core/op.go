package core

// An Op is an operation. In the comments, a, b and c are its operands.
type Op uint8

// The operations.
const (
	// Move is a. Its result may have fewer kinds than a, where a test has ruled the others out.
	Move Op = iota
	// Expect is a, if its kind is in Want. Otherwise it fails with Text, followed by a as
	// WriteQuoted shows it, unless a is Unset.
	Expect
	// BigConst is Big, which does not fit 32 bits.
	BigConst

	// Exact arithmetic on integers. Div and Rem fail on a zero divisor. Where the result's
	// kinds are Int32 alone, it is known to fit.
	Add
	Sub
	Mul
	Div
	Rem

	// Arithmetic that wraps, on Int32. Div32 fails on a zero divisor.
	Add32
	Sub32
	Mul32
	Div32

	Less   // a < b, on integers
	LessEq // a ≤ b, on integers
	Equal  // structural, on any two values: an address equals itself alone, and a closure nothing
	Is     // a's kind is in Want
	Within // 0 ≤ a < b, for an integer a and an Int32 b that is not negative
	Not    // on a boolean

	MakePair // (a, b), with Fields
	Fst      // of a pair, with Fields
	Snd
	Concat  // of two strings
	StrLen  // in characters
	StrHash // an Int32 that is not negative, and is the same for equal strings; a target chooses which

	StrCompare // -1, 0 or 1, as string a comes before b by code points, equals it, or comes after
	Ord        // the code point of a string of one character
	Chr        // the string of a, an Int32 that is a code point
	Substring  // c characters of a from number b; b and c are Int32, and the range is within a
	ToText     // the string that Write would print for a

	NewCell // a cell with the label a and the contents b, with Fields
	Label   // a cell's label, an array's length, or () for any other value
	Load    // the contents of cell a, with Fields
	Store   // makes b the contents of cell a, with Fields

	NewArray // an array of a copies of b, with Fields; a is an Int32 that is not negative
	ArrayLen // the length of a, which is an array, or Nil, whose length is 0
	Index    // element b of a, with Fields; b is known to be Within a's length, so a is not Nil, whatever its kinds
	SetIndex // makes c element b of a, likewise

	GetGlobal // the value of Global
	SetGlobal // makes a the value of Global

	MakeClosure // the closure of Func, whose Captures take the operands
	Call        // Func, on the operands
	Apply       // closure a, on b

	// Input and output, as the primitives of the same names. The two reads can fail.
	Read
	Read32
	Write
	WriteQuoted
	WriteByte // of an Int32
	FreshLine
	ReadChar // the code point of the next character, or -1 at the end of the input
	AtEnd

	// Only compiled code has arguments at launch: those that lsem is given are constants of the term.
	ArgumentCount // an Int32
	Argument      // number a, an Int32 under that count: an integer if it reads as one, else a string; it fails if it cannot hold the integer

	// The site in force is one register, at first nil. It serves prelude code that could not be unfolded.
	At          // puts the instruction's own Site in force
	SaveSite    // an Int32 that stands for the site in force
	RestoreSite // puts back in force the site that a stands for

	// These exist only inside the normaliser, until it has chosen how to represent finite maps.
	// There, too, an Apply may have several arguments.
	EmptyMemory // nil, as a memory
	UseMemory   // says that the next instruction reads an array of memory a
	NextMemory  // the memory that the previous instruction, which made or wrote an array, has made out of a
	Lookup      // the datum that the association list a gives the key b, or Unset
	Update      // the map a in which b has the datum c; Want is Pair for a list, and Closure for a function
)

var opNames = [...]string{
	Move: "move", Expect: "expect", BigConst: "big",
	Add: "+", Sub: "-", Mul: "*", Div: "/", Rem: "%", Add32: "add32", Sub32: "sub32", Mul32: "mul32", Div32: "div32",
	Less: "<", LessEq: "<=", Equal: "=", Is: "is", Within: "within", Not: "not",
	MakePair: "pair", Fst: "fst", Snd: "snd", Concat: "concat", StrLen: "length", StrHash: "hash",
	NewCell: "newCell", Label: "labelOf", Load: "load", Store: "store",
	NewArray: "newArray", ArrayLen: "arrayLength", Index: "index", SetIndex: "setIndex",
	GetGlobal: "getGlobal", SetGlobal: "setGlobal", MakeClosure: "closure", Call: "call", Apply: "apply",
	Read: "read", Read32: "read32", Write: "write", WriteQuoted: "writeQuoted", WriteByte: "writeByte", FreshLine: "freshLine",
	StrCompare: "compare", Ord: "ord", Chr: "chr", Substring: "substring", ToText: "toText",
	ReadChar: "readChar", AtEnd: "atEnd", ArgumentCount: "argumentCount", Argument: "argument",
	At: "at", SaveSite: "saveSite", RestoreSite: "restoreSite",
	EmptyMemory: "emptyMemory", UseMemory: "useMemory", NextMemory: "nextMemory", Lookup: "lookup", Update: "update",
}

// String is the operation's name.
func (op Op) String() string { return opNames[op] }
