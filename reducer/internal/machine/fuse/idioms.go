package main

// An idiom is a row of instructions that a construct of any language tends to give. Each place
// lists the opcodes that may stand there, without their "op". A start of an idiom is one too.
type idiom []string

const (
	test      = "Less LessK SameK Equal"
	increment = "AddK Add32K"
	sum       = "Add AddK Sub"
	sum32     = "Add32 Add32K Sub32"
	move      = "Move MoveWord"
	call      = "Call1 Call2 Call3 Call4"
	element   = "Index IndexWord SetIndex SetIndexWord SetIndexK"
	bounds    = "Within WithinK"
	field     = "Fst Snd"
)

var idioms = []idiom{
	// A loop ends with an update, and starts with a test.
	{"Loop", test + " " + bounds},
	{increment + " Add Add32 " + move, "Loop", test + " " + bounds},
	{"Pair RemK Sub Sub32", "Loop", test},
	{"Add32K", "Loop", "GetWord", "Less"},
	{"Add32K", "Loop", bounds, "IndexWord", test},
	{"Add Add32", increment, "Loop", "Less LessK"},

	// A recursive function tests its argument, returns at once or calls with a smaller one,
	// and returns a combination.
	{call, test, "Return"},
	{increment, "Call1 Call2", test, "Return"},
	{field, "Call1 Call2", "SameK"},
	{test, "Return"},
	{"Const Add AddK Add32 Add32K Mul Pair", "Return"},

	// An array is checked, then used, and an element is often compared.
	{bounds, element},
	{bounds, "IndexWord", test},
	{"Get", bounds, element},
	{"Get", bounds, "IndexWord", test},
	{"IndexWord", test},
	{"IndexWord", "IndexWord"},
	{"SetIndexWord", "SetIndexWord"},

	// A list is tested, then taken apart or rebuilt.
	{"SameK", field},
	{field, field},
	{field + " Const", "Pair"},

	// Arithmetic.
	{"Mul MulK", sum},
	{"Mul32 Mul32K", sum32},
	{"Add AddK Mul", "RemK"},
	{"Rem RemK", "SameK"},
	{"Mul Mul32", "Less"},
	{sum + " Fst", "Equal"},
	{"Div DivK", "Mul32 Mul32K", "Sub32"},

	// A global is read, updated and written.
	{"Get", "Add AddK", "Set"},
	{"GetWord", "Add32 Add32K", "SetWord"},
	{"Get GetWord", test},

	// Joins.
	{move + " Const", move + " Const Jump"},
	{increment + " DivK " + field, "Jump"},
}
