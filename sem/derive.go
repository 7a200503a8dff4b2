package sem

import (
	"io"
	"strings"

	"lsem/grammar"
	"lsem/grammar/tree"
	"lsem/lterm"
	"lsem/sem/internal/derivation"
	"lsem/sem/internal/latex"
)

// Derive writes P⟦program⟧ σ0 μ0, unfolded one equation at a time. It writes each step as it is
// taken, in one call, and stops at w's first error.
func Derive(w io.Writer, s *Semantics, program *tree.Tree, style Style) error {
	b := newBuilder(s, Options{})
	if _, err := b.build(phrase{s.start(), program.Root}); err != nil {
		return err
	}
	set, ending := plainSteps(), ""
	if style == LaTeX {
		set, ending = s.typesetStep, latex.End
		if _, err := io.WriteString(w, latex.Begin("Program")+latex.Listing(grammar.Format(program))+latex.Section("Derivation")); err != nil {
			return err
		}
	}
	start := derivation.Phrase{Function: s.start().name, Node: program.Root}
	err := derivation.Derive(unfolder{b, s.spelling(style)}, start, style == ASCII, func(step derivation.Step) error {
		_, err := io.WriteString(w, set(step))
		return err
	})
	if err == nil && ending != "" {
		_, err = io.WriteString(w, ending)
	}
	return err
}

// plainSteps sets each reason between two terms, and a blank line between two calculations.
func plainSteps() func(derivation.Step) string {
	gap := ""
	return func(step derivation.Step) string {
		lead := gap
		if why := step.Equation + step.Reason; why != "" {
			lead = "=     { " + why + " }\n"
		}
		gap = "\n"
		return lead + "    " + strings.ReplaceAll(step.Term, "\n", "\n    ") + "\n"
	}
}

func (s *Semantics) typesetStep(step derivation.Step) string {
	if step.Equation+step.Reason == "" {
		return latex.Start(step.Term)
	}
	return latex.Step(step.Equation, step.Reason, s.isHole) + latex.Term(step.Term)
}

func (s *Semantics) isHole(word string) bool { return s.syntax.SortOf(word) != nil }

// An unfolder shows a derivation the equations that a builder applies.
type unfolder struct {
	builder *builder
	*spelling
}

func (u unfolder) instance(p derivation.Phrase) *instance {
	return u.builder.instances[phrase{u.builder.function(p.Function), p.Node}]
}

func (u unfolder) Uses(p derivation.Phrase) int { return u.instance(p).uses }

func (u unfolder) Equation(p derivation.Phrase) derivation.Equation {
	e := u.instance(p).equation
	return derivation.Equation{Pattern: e.pattern, Right: e.template, Parts: len(e.parts)}
}

func (u unfolder) Meaning(of derivation.Phrase, name *lterm.Free) (lterm.Term, derivation.Phrase) {
	in := u.instance(of)
	r := in.equation.slots[name]
	if r.function != nil {
		return nil, derivation.Phrase{Function: r.function.name, Node: in.holes[r.part]}
	}
	return u.builder.slot(in, r), derivation.Phrase{}
}
