package tree

// A Layout says how a form is printed.
type Layout struct {
	Spacing []Spacing // one for each item
	// Block marks a form that brackets its own lines, and so may start on the line of the construct that holds it.
	Block bool
	// Precedence is the form's own, unless Operators has one for the text of its operator.
	Precedence Precedence
	Operators  map[string]Precedence
	// Inner is the least level that needs no parentheses in a hole between two other items.
	Inner int
	// Grammar is set for a form that a semantics file declares. It takes the place of the three fields above.
	Grammar Grammar
}

// A Grammar knows where a phrase needs parentheses.
type Grammar interface {
	// Takes reports whether a phrase of the form part may stand bare in the hole at an index of a form's items.
	Takes(form *Form, index int, part *Form) bool
}

// A Spacing is what surrounds one item.
type Spacing struct {
	Before Gap
	// Extra follows a word. In the hole of a sequence, it replaces the sort's separator.
	Extra string
}

// A Gap is the white space before an item.
type Gap int

// The gaps.
const (
	Touch   Gap = iota
	Space       // dropped before an empty hole
	Newline     // never doubled, so an empty hole leaves no empty line
	Indent      // a new line, one level deeper
	Dedent      // a new line, back from an Indent
	Body        // a space before a block or a one-line form; any other goes on an indented line
)

// A Precedence says how tightly a form binds.
type Precedence struct {
	Level int // higher binds tighter; 0 never needs parentheses
	Side  Side
}

// A Side says at which end of a form another of the same level may stand bare.
type Side int

// The sides.
const (
	Neither Side = iota
	Left
	Right   // also for prefix operators
	Reaches // reaches as far right as it can: it needs parentheses only when an operator follows
)
