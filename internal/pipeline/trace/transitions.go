package trace

import (
	"fmt"

	"lsem/internal/pipeline/inspect"
	"lsem/internal/run/host"
	"lsem/internal/run/value"
	"lsem/internal/text/notation"
	"lsem/lterm"
	"lsem/reducer"
)

// Transitions runs p on h, and prints a line for each transition of the machine: its number, the depth
// of its continuation, and the term that it evaluates, or the value that it returns and the frame
// that waits for it.
func Transitions(p *lterm.Program, h *host.Host, ascii bool) error {
	out := &page{out: h}
	program := h.Diverted(out)
	whole, half := inspect.Notation{Width: 80, Nil: true, ASCII: ascii}, inspect.Notation{Width: 38, Nil: true, ASCII: ascii}
	err := reducer.Observe(p, program, func(s reducer.State) error {
		var text string
		switch {
		case s.Term != nil:
			text = "eval    " + sketch(s.Term, s.Env, whole)
		case s.Depth > 0:
			text = "return  " + sketchValue(s.Value, half) + "  to  " + sketchFrame(s, half)
		case s.Def != nil:
			return out.line("            define  " + sketch(s.Def, nil, half) + " = " + sketchValue(s.Value, half) + "\n")
		default:
			return out.line("            halt    " + sketchValue(s.Value, whole) + "\n")
		}
		return out.line(fmt.Sprintf("%6d %3d  %s\n", program.Steps, s.Depth, text))
	})
	h.Steps = program.Steps
	return out.close(err)
}

// verbatim is a term that is written as the given text.
func verbatim(text string) lterm.Term { return &lterm.Free{Name: text} }

func sketchValue(v value.Value, n inspect.Notation) string {
	switch v := v.(type) {
	case *reducer.Closure:
		if n.Width -= 2; n.ASCII {
			return "<" + sketch(v.Lam, v.Env, n) + ">"
		}
		return "⟨" + sketch(v.Lam, v.Env, n) + "⟩"
	case lterm.Prim:
		return v.String()
	case *value.Partial:
		text := v.Prim.String()
		for _, operand := range v.Operands[:v.Count] {
			text += " " + n.Datum(operand)
		}
		return n.Clip(text)
	}
	return n.Datum(v)
}

// sketchFrame writes the top frame, with a hole for the value that it waits for.
func sketchFrame(s reducer.State, n inspect.Notation) string {
	hole := verbatim("□")
	if n.ASCII {
		hole = verbatim("[]")
	}
	left, env := hole, s.Top.Env
	right := func(t lterm.Term) lterm.Term { return t }
	if s.Top.First != nil {
		short := n
		short.Width -= 8
		left, right = verbatim(sketchValue(s.Top.First, short)), func(lterm.Term) lterm.Term { return hole }
	}
	var frame lterm.Term
	switch t := s.Top.Term.(type) {
	case *lterm.App:
		frame = &lterm.App{Fun: left, Arg: right(t.Arg)}
	case *lterm.Pair:
		frame = &lterm.Pair{First: left, Second: right(t.Second)}
	case *lterm.Let:
		frame = &lterm.Let{Name: t.Name, Value: hole, Body: t.Body}
	case *lterm.If:
		frame = &lterm.If{Cond: hole, Then: t.Then, Else: t.Else}
	case *lterm.Fix:
		frame = &lterm.Fix{Name: t.Name, Body: hole}
	}
	return sketch(frame, env, n)
}

// sketch writes the start of t, in a time that does not depend on its size.
func sketch(t lterm.Term, env *reducer.Env, n inspect.Notation) string {
	s := &sketcher{Notation: n, env: env, room: n.Width}
	return n.Clip(lterm.Line(s.prune(t, 0), lterm.LineOptions{ASCII: n.ASCII}))
}

type sketcher struct {
	inspect.Notation
	env  *reducer.Env
	room int // for so many more nodes
}

// prune copies as much of t as there is room for, under so many binders. It names the variables
// of the environment, and the denotations of phrases.
func (s *sketcher) prune(t lterm.Term, binders int) lterm.Term {
	if s.room--; s.room < 0 {
		return verbatim(s.Ellipsis())
	}
	switch t := t.(type) {
	case lterm.Var:
		if t.Index >= binders {
			return verbatim(s.name(s.env.Name(t.Index - binders)))
		}
	case *lterm.Lam:
		if t.Part != nil {
			return verbatim(s.denotation(t.Part))
		}
		return &lterm.Lam{Name: t.Name, Body: s.prune(t.Body, binders+1)}
	case *lterm.App:
		return &lterm.App{Fun: s.prune(t.Fun, binders), Arg: s.prune(t.Arg, binders)}
	case *lterm.Fix:
		return &lterm.Fix{Name: t.Name, Body: s.prune(t.Body, binders+1)}
	case *lterm.Let:
		return &lterm.Let{Name: t.Name, Value: s.prune(t.Value, binders), Body: s.prune(t.Body, binders+1)}
	case *lterm.If:
		return &lterm.If{Cond: s.prune(t.Cond, binders), Then: s.prune(t.Then, binders), Else: s.prune(t.Else, binders)}
	case *lterm.Pair:
		return &lterm.Pair{First: s.prune(t.First, binders), Second: s.prune(t.Second, binders)}
	case *lterm.Int:
		return verbatim(s.Datum(t.Value))
	case lterm.Str:
		return verbatim(s.Datum(t))
	}
	return t
}

func (s *sketcher) name(name string) string {
	if s.ASCII {
		return notation.Latin(name)
	}
	return name
}

func (s *sketcher) denotation(part *lterm.Part) string {
	const width = 20
	text := excerpt(part, s.Notation, width)
	if s.ASCII {
		return part.Function + "[[" + text + "]]"
	}
	return part.Function + "⟦" + text + "⟧"
}
