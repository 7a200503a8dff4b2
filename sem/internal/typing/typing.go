// Package typing checks the equations of a semantics against its declared domains.
//
// It is Hindley–Milner inference, made bidirectional and lenient. What a signature wants is pushed
// into a right side as far as it goes, so that a clash is met at its cause. Declared domains are
// abbreviations, which may be recursive, or sums.
//
// Terms have no types, and a correct semantics may know more than its domains say. So domains need
// only be consistent, as in gradual typing: Any fits everything, two sums fit if they overlap, and
// a list fits the pairs of which it is made. Whatever cannot be told is unknown, and fits too.
package typing

import (
	"slices"

	"lsem/grammar/source"
	"lsem/internal/text/written"
	"lsem/sem/internal/signature"
)

// A Semantics is what the check needs to know of one. It holds only what is in force.
type Semantics struct {
	Declarations []Declaration
	Functions    []*Function
	Definitions  []*Definition
	Sort         func(name string) (_ Leaf, isSort bool)
}

// A Declaration is one of a domain.
type Declaration struct {
	*signature.Declaration
	Custom bool // it is not in a shipped file
}

// A Signature is the text after a colon.
type Signature struct {
	Pos    source.Pos
	Text   string
	Strict bool // it is meant to be checked, and so may not be prose
}

// A Function is a semantic function.
type Function struct {
	Name      string
	Signature *Signature // or nil
	Equations []*Clause
}

// A Definition is a written one, or one that a sum implies.
type Definition struct {
	Clause
	Signature *Signature     // or nil
	Summand   *signature.Tag // if it is an injection, a test or a constant
	Replaces  bool           // a base or the prelude defines the name too
	UsedAt    source.Pos     // if it replaces the prelude's: where an inherited clause comes to use it
}

// A Clause is an equation or a definition.
type Clause struct {
	Name       string // of the semantic function, or of what is defined
	Pos        source.Pos
	Written    *written.Expr   // with a λ for the parameters on the left side
	Parameters int             // how many those are
	Names      map[int]Meaning // by offset, for each name that the clause does not bind
	Custom     bool
	File       int // its rank, the bases first
}

// A Meaning is what a free name stands for.
type Meaning struct {
	Definition *Definition // this; or else
	Function   *Function   // the denotation of a part under this; or else
	Standard   string      // the primitive, the constant or the prelude's definition of this name; or else
	Leaf       Leaf
}

// A Leaf is the kind of value for which a hole, or here, stands.
type Leaf struct {
	Of   LeafKind
	List bool
}

// A LeafKind tells the domain of a [Leaf].
type LeafKind uint8

// The kinds of leaves.
const (
	Unknown LeafKind = iota
	Integer
	String
	Address
)

func (l Leaf) domain() *domain {
	d := [...]*domain{Unknown: unknownDomain, Integer: intDomain, String: stringDomain, Address: addrDomain}[l.Of]
	if l.List {
		return listOf(d)
	}
	return d
}

// A checker holds what is known of a whole semantics.
type checker struct {
	*Semantics
	*scope
	prelude *scope
	makers  map[string]signature.Tag // by the names of the injections and the constants
	work    int                      // what is left for all the clauses

	polymorphic map[*written.Expr]bool // the binders that each use may take at another domain

	standardSchemes map[string]*domain
	signatures      map[*Signature]*signature.Domain
	functions       map[*Function]*domain
	definitions     map[*Definition]*domain
	checked         map[*Clause]*clauseChecker
}

func newChecker(s *Semantics) *checker {
	c := &checker{Semantics: s, scope: newScope(s), prelude: preludeScope(s), makers: map[string]signature.Tag{}, work: 20 * maxWork,
		standardSchemes: map[string]*domain{}, signatures: map[*Signature]*signature.Domain{},
		functions: map[*Function]*domain{}, definitions: map[*Definition]*domain{}, checked: map[*Clause]*clauseChecker{}}
	for _, tag := range signature.PreludeTags {
		c.makers[tag.Maker()] = tag
	}
	for _, d := range s.Definitions {
		if delete(c.makers, d.Name); d.Summand != nil && d.Summand.Maker() == d.Name {
			c.makers[d.Name] = *d.Summand
		}
	}
	return c
}

// Check gives the slips of the custom declarations and signatures, and at most one for each custom clause.
func Check(s *Semantics) (warnings source.Diagnostics) {
	c := newChecker(s)
	for _, d := range s.Declarations {
		if d.Custom {
			warnings = append(warnings, c.declarations[d.Name].review())
		}
	}
	for _, f := range s.Functions {
		warnings = append(warnings, c.reviewSignature(f.Signature, true))
	}
	for _, d := range s.Definitions {
		warnings = append(warnings, c.reviewSignature(d.Signature, false))
	}
	slips := c.slips(func(clause *Clause) bool { return clause.Custom || usesReplacement(clause) })
	return distinct(slices.Concat(warnings, c.misusedReplacements(slips), c.blame(slips)))
}

// CheckReplacements is for a semantics that declares no domain. It gives only the warnings of
// definitions that replace one which inherited clauses use in another way.
func CheckReplacements(s *Semantics) source.Diagnostics {
	c := newChecker(s)
	return distinct(c.misusedReplacements(c.slips(usesReplacement)))
}

// DomainAt gives the domain of the name at a place in a clause, in the file's words, or "".
func DomainAt(s *Semantics, at source.Pos) string {
	c := newChecker(s)
	c.firstSlips(func(clause *Clause) bool { return clause.Pos.File == at.File })
	for _, checked := range c.checked {
		for _, name := range checked.named {
			if checked.Pos.File == at.File && name.Start <= at.Offset && at.Offset < name.End {
				return checked.show(name.domain)
			}
		}
	}
	return ""
}

// firstSlips checks the chosen clauses, and gives the first slip of each.
func (c *checker) firstSlips(chosen func(*Clause) bool) (slips []*slip) {
	collect := func(clause *Clause) {
		if checked := c.checked[clause]; checked != nil && checked.slip != nil {
			slips = append(slips, checked.slip)
		}
	}
	for _, d := range c.Definitions {
		if d.Summand == nil && chosen(&d.Clause) {
			if written := c.signed(d.Signature, false); written != nil {
				c.clause(&d.Clause, c.scheme(written, c.rigidVariable), nil)
			} else {
				c.definition(d)
			}
			collect(&d.Clause)
		}
	}
	for _, f := range c.Functions {
		for _, e := range f.Equations {
			if !chosen(e) {
				continue
			}
			if written := c.signed(f.Signature, true); written != nil {
				c.clause(e, c.scheme(written, c.rigidVariable), nil)
			} else {
				c.function(f)
			}
			collect(e)
		}
	}
	return slips
}

func warning(at source.Pos, message, hint string) *source.Diagnostic {
	return &source.Diagnostic{Pos: at, Warning: true, Message: message, Hint: hint}
}

// distinct drops nil, and keeps the first warning of each place.
func distinct(warnings source.Diagnostics) (kept source.Diagnostics) {
	seen := map[source.Pos]bool{}
	for _, w := range warnings {
		if w != nil && !seen[w.Pos] {
			seen[w.Pos], kept = true, append(kept, w)
		}
	}
	return kept
}
