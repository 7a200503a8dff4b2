// Package domains warns of the slips in a student's equations that the domains show: an argument
// that is missing or out of place, a Val that was not injected or projected. It serves the built-in
// languages, and needs no declaration; package typing holds a file to the domains that it declares.
//
// It is type inference by unification, made timid. Terms have no types, and a correct semantics may
// keep a continuation in the environment or give a memory a new shape. So a datum may be almost
// anything, a clash is excused where the file shows elsewhere that it is meant, and what remains is
// only a warning.
//
// The signatures are first taken at their word. If that gives clashes, the domains are inferred
// again from the equations alone, which is how a file that changes them throughout goes unblamed.
package domains

import (
	"slices"

	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/lterm"
	"lsem/prelude"
)

// A Semantics is what the check needs to know of one.
type Semantics struct {
	Signatures  map[string]string // for each semantic function, the text after the colon
	Equations   []Clause          // those in force, the inherited ones first, for they are taken to be right
	Definitions map[*lterm.Def]Clause
	Names       map[*lterm.Free]Meaning // for every free name of a clause
}

// A Clause is an equation or a definition, as it was written.
type Clause struct {
	Name       string // of the semantic function, or of what is defined
	Pos        source.Pos
	Term       lterm.Term
	Parameters int  // how many of the term's λs stand on the left side
	Custom     bool // it is not in a shipped file
}

// A Meaning is what a free name stands for.
type Meaning struct {
	Term     lterm.Term // a definition, a primitive or a constant; or else
	Function string     // the denotation of a part under this function; or else
	Leaf     tree.Class // a hole that stands for itself
}

// Check gives at most one warning for each custom clause, and none at all if the work runs out.
func Check(s Semantics) source.Diagnostics {
	defer giveUp()
	declared, _ := infer(s, true)
	if declared == nil {
		return nil
	}
	if inferred, fitsInherited := infer(s, false); fitsInherited && len(inferred) < len(declared) {
		return inferred
	}
	return declared
}

// infer checks every clause, and also reports whether the shipped ones are free of clashes.
func infer(s Semantics, trusting bool) (warnings source.Diagnostics, fitsInherited bool) {
	i := &inference{Semantics: s, trusting: trusting, unifier: unifier{budget: maxWork},
		functions: map[string]*domain{}, definitions: map[*lterm.Def]*domain{}, primitives: map[lterm.Prim]*domain{}}
	if trusting {
		named := map[string]*domain{}
		for function, text := range s.Signatures {
			i.functions[function] = readSignature(text, named)
		}
	}
	for _, e := range s.Equations {
		i.clause(e, i.function(e.Name))
	}
	fitsInherited = true
	blamed := map[source.Pos]bool{}
	for _, f := range i.findings {
		switch {
		case blamed[f.clause.Pos] || i.excuses(f):
		case f.clause.Custom:
			blamed[f.clause.Pos], warnings = true, append(warnings, f.warning)
		case f.clause.Pos.IsValid():
			fitsInherited = false
		}
	}
	return warnings, fitsInherited
}

// An inference is one pass over a semantics.
type inference struct {
	Semantics
	unifier
	trusting    bool // signatures hold, and a replaced definition keeps the domain of the prelude's
	functions   map[string]*domain
	definitions map[*lterm.Def]*domain
	primitives  map[lterm.Prim]*domain
	findings    []finding
	evidence    []evidence
}

// A finding is a warning, unless there is evidence of a use that makes sense of it.
type finding struct {
	clause  Clause
	warning *source.Diagnostic
	unless  use
}

// Evidence is a use, and where it was seen.
type evidence struct {
	use
	at source.Pos
}

// excuses takes no evidence from the call that it judges, where two swapped arguments would excuse each other.
func (i *inference) excuses(f finding) bool {
	return slices.ContainsFunc(i.evidence, func(e evidence) bool {
		i.spend()
		return e.use == f.unless && e.at != f.warning.Pos
	})
}

func (i *inference) function(name string) *domain {
	if i.functions[name] == nil {
		i.functions[name] = &domain{kind: variable}
	}
	return i.functions[name]
}

func (i *inference) primitive(p lterm.Prim) *domain {
	if i.primitives[p] == nil {
		i.primitives[p] = readDomain(primitiveText(p), exactKinds, nil)
	}
	return i.primitives[p]
}

// definition gives a fresh instance of the domain of def. Each is checked once, so nothing is known of a recursive call.
func (i *inference) definition(def *lterm.Def) *domain {
	if i.definitions[def] == nil {
		i.definitions[def] = atom(anything)
		i.definitions[def] = i.define(def)
	}
	return i.instance(i.definitions[def], -1, map[*domain]*domain{})
}

func (i *inference) define(def *lterm.Def) *domain {
	written, isWritten := i.Definitions[def]
	if !isWritten {
		written = Clause{Name: def.Name, Term: def.Term}
	}
	if !i.trusting && def == prelude.Lookup("mhas") && i.replaces("μ0") {
		return readDomain("Addr → _ → Bool", exactKinds, nil) // it has an answer for a memory of any shape
	}
	d := wellKnown(def, i.trusting)
	if d != nil && !written.Custom {
		return d
	}
	if d == nil {
		d = i.fresh()
	}
	i.clause(written, d)
	return d
}

// replaces reports whether a file that is not shipped defines the name.
func (i *inference) replaces(name string) bool {
	for _, written := range i.Definitions {
		if written.Custom && written.Name == name {
			return true
		}
	}
	return false
}
