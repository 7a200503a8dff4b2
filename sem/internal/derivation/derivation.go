// Package derivation unfolds the denotation of a program one equation at a time, as on paper.
//
// A calculation is a chain of equal terms. Each step replaces one phrase F⟦…⟧, with its arguments,
// by the right side of its equation. Terms are evaluated by value and have effects, so only values
// are substituted: any other argument is bound by a let, and so is evaluated once and in its turn.
//
// Three things keep a derivation linear in the program:
//
//   - A function that is long or needed twice, typically a continuation, is named under "where"
//     and has a calculation of its own. So does a part of the program that is needed twice.
//   - A calculation stops when its term is long, and each phrase that is left starts a new one.
//   - A long phrase is abridged.
//
// The last calculation puts the others together.
package derivation

import (
	"slices"
	"strings"

	"lsem/grammar/tree"
	"lsem/internal/text/written"
	"lsem/lterm"
)

// What is longer than these is long. Widths are in characters.
const (
	termLines     = 3   // a long term is not written out again for another step
	redexWidth    = 160 // the arguments of a long redex wait until they have names
	equationNodes = 32  // and so do those that have a long equation
	argumentWidth = 56  // a long function is named rather than substituted
	phraseWidth   = 64  // a long phrase is abridged,
	programWidth  = 84  // and so is a long program
)

// A Phrase is Function⟦Node⟧.
type Phrase struct {
	Function string
	Node     *tree.Node
}

// An Equation is the one that applies to a phrase.
type Equation struct {
	Pattern string
	Right   *written.Expr // a function of the parameters, whose free names [Semantics.Meaning] explains
	Size    int           // the nodes of the plain term that it abbreviates
	Parts   int           // the denotations that it uses
}

// A Semantics is what a derivation needs to know of the equations, for one program.
type Semantics interface {
	Equation(Phrase) Equation
	// Meaning gives what a free name of a phrase's equation stands for: a closed term, or else a part.
	// The term for the phrase's own address is a definition named "here".
	Meaning(of Phrase, name *written.Expr) (lterm.Term, Phrase)
	// Desugar gives what a node abbreviates, and the left side of that sugar, if a phrase's equation
	// needs it removed. The node is the phrase's own, or one that Desugar has given.
	Desugar(Phrase, *tree.Node) (expansion *tree.Node, pattern string)
	// Uses counts the places in which the program's denotation needs a phrase's.
	Uses(Phrase) int
	// Spell gives the name under which a definition or a semantic function is written.
	Spell(name string) string
	// Defines reports whether a name, so spelt, is not free for a variable to take.
	Defines(name string) bool
}

// A Step is a term, laid out, and the reason why it equals the one before.
type Step struct {
	Equation string // its left side; or else
	Reason   string // in words. A step with neither starts a calculation.
	Term     string // with the lines that say "where"
	Phrase   Phrase // to which the equation was applied
}

// A Notation is a way to write terms.
type Notation struct {
	ASCII bool
	Infix bool // as after the clause `notation infix`
}

// Derive unfolds the program's phrase applied to the named arguments, and hands over each step as it is taken.
// It stops at the first error of emit.
func Derive(s Semantics, program Phrase, arguments []string, n Notation, emit func(Step) error) error {
	d := &deriver{
		Semantics: s, emit: emit,
		printer:  printer{Notation: n, taken: s.Defines, counts: map[string]int{}},
		abridger: abridger{},
		shared:   map[Phrase]*helper{}, places: map[*lterm.Def]*helper{},
	}
	whole := d.phrase(program, programWidth)
	for _, name := range arguments {
		whole = apply(whole, &term{text: s.Spell(name)})
	}
	start := d.layout(nil, whole)
	main := &helper{value: whole, root: &variable{}}
	calculations := 0
	for todo := []task{{term: whole, root: main.root}}; len(todo) > 0; calculations++ {
		more, err := d.calculate(todo[len(todo)-1])
		if err != nil {
			return err
		}
		slices.Reverse(more)
		todo = append(todo[:len(todo)-1], more...)
	}
	if calculations == 1 && len(d.helpers) == 0 {
		return nil
	}
	if err := emit(Step{Term: start}); err != nil {
		return err
	}
	return emit(Step{Reason: "all the above", Term: d.layout(nil, d.assemble(main))})
}

type deriver struct {
	Semantics
	printer
	abridger
	emit func(Step) error

	root    *variable // of the calculation under way
	helpers []*helper // in the order in which they were named
	shared  map[Phrase]*helper
	places  map[*lterm.Def]*helper
}

// A task is a calculation to be made.
type task struct {
	name *term // of the helper whose value the term is, or nil
	term *term
	root *variable
}

// calculate unfolds a term while it is short, and lists the calculations that it leaves to be made.
func (d *deriver) calculate(t task) ([]task, error) {
	d.root = t.root
	first := len(d.helpers)
	err := d.emit(Step{Term: d.layout(t.name, t.term)})
	left := redexes(t.term)
	for short := true; err == nil && short && len(left) > 0; {
		named := len(d.helpers)
		equation, phrase := d.unfold(d.earliest(left[0]))
		t.term.tidy()
		text := d.layout(nil, t.term)
		err = d.emit(Step{Equation: equation, Phrase: phrase, Term: text + d.where(d.helpers[named:])})
		left = redexes(t.term)
		lines := strings.Count(text, "\n") + 1
		short = lines <= termLines || lines <= 2*termLines && d.isLastStep(left)
	}
	var tasks []task
	for _, redex := range left {
		tasks = append(tasks, task{term: redex, root: t.root})
	}
	for _, h := range d.helpers[first:] {
		if !h.closed {
			h.value.tidy()
			h.await()
		}
		if len(redexes(h.value)) > 0 {
			tasks = append(tasks, task{h.name, h.value, h.root})
		}
	}
	return tasks, err
}

// isLastStep reports whether one equation would finish a calculation.
func (d *deriver) isLastStep(left []*term) bool {
	if len(left) != 1 {
		return false
	}
	head, args := left[0].spine()
	return d.Equation(*head.phrase).Parts == 0 && len(redexes(args...)) == 0
}

// redexes lists the outermost phrases of some terms, each with its arguments, from left to right.
func redexes(terms ...*term) (found []*term) {
	for _, t := range terms {
		if head, _ := t.spine(); head.kind == phrase {
			found = append(found, t)
		} else {
			found = append(found, redexes(t.parts...)...)
		}
	}
	return found
}

// earliest gives the redex to unfold first: as on paper, one in an argument, while all is short.
// A function among the arguments waits until it has been substituted.
func (d *deriver) earliest(redex *term) *term {
	if _, args := redex.spine(); redex.width() <= redexWidth {
		if inner := firstRedex(args); inner != nil && d.staysShort(inner) {
			return d.earliest(inner)
		}
	}
	return redex
}

// staysShort reports whether both the text of a redex and the right side of its equation are short.
func (d *deriver) staysShort(redex *term) bool {
	head, _ := redex.spine()
	return d.Equation(*head.phrase).Size <= equationNodes && d.sourceWidth(redex) <= redexWidth
}

// firstRedex looks for one that is under no λ or fixed point.
func firstRedex(terms []*term) *term {
	for _, t := range terms {
		if head, _ := t.spine(); head.kind == phrase {
			return t
		}
		if !t.isAbstraction() {
			if redex := firstRedex(t.parts); redex != nil {
				return redex
			}
		}
	}
	return nil
}

// sourceWidth is the width that t would have if no phrase were abridged.
func (d *deriver) sourceWidth(t *term) int {
	width := t.width()
	t.walk(func(t *term) {
		if t.kind == phrase {
			width += max(d.size(t.phrase.Node)-len(t.text), 0)
		}
	})
	return width
}
