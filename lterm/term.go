// Package lterm defines the terms of the lambda calculus with a fixed point, a conditional,
// pairs and primitive data, and reads and prints them.
//
// Bound variables are de Bruijn indices, so a closed term can be put anywhere as it is. Names
// are kept as hints for the printer. Terms are never changed once built.
package lterm

import (
	"math/big"

	"lsem/grammar/source"
)

// A Term is one of the types below. Evaluation is by value, left to right.
type Term interface{ isTerm() }

type (
	// A Var is a bound variable. Index counts the binders between it and its own.
	Var struct{ Index int }

	// A Free is a name that nothing binds. Only β-normalisation accepts it.
	Free struct {
		Name string
		Pos  source.Pos
	}

	// A Lam is λName. Body.
	Lam struct {
		Name string
		Body Term
		Part *Part // nil unless the λ is the denotation of a piece of a program
	}

	// An App applies Fun to Arg.
	App struct {
		Fun, Arg Term
		Site     *Site
	}

	// A Fix is !Name. Body. The body is evaluated once, and Name then stands for its value.
	// To evaluate Name before that is an error.
	Fix struct {
		Name string
		Body Term
		Site *Site
	}

	// A Let binds Name to Value in Body.
	Let struct {
		Name        string
		Value, Body Term
	}

	// An If evaluates one of its arms.
	If struct {
		Cond, Then, Else Term
		Site             *Site
	}

	// A Pair is (First, Second).
	Pair struct{ First, Second Term }

	// An Int is an exact integer. Its site is where a 32-bit target reports that it does not fit.
	Int struct {
		Value *big.Int
		Site  *Site
	}

	// A Str is a string.
	Str string

	// A Bool is true or false.
	Bool bool

	// Nil is the empty list.
	Nil struct{}

	// Unit is ().
	Unit struct{}

	// A Def is a named closed term. As a term, it stands for that term's value.
	Def struct {
		Name string
		Term Term
	}
)

func (Var) isTerm()   {}
func (*Free) isTerm() {}
func (*Lam) isTerm()  {}
func (*App) isTerm()  {}
func (*Fix) isTerm()  {}
func (*Let) isTerm()  {}
func (*If) isTerm()   {}
func (*Pair) isTerm() {}
func (*Int) isTerm()  {}
func (Str) isTerm()   {}
func (Bool) isTerm()  {}
func (Nil) isTerm()   {}
func (Unit) isTerm()  {}
func (*Def) isTerm()  {}
func (Prim) isTerm()  {}

// A Site is where a term comes from, and so where its failure is reported.
//
// Prelude code has nil sites and takes its caller's: the body of a function runs with the site
// of the application that entered it in force, and a nil site means the one in force. A
// primitive fails at the application that gives it its last operand.
type Site struct {
	Pos      source.Pos // the construct, in the program
	Equation source.Pos // the place in the equation that made the term, if one did
	Custom   bool       // the equation is not a shipped one, so every failure should cite it
}

// A Part says that a λ is the denotation Function⟦text⟧ of a piece of a program, and so is closed.
// It has no bearing on evaluation.
type Part struct {
	Function string     // the semantic function
	Start    source.Pos // the text, in the program
	End      int

	Equation    source.Pos // the text of the equation that was applied
	EquationEnd int
}

// A Program is what a .lam file holds, and what a source program denotes.
//
// To run it is to evaluate Definitions once each, in order, then each of Terms, printing each
// value but () as writeQuoted does, on a line of its own.
type Program struct {
	Terms []Term

	// Declared holds the definitions that a file wrote, in order, whether or not a term needs them.
	Declared []*Def
}

// Definitions lists the definitions that p's terms need, each after those that it needs, and
// otherwise in the order of their first use.
func (p *Program) Definitions() []*Def {
	var order []*Def
	seen := map[*Def]bool{}
	var visit func(Term) bool
	visit = func(t Term) bool {
		if def, ok := t.(*Def); ok && !seen[def] {
			seen[def] = true
			Walk(def.Term, visit)
			order = append(order, def)
		}
		return true
	}
	for _, t := range p.Terms {
		Walk(t, visit)
	}
	return order
}

// Walk calls visit on t and, wherever visit returns true, on its subterms from left to right.
// It does not enter definitions.
func Walk(t Term, visit func(Term) bool) {
	for later := []Term{t}; len(later) > 0; {
		t, later = later[len(later)-1], later[:len(later)-1]
		for t != nil && visit(t) {
			switch whole := t.(type) {
			case *Lam:
				t = whole.Body
			case *Fix:
				t = whole.Body
			case *App:
				t, later = whole.Fun, append(later, whole.Arg)
			case *Let:
				t, later = whole.Value, append(later, whole.Body)
			case *If:
				t, later = whole.Cond, append(later, whole.Else, whole.Then)
			case *Pair:
				t, later = whole.First, append(later, whole.Second)
			default:
				t = nil
			}
		}
	}
}
