package derivation

import (
	"strings"

	"lsem/grammar"
	"lsem/internal/text/notation"
	"lsem/lterm"
)

// unfold replaces a phrase and its arguments by the right side of its equation, which it names.
func (d *deriver) unfold(redex *term) string {
	head, args := redex.spine()
	equation := d.Equation(*head.phrase)
	right := (&instance{deriver: d, of: *head.phrase}).term(equation.Right)

	var bindings []*term
	for ; right.kind == lambda && len(args) > 0; right, args = right.body(), args[1:] {
		parameter, arg := right.parts[0], args[0]
		if !arg.isFunction() {
			bindings = append(bindings, parameter, arg) // tidy substitutes those that are atoms
			continue
		}
		uses := right.body().usesOf(parameter.variable)
		if len(uses) > 1 || len(uses) == 1 && d.sourceWidth(arg) > argumentWidth {
			arg = d.nameFunction(parameter.variable.hint, arg)
		}
		for _, place := range uses {
			*place = *arg
		}
	}
	right = apply(right, args...)
	for i := len(bindings) - 2; i >= 0; i -= 2 {
		right = node(let, bindings[i], bindings[i+1], right)
	}
	name := d.bracket(head.phrase.Function, strings.Join(strings.Fields(equation.Pattern), " "))
	*redex = *right
	return name
}

func (t *term) usesOf(v *variable) (uses []*term) {
	t.walk(func(t *term) {
		if t.variable == v {
			uses = append(uses, t)
		}
	})
	return uses
}

func (d *deriver) phrase(p Phrase, width int) *term {
	return &term{kind: phrase, phrase: &p, text: d.bracket(p.Function, grammar.Line(d.prune(p.Node, width)))}
}

// An instance is the right side of an equation, being copied for one phrase with fresh variables.
type instance struct {
	*deriver
	of    Phrase
	bound []*variable // the innermost last
}

func (in *instance) term(t lterm.Term) *term {
	defer func(level int) { in.bound = in.bound[:level] }(len(in.bound))
	switch t := t.(type) {
	case lterm.Var:
		v := in.bound[len(in.bound)-1-t.Index]
		if v.hint == "_" {
			v.hint = "x"
		}
		return v.use()
	case *lterm.Free:
		closed, part := in.Meaning(in.of, t)
		if closed == nil {
			return in.part(part)
		}
		return in.term(closed)
	case *lterm.Lam:
		return node(lambda, in.bind(t.Name), in.term(t.Body))
	case *lterm.Fix:
		self := in.bind(t.Name)
		_, isFunction := t.Body.(*lterm.Lam)
		self.variable.unready = !isFunction
		return node(fixedPoint, self, in.term(t.Body))
	case *lterm.Let:
		value := in.term(t.Value)
		pattern, body := in.pattern(t)
		return node(let, pattern, value, in.term(body))
	case *lterm.App:
		return apply(in.term(t.Fun), in.term(t.Arg))
	case *lterm.If:
		return node(conditional, in.term(t.Cond), in.term(t.Then), in.term(t.Else))
	case *lterm.Pair:
		return node(pair, in.term(t.First), in.term(t.Second))
	case *lterm.Def:
		if t.Name == "here" {
			return in.place(t)
		}
		return &term{text: in.Spell(t.Name)}
	case lterm.Prim:
		if notation.LeadingName(t.String()) == "" {
			return &term{kind: operator, text: t.String()}
		}
	}
	return &term{text: lterm.Line(t, lterm.LineOptions{ASCII: in.ascii})}
}

func (in *instance) bind(hint string) *term {
	in.bound = append(in.bound, &variable{hint: hint})
	return in.bound[len(in.bound)-1].use()
}

// pattern recovers what a let binds, and gives the let's body. The reader of terms turns a pair of
// patterns into a let with no name, followed by those of its components.
func (in *instance) pattern(t *lterm.Let) (pattern *term, body lterm.Term) {
	pattern = in.bind(t.Name)
	if t.Name != "" {
		return pattern, t.Body
	}
	first, body := in.pattern(t.Body.(*lterm.Let))
	second, body := in.pattern(body.(*lterm.Let))
	return node(pair, first, second), body
}

// part gives what stands for the denotation of a part: its phrase, or a name if it is needed twice.
func (in *instance) part(p Phrase) *term {
	equation := in.Equation(p)
	if in.Uses(p) == 1 || equation.Parts == 0 {
		return in.phrase(p, phraseWidth)
	}
	// One that is not yet a value is delayed, to be evaluated where and as often as the equations say.
	_, isValue := equation.Right.(*lterm.Lam)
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
		in.places[def] = in.nameClosed(def.Name, in.term(def.Term), 0)
	}
	return in.places[def].name.copy()
}
