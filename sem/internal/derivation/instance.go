package derivation

import (
	"slices"

	"lsem/internal/text/notation"
	"lsem/internal/text/written"
	"lsem/lterm"
)

// An instance is the right side of an equation, being copied for one phrase with fresh variables.
// It keeps the abbreviations that the author wrote, but for `where`, which cannot stand in a larger term.
type instance struct {
	*deriver
	of        Phrase
	variables map[*written.Expr]*term // what stands for each binder's name
}

var infixSigns = map[written.Kind]string{written.Cons: "::", written.Compose: "∘", written.And: "∧", written.Or: "∨"}

func (in *instance) term(e *written.Expr) *term { return in.copy(e, in.term) }

// pattern makes a variable for each name.
func (in *instance) pattern(e *written.Expr) *term {
	if e.Kind != written.Name {
		return in.copy(e, in.pattern)
	}
	in.variables[e] = (&variable{hint: e.Text}).use()
	return in.variables[e].copy()
}

func (in *instance) parameter(e *written.Expr) *term {
	if e.Kind == written.Unit {
		return (&variable{hint: "_"}).use()
	}
	if e.Kind == written.Tuple {
		return in.copy(e, in.parameter)
	}
	return in.pattern(e)
}

// copy takes the forms that terms and patterns share with the given function for their parts.
func (in *instance) copy(e *written.Expr, part func(*written.Expr) *term) *term {
	parts := func(k kind, text string) *term {
		t := &term{kind: k, text: text}
		for _, e := range e.Parts {
			t.parts = append(t.parts, part(e))
		}
		return t
	}
	switch e.Kind {
	case written.Name:
		return in.name(e)
	case written.Integer:
		return in.closed(lterm.Expand(nil, e))
	case written.String:
		return in.closed(lterm.Str(e.Text))
	case written.Unit:
		return &term{text: "()"}
	case written.Constant:
		return &term{text: in.Spell(e.Text)}
	case written.Injection:
		return apply(&term{text: in.Spell(e.Text)}, part(e.Last()))
	case written.Operator:
		return &term{kind: operator, text: e.Text}
	case written.Bottom:
		return &term{kind: bottom}
	case written.Tuple:
		return pairs(parts(pair, "").parts)
	case written.List:
		if len(e.Parts) == 0 {
			return &term{text: "[]"}
		}
		return parts(list, "")
	case written.Apply:
		t := parts(application, "")
		return apply(t.parts[0], t.parts[1:]...)
	case written.Negate:
		return parts(negation, "")
	case written.Update:
		return parts(update, "")
	case written.If:
		return parts(conditional, e.Text)
	case written.Lambda, written.Fix, written.Let, written.Case:
		return in.binder(e)
	}
	t := parts(infix, infixSigns[e.Kind])
	if e.Kind == written.Compose && in.ASCII && !in.Infix { // then ∘ has no spelling
		x := &variable{hint: "x"}
		return node(lambda, x.use(), apply(t.parts[0], apply(t.body(), x.use())))
	}
	return t
}

func pairs(components []*term) *term {
	t := components[len(components)-1]
	for _, first := range slices.Backward(components[:len(components)-1]) {
		t = node(pair, first, t)
	}
	return t
}

func (in *instance) name(e *written.Expr) *term {
	if e.Binder == nil {
		closed, part := in.Meaning(in.of, e)
		if closed == nil {
			return in.part(part)
		}
		return in.closed(closed)
	}
	t := in.variables[e.Binder].clone()
	if t.kind == use && t.variable.hint == "_" {
		t.variable.hint = "x"
	}
	return t
}

// closed writes what a free name stands for: a definition, a primitive, a token or a list of tokens.
func (in *instance) closed(t lterm.Term) *term {
	switch t := t.(type) {
	case *lterm.App:
		return apply(in.closed(t.Fun), in.closed(t.Arg))
	case *lterm.Pair:
		return node(pair, in.closed(t.First), in.closed(t.Second))
	case *lterm.Def:
		if t.Name == "here" {
			return in.place(t)
		}
		if !in.Defines(in.Spell(t.Name)) { // it only shares the rest of a list
			return in.closed(t.Term)
		}
		return &term{text: in.Spell(t.Name)}
	case lterm.Prim:
		if notation.LeadingName(t.String()) == "" {
			return &term{kind: operator, text: t.String()}
		}
	}
	return &term{text: lterm.Line(t, lterm.LineOptions{ASCII: in.ASCII})}
}

func (in *instance) binder(e *written.Expr) *term {
	switch e.Kind {
	case written.Fix:
		self := in.pattern(e.Parts[0])
		self.variable.unready = e.Last().Kind != written.Lambda && e.Last().Kind != written.Compose
		return node(fixedPoint, self, in.term(e.Last()))
	case written.Case:
		t := node(cases, in.term(e.Parts[0]))
		for parts := range slices.Chunk(e.Parts[1:], 2) {
			t.parts = append(t.parts, node(arm, in.pattern(parts[0]), in.term(parts[1])))
		}
		return t
	}
	var around []*term // each awaits its body
	if e.Kind == written.Lambda {
		for _, parameter := range e.Leading() {
			around = append(around, node(lambda, in.parameter(parameter)))
		}
	} else {
		for _, group := range written.Groups(e.Leading(), true) {
			around = append(around, in.binding(group))
		}
	}
	t := in.term(e.Last())
	for _, outer := range slices.Backward(around) {
		t = node(outer.kind, append(outer.parts, t)...)
	}
	return t
}

// binding gives the let for a group, without its body.
func (in *instance) binding(group []*written.Expr) *term {
	if len(group) > 1 {
		return in.mutual(group)
	}
	b, name := group[0], group[0].Parts[0]
	if b.Kind == written.Binding {
		value := in.term(b.Last())
		return node(let, in.parameter(name), value)
	}
	self := in.pattern(name)
	value, left := in.term(b.Last()), in.pattern(name)
	left.variable.clausal = true
	if len(value.usesOf(self.variable)) > 0 {
		self.variable.outer, value = left.variable, node(fixedPoint, self, value)
	}
	return node(let, left, value)
}

// mutual binds functions that call each other to a tuple that is its own fixed point.
func (in *instance) mutual(group []*written.Expr) *term {
	whole := &variable{hint: "group", unready: true}
	rest := whole.use()
	for _, function := range group {
		if in.variables[function.Parts[0]] = rest; function != group[len(group)-1] {
			in.variables[function.Parts[0]], rest = apply(in.closed(lterm.Fst), rest), apply(in.closed(lterm.Snd), rest)
		}
	}
	var names, values []*term
	for _, function := range group {
		values = append(values, in.term(function.Last()))
	}
	for _, function := range group {
		names = append(names, in.pattern(function.Parts[0]))
	}
	return node(let, pairs(names), node(fixedPoint, whole.use(), pairs(values)))
}

// part gives what stands for the denotation of a part: its phrase, or a name if it is needed twice.
func (in *instance) part(p Phrase) *term {
	equation := in.Equation(p)
	if in.Uses(p) == 1 || equation.Parts == 0 {
		return in.phrase(p, phraseWidth)
	}
	// One that is not yet a value is delayed, to be evaluated where and as often as the equations say.
	isValue := equation.Right.Kind == written.Lambda || equation.Right.Kind == written.Compose
	if in.shared[p] == nil {
		value := in.phrase(p, phraseWidth)
		if !isValue {
			value = node(lambda, (&variable{hint: "_"}).use(), value)
		}
		in.shared[p] = in.nameClosed(in.Spell(p.Function), value, in.size(p.Node))
	}
	name := in.shared[p].name.copy()
	if !isValue {
		return apply(name, &term{text: "()"})
	}
	return name
}

// place gives the name of an address that belongs to a place in the program.
func (in *instance) place(def *lterm.Def) *term {
	if in.places[def] == nil {
		in.places[def] = in.nameClosed(def.Name, in.closed(def.Term), 0)
	}
	return in.places[def].name.copy()
}
