package typing

import (
	"slices"

	"lsem/sem/internal/signature"
)

// A kind is the outermost shape of a domain.
type kind uint8

const (
	unknown  kind = iota // the checker cannot tell
	anything             // Any: the author says that it cannot
	variable             // to be inferred
	rigid                // a lower-case name of the signature that is being checked

	basic // Int, Bool, String, Addr or Unit
	data  // the prelude's Data
	table // the prelude's Env or Mem, which are lists of pairs
	empty // that of nil, which ends lists and chains of pairs
	list
	product
	function
	declared // an abbreviation or a sum, applied to the parts

	tagged    // that of an injection or a constant: any sum that has one of the tags, or any sum at all
	projected // that of valOf: one of the parts, which the equation may know and the checker does not
	either    // that of a choice whose arms differ: any of the parts
)

// A domain is a type.
type domain struct {
	kind  kind
	name  string
	parts []*domain

	same      *domain // what a variable has turned out to be
	level     int     // of a variable: how many generalised bindings lie around its binder
	fromValue bool    // it was found from a value that stood for it, and not from a use
	boundIn   *arm    // where a variable was found to be the same

	declaration *declaration
	expansion   *domain // of an abbreviation, once it was needed

	tags    []signature.Tag
	origins []origin // of each part of an either
}

var (
	unknownDomain = &domain{kind: unknown}
	anyDomain     = &domain{kind: anything, name: "Any"}
	intDomain     = &domain{kind: basic, name: "Int"}
	boolDomain    = &domain{kind: basic, name: "Bool"}
	stringDomain  = &domain{kind: basic, name: "String"}
	addrDomain    = &domain{kind: basic, name: "Addr"}
	unitDomain    = &domain{kind: basic, name: "Unit"}
	nilDomain     = &domain{kind: empty}
	someSum       = &domain{kind: tagged}
	tableContents = listOf(pairOf(unknownDomain, unknownDomain))
)

func arrow(from, to *domain) *domain { return &domain{kind: function, parts: []*domain{from, to}} }

func pairOf(first, second *domain) *domain {
	return &domain{kind: product, parts: []*domain{first, second}}
}

func listOf(element *domain) *domain { return &domain{kind: list, parts: []*domain{element}} }

func taggedBy(tags ...signature.Tag) *domain { return &domain{kind: tagged, tags: tags} }

// resolved sees through the variables that are known.
func (d *domain) resolved() *domain {
	for d.same != nil {
		d = d.same
	}
	return d
}

// isLowerBound reports whether d is a variable that is known only from a value, so that another may widen it.
func (d *domain) isLowerBound() bool {
	for d.same != nil && d.same.same != nil {
		d = d.same
	}
	return d.same != nil && d.fromValue
}

// maxAbbreviations ends the expansion of a domain that is only another name for itself.
const maxAbbreviations = 200

// shape sees through abbreviations too.
func (d *domain) shape() *domain {
	for range maxAbbreviations {
		if d = d.resolved(); d.kind != declared || d.declaration.Body == nil {
			return d
		}
		if d.expansion == nil {
			d.expansion = d.declaration.instantiate(d.declaration.Body, d.parts)
		}
		d = d.expansion
	}
	return unknownDomain
}

func (d *domain) is(k kind) bool { return d.shape().kind == k }

// isSame reports whether two domains are one, or one declaration applied to the very same arguments.
func (d *domain) isSame(other *domain) bool {
	return d == other || d.kind == declared && d.declaration == other.declaration && slices.Equal(d.parts, other.parts)
}

// isVague reports whether d fits everything.
func (d *domain) isVague() bool { return d.shape().kind <= anything }

func (d *domain) isSum() bool { return d.is(declared) || d.is(tagged) }

// summands gives the tags that a value of a sum may have, or nil if that is not known.
func (d *domain) summands() []signature.Tag {
	if d = d.shape(); d.kind == declared {
		return d.declaration.tags
	}
	return d.tags
}

func overlap(tags, others []signature.Tag) bool {
	return slices.ContainsFunc(tags, func(tag signature.Tag) bool { return slices.Contains(others, tag) })
}

func subset(tags, others []signature.Tag) bool {
	return !slices.ContainsFunc(tags, func(tag signature.Tag) bool { return !slices.Contains(others, tag) })
}
