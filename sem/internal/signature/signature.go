// Package signature reads domains as they are written in signatures and in declarations:
//
//	domain Val = Int + Proc + {nothing}
//	domain M a = Store → a × Store
//
// From the tightest, a domain is built by giving arguments, with list, with × and with →. The last
// two group to the right.
package signature

import "lsem/grammar/source"

// A Form is the outermost shape of a domain.
type Form uint8

// The forms.
const (
	Named    Form = iota // Name, applied to Parts
	List                 // of its one part
	Product              // of its two parts
	Function             // from its first part to its second
)

// A Domain is one as it is written.
type Domain struct {
	Form    Form
	Pos     source.Pos
	Name    string
	Parts   []*Domain
	Grouped bool // it stands in parentheses
}

// A Declaration gives a name to a domain, or to a sum.
type Declaration struct {
	Pos        source.Pos // of the name
	Name       string
	Parameters []string
	Body       *Domain // nil for a sum
	Summands   []Summand
}

// A Summand is a named domain, or a constant in braces.
type Summand struct {
	Tag
	Pos source.Pos
}

// A Tag tells the summands of a sum apart. It is the same in every sum that has the summand.
type Tag struct {
	Name     string
	Constant bool
}

// Maker is the name of what builds the summand's values: its injection, or the constant itself.
func (t Tag) Maker() string {
	if t.Constant {
		return t.Name
	}
	return "in" + t.Name
}

// Test is the name of the test for a summand that is no constant.
func (t Tag) Test() string { return "is" + t.Name }

// PreludeTags are those of the prelude's Val, in the order of their numbers.
var PreludeTags = []Tag{{Name: "Data"}, {Name: "Addr"}, {Name: "Fun"}, {Name: "Proc"}}
