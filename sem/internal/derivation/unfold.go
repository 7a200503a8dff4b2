package derivation

import (
	"strings"

	"lsem/grammar"
	"lsem/internal/text/written"
)

// unfold replaces a phrase and its arguments by the right side of its equation, which it names.
// Sugar is removed first, in a step of its own.
func (d *deriver) unfold(redex *term) (left string, of Phrase) {
	head, args := redex.spine()
	of = *head.phrase
	if expansion, pattern := d.Desugar(of, head.shown); expansion != nil {
		head.shown, head.text = expansion, d.bracket(of.Function, grammar.Line(d.prune(expansion, phraseWidth)))
		return d.leftSide("", pattern), of
	}
	equation := d.Equation(of)
	right := (&instance{deriver: d, of: of, variables: map[*written.Expr]*term{}}).term(equation.Right)

	var bindings []*term
	for ; right.kind == lambda && len(args) > 0; right, args = right.body(), args[1:] {
		parameter, arg := right.parts[0], args[0]
		if !arg.isFunction() || parameter.kind != use {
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
	*redex = *right
	return d.leftSide(of.Function, equation.Pattern), of
}

func (d *deriver) leftSide(function, pattern string) string {
	return d.bracket(function, strings.Join(strings.Fields(pattern), " "))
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
	return &term{kind: phrase, phrase: &p, shown: p.Node, text: d.bracket(p.Function, grammar.Line(d.prune(p.Node, width)))}
}
