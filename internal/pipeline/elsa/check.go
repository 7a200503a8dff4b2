// Package elsa checks .lc files, in which a student reduces terms of the pure λ-calculus step by
// step. The format is that of Ranjit Jhala's Elsa.
//
// Each arrow names a relation between two terms (relation.go). Most are decided by listing the
// reducts of the first (reduce.go), and those of many steps by a search (search.go).
package elsa

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/internal/run/alpha"
	"lsem/internal/run/host"
	"lsem/lterm"
)

// The work that one step may take, unless the host has a limit on steps, and that a hint may take.
const (
	stepBudget = 10_000_000
	hintBudget = 200_000
)

// A Verdict is what has become of a file's reductions.
type Verdict struct {
	Held        []string           // the labels of those that hold
	Diagnostics source.Diagnostics // warnings, then the first fault of each of the others
	Wrong       bool               // one of these is a step that does not hold, and not just undecided
}

type checker struct {
	calculus
	file    *File
	host    *host.Host
	hinting bool
}

func (c checker) budget() int64 {
	if c.hinting {
		return hintBudget
	}
	return cmp.Or(c.host.Limits.Steps, stepBudget)
}

// within does some work under a budget of its own.
func (c checker) within(work func(checker)) error {
	return alpha.Within(c.host, c.budget(), func(r *alpha.Rewriter) {
		c.Rewriter = r
		work(c)
	})
}

func atomNamed(name string) *alpha.Term { return atomOf(&lterm.Free{Name: name}) }

// Check judges each reduction of f. The error is that of a host that has ended.
func Check(f *File, h *host.Host) (Verdict, error) {
	var v Verdict
	c := checker{calculus: calculus{definitions: map[alpha.Class]*alpha.Term{}}, file: f, host: h}
	err := alpha.Within(h, math.MaxInt64, func(r *alpha.Rewriter) {
		c.Rewriter = r
		for _, d := range f.definitions {
			v.Diagnostics = append(v.Diagnostics, c.undefinedIn(d)...)
			c.definitions[atomNamed(d.name).Class] = c.expand(d.term)
		}
	})
	for _, r := range f.reductions {
		if err = cmp.Or(err, h.Poll()); err != nil {
			break
		}
		fault, decided := c.firstFault(r)
		if fault == nil {
			v.Held = append(v.Held, r.label)
		} else if h.Context().Err() == nil {
			fault.Message = r.label + ": " + fault.Message
			v.Diagnostics, v.Wrong = append(v.Diagnostics, fault), v.Wrong || decided
		}
	}
	return v, cmp.Or(err, h.Poll())
}

// undefinedIn warns of the names that stay free in a definition.
func (c checker) undefinedIn(d definition) (warnings source.Diagnostics) {
	warned := map[string]bool{}
	for _, free := range d.free {
		if c.definitions[atomOf(free).Class] == nil && !warned[free.Name] {
			warned[free.Name] = true
			warnings = append(warnings, &source.Diagnostic{Pos: free.Pos, Warning: true,
				Message: source.Quote(free.Name) + " is free in the definition of " + source.Quote(d.name),
				Hint:    "a definition sees only those before it"})
		}
	}
	return warnings
}

// firstFault gives the first step of r that is wrong, or failing that the first that cannot be decided, or nil.
func (c checker) firstFault(r reduction) (fault *source.Diagnostic, decided bool) {
	var undecided *source.Diagnostic
	wrong := func(pos source.Pos, judge func(checker) (message, hint string)) bool {
		fault = &source.Diagnostic{Pos: pos}
		err := c.within(func(c checker) { fault.Message, fault.Hint = judge(c) })
		if limit, ok := errors.AsType[*host.LimitError](err); ok {
			undecided = cmp.Or(undecided, &source.Diagnostic{Pos: pos, Message: "this step cannot be checked: " + limit.Message})
		} else if err != nil {
			undecided = fault
		}
		return fault.Message != ""
	}
	term := r.first
	for _, s := range r.steps {
		if wrong(s.pos, func(c checker) (string, string) { return c.judge(term, s) }) {
			return fault, true
		}
		term = s.term
	}
	if r.complete && wrong(r.last, func(c checker) (string, string) {
		if hint := c.whyNot(term, strong); hint != "" {
			return "the last term can be reduced further", hint + "; an `eval` ends in a normal form, and a `conf` need not"
		}
		return "", ""
	}) {
		return fault, true
	}
	return undecided, false
}

// judge says what is wrong with a step, or gives "".
func (c checker) judge(before *alpha.Term, s step) (message, hint string) {
	from, to, subject, object := before, s.term, "this term", "the one before"
	if s.backward {
		from, to, subject, object = to, from, "the term before", "this one"
	}
	if !c.relates(s.relation, from, to) {
		return "`" + s.arrow + "` does not hold: " + subject + " is not " + s.relation.denial + " " + object, c.advise(s, from, to)
	}
	if s.form != nil {
		if hint := c.whyNot(s.term, s.form); hint != "" {
			return "`" + s.arrow + "` does not hold: this term is not in " + s.form.name, hint
		}
	}
	return "", ""
}

func (c checker) relates(r *relation, from, to *alpha.Term) bool {
	if r.expands {
		from, to = c.expand(from), c.expand(to)
	}
	return r.holds(c, from, to)
}

// whyNot shows a redex that keeps t from a form, or gives "".
func (c checker) whyNot(t *alpha.Term, f *form) string {
	redex, binders := c.obstacle(t, f)
	lead := "it has the redex "
	if redex == nil {
		redex, binders = c.obstacle(c.expand(t), f)
		lead = "once definitions are expanded, it has the redex "
	}
	if redex == nil {
		return ""
	}
	return lead + c.show(redex, binders...)
}

// advise says what a wrong step could have been: another term, or another arrow. It leaves out what is slow to find.
func (c checker) advise(s step, from, to *alpha.Term) string {
	var advice []string
	c.hinting = true
	if could := s.relation.could; could != nil {
		_ = c.within(func(c checker) {
			start := from
			if s.relation.expands {
				start = c.expand(from)
			}
			advice = append(advice, could(c, start))
		})
	}
	for _, other := range relations {
		holds := false
		if _ = c.within(func(c checker) { holds = c.relates(other, from, to) }); holds {
			advice = append(advice, "the step would hold with `"+other.arrow(s.backward)+"`")
			break
		}
	}
	return strings.Join(slices.DeleteFunc(advice, func(text string) bool { return text == "" }), "; ")
}
