package sem

import (
	"io"
	"strings"

	"lsem/grammar"
	"lsem/grammar/tree"
	"lsem/internal/text/written"
	"lsem/lterm"
	"lsem/sem/internal/derivation"
	"lsem/sem/internal/latex"
)

// Derive writes P⟦program⟧ σ0 μ0, or main⟦program⟧, unfolded one equation at a time. It writes each
// step as it is taken, in one call, and stops at w's first error.
//
// If w has a method Locate(part *lterm.Part, start, end int), that is told the phrase which each
// step unfolds, and the bytes that the step takes.
func Derive(w io.Writer, s *Semantics, program *tree.Tree, style Style) error {
	b := newBuilder(s, Options{})
	if _, err := b.build(phrase{s.start(), program.Root}); err != nil {
		return err
	}
	done := 0
	write := func(text string) error {
		done += len(text)
		_, err := io.WriteString(w, text)
		return err
	}
	set := plainSteps()
	if style == LaTeX {
		set = s.typesetStep
		if err := write(latex.Begin("Program") + latex.Listing(grammar.Format(program)) + latex.Section("Derivation")); err != nil {
			return err
		}
	}
	start, arguments := derivation.Phrase{Function: s.start().name, Node: program.Root}, []string{"σ0", "μ0"}
	if s.declared() {
		arguments = nil
	}
	u := unfolder{b, s.spelling(style)}
	locator, _ := w.(interface {
		Locate(part *lterm.Part, start, end int)
	})
	err := derivation.Derive(u, start, arguments, derivation.Notation{ASCII: style == ASCII, Infix: s.notation().Infix}, func(step derivation.Step) error {
		text := set(step)
		if locator != nil && step.Equation != "" {
			locator.Locate(u.instance(step.Phrase).origin(), done, done+len(text))
		}
		return write(text)
	})
	if err == nil && style == LaTeX {
		err = write(latex.End)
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
	setter := s.setter()
	if step.Equation+step.Reason == "" {
		return setter.Start(step.Term)
	}
	return setter.Step(step.Equation, step.Reason) + setter.Term(step.Term)
}

// An unfolder shows a derivation the equations that a builder applies.
type unfolder struct {
	builder *builder
	*spelling
}

func (u unfolder) instance(p derivation.Phrase) *instance {
	return u.builder.instance(phrase{u.builder.function(p.Function), p.Node})
}

func (u unfolder) Uses(p derivation.Phrase) int { return u.instance(p).uses }

func (u unfolder) Equation(p derivation.Phrase) derivation.Equation {
	e := u.instance(p).equation
	size := 0
	lterm.Walk(e.template, func(lterm.Term) bool {
		size++
		return true
	})
	return derivation.Equation{Pattern: e.pattern, Right: e.expr, Size: size, Parts: len(e.parts)}
}

func (u unfolder) Desugar(p derivation.Phrase, n *tree.Node) (*tree.Node, string) {
	if n == u.instance(p).node {
		return nil, ""
	}
	return u.builder.desugar(n), u.builder.sugarFor(n.Form.Sort).match(n).pattern
}

func (u unfolder) Meaning(of derivation.Phrase, name *written.Expr) (lterm.Term, derivation.Phrase) {
	in := u.instance(of)
	var r reference
	for free, its := range in.equation.slots {
		if free.Pos.Offset == name.Start {
			r = its
		}
	}
	if r.function != nil {
		return nil, derivation.Phrase{Function: r.function.name, Node: in.holes[r.part]}
	}
	return u.builder.slot(in, r), derivation.Phrase{}
}
