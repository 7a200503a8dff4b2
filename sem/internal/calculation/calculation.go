// Package calculation checks chains of equal terms with semantic brackets, as a student writes them
// and as a derivation prints them.
//
// The file is cut into terms (cut.go), which are read with their phrases (read.go, phrase.go).
// Three questions are then asked of each step:
//
//  1. Are the two sides the same but for equations and lets (lockstep.go)? That settles every step
//     of a derivation, in time linear in its text, and is exact about effects.
//  2. If not, are they equal by the rules of --normalize (equal.go)?
//  3. If they are, do they also write the same (output.go)?
//
// A derivation abridges long phrases. An ellipsis is a hole in a tree (outline.go), and a step is
// checked as far as its phrases show. The last step, which has the whole term, is checked against
// the last terms of all the others, put together.
package calculation

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/run/alpha"
	"lsem/internal/run/host"
	"lsem/internal/syntax"
	"lsem/internal/text/written"
	"lsem/lterm"
)

// A Phrase is Function⟦Node⟧. Its tree may have holes: see [IsHole].
type Phrase struct {
	Function string
	Node     *tree.Node
}

// A Semantics is what a calculation needs to know of the equations.
type Semantics interface {
	// Parse reads a term, as a function of some parameters. Expand resolves and expands it, with
	// each name that it does not bind left Free.
	Parse(at source.Pos, parameters []string) (written.Clause, error)
	Expand(*source.File, *written.Expr) (lterm.Term, error)
	// Lookup gives what a name stands for in every equation, or nil.
	Lookup(name string) lterm.Term

	Grammar() *syntax.Grammar
	Forms(*tree.Sort) []*tree.Form
	ParsePhrase(*source.File, *tree.Sort) (*tree.Node, error)

	// Function finds the semantic function that is spelt so at a place.
	Function(spelt string, at source.Pos) (name string, _ *tree.Sort, _ error)
	// Arity is the number of parameters that all the equations of a function have.
	Arity(function string) int
	// Equation gives the right side for a phrase, or nil if its holes leave open which applies.
	// Each Free name there means a part, or else a closed term in which a Free name is a hole's text.
	Equation(Phrase) (right lterm.Term, meaning func(*lterm.Free) (lterm.Term, Phrase))
}

// A Verdict is what has become of a file's steps.
type Verdict struct {
	Steps   int                // those that hold
	Trusted int                // those of them that an ellipsis has kept from being checked in full
	Fault   *source.Diagnostic // the first step that does not hold, or else the first that cannot be decided, or nil
	Wrong   bool               // the fault is of the first kind
}

const (
	// stepBudget is the work that each question about a step may take, unless the host has a limit on steps.
	stepBudget = 4_000_000
	// mostUndecided is the number of such steps after which the search for a wrong one is given up.
	mostUndecided = 3
)

// A step claims that two terms are equal.
type step struct {
	name          string
	sign          int
	before, after *alpha.Term
}

// Verify checks a file. The error is a [source.Diagnostics] if it cannot be read, or that of a host that has ended.
func Verify(s Semantics, file *source.File, h *host.Host) (v Verdict, _ error) {
	w := newWorld(s, h)
	terms, err := cut(file)
	if err != nil {
		return v, err
	}
	var steps []step
	if err := w.within(math.MaxInt64, func() { steps = newReader(w, terms, file).steps() }); err != nil {
		return v, err
	}
	var doubted *source.Diagnostic // the step before, if it holds only should its ellipsis hide something unlikely
	for i, undecided := 0, 0; i < len(steps) && undecided < mostUndecided; i++ {
		at := source.Pos{File: file, Offset: steps[i].sign}
		j, err := w.judge(steps[i].before, steps[i].after)
		if ended := h.Poll(); ended != nil {
			return v, ended
		}
		switch limit, isLimit := errors.AsType[*host.LimitError](err); {
		case j.wrong != "" && doubted != nil && steps[i].before == steps[i-1].after:
			doubted.Notes = []source.Note{{Pos: at, Message: "its phrase is abridged, but this next step does not hold either"}}
			return Verdict{Steps: v.Steps - 1, Fault: doubted, Wrong: true}, nil
		case j.wrong != "":
			v.Fault, v.Wrong = &source.Diagnostic{Pos: at, Message: steps[i].name + " does not hold: " + j.wrong, Hint: j.hint}, true
			return v, nil
		case isLimit:
			undecided++
			v.Fault = cmp.Or(v.Fault, &source.Diagnostic{Pos: at, Message: steps[i].name + " cannot be decided: " + limit.Message, Hint: j.hint})
		case err != nil:
			return v, err
		default:
			if v.Steps++; j.trusted {
				v.Trusted++
			}
		}
		if doubted = nil; j.doubt != nil {
			doubted = &source.Diagnostic{Pos: at, Message: steps[i].name + " does not hold: " + w.contrast(j.doubt)}
		}
	}
	return v, nil
}

func newReader(w *world, terms *layout, file *source.File) *reader {
	r := &reader{world: w, layout: terms, file: file, named: map[string][]*passage{}, lifted: map[reading]*lifted{}, elaborating: map[int]*calculation{}}
	for _, d := range terms.definitions {
		r.named[d.name] = append(r.named[d.name], d)
	}
	return r
}

// steps reads all the terms, so that a syntax error comes before any verdict.
func (r *reader) steps() (steps []step) {
	resumes, count := r.link(), 0
	for _, c := range r.calculations {
		first := c.terms[0]
		fixed := r.lift(reading{passage: first}).free
		before := r.read(reading{passage: first}, fixed)
		if earlier := resumes[c]; earlier != nil {
			before = r.read(reading{earlier.last(), true}, fixed)
		}
		if d := r.definition(first.name, first); d != nil && d.start < first.start && d != d.of.terms[0] {
			steps = append(steps, step{name: "this equation for " + source.Quote(first.name), sign: first.sign, before: r.read(reading{passage: d}, fixed), after: before})
		}
		for _, p := range c.terms[1:] {
			count++
			steps = append(steps, step{fmt.Sprint("step ", count), p.sign, before, r.read(reading{passage: p}, fixed)})
			before = steps[len(steps)-1].after
		}
	}
	for _, d := range r.definitions {
		r.lift(reading{passage: d})
	}
	return steps
}

// A judgement is about one step.
type judgement struct {
	likeness
	wrong, hint string
}

// judge gives the error of a limit if it cannot decide.
func (w *world) judge(a, b *alpha.Term) (j judgement, _ error) {
	budget := cmp.Or(w.host.Limits.Steps, stepBudget)
	// A term that applies itself to itself may have no end of events, and is left to the rules.
	if w.within(min(budget, int64(a.Size+b.Size)*1000+100_000), func() { j.likeness = lockstep{w, map[alpha.Class]likeness{}}.terms(a, b) }) != nil {
		j.likeness = likeness{differ: &difference{a, b}, unlike: true}
	}
	written := j.differ
	if written == nil {
		return j, nil
	}
	j.trusted, j.doubt = false, nil
	var computed *difference
	limit := w.within(budget, func() { computed = w.equal(a, b) })
	if computed != nil {
		if j.wrong = "worked out, " + w.contrast(computed); !j.unlike && !j.several {
			j.wrong = w.contrast(written)
		}
		return j, nil
	}
	switch output, cut := w.compareOutput(a, b, !j.unlike, budget); {
	case output != nil && j.unlike:
		j.wrong = "it writes " + w.showOutput(output.after) + " where the term before writes " + w.showOutput(output.before)
	case output != nil:
		j.wrong, j.hint = w.contrast(written), "so it writes "+w.showOutput(output.after)+" in place of "+w.showOutput(output.before)
	case cut == errHidden && !j.unlike:
		j.wrong = w.contrast(written)
	case cut == errHidden || !j.unlike: // the difference may yet show in the output
		limit = cmp.Or(limit, cut)
	}
	if j.wrong == "" {
		j.hint = "as written, " + w.contrast(written)
	}
	return j, limit
}

func (w *world) contrast(d *difference) string {
	return "it has " + w.show(d.after) + " where the term before has " + w.show(d.before)
}

func (w *world) showOutput(value *alpha.Term) string {
	if value == nil {
		return "nothing more"
	}
	return w.show(value)
}
