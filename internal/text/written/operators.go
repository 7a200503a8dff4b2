package written

import (
	"strings"

	"lsem/internal/text/notation"
)

// The levels of precedence. The higher binds tighter.
const (
	disjunction = iota + 1
	conjunction
	comparison
	consing
	composition
	sum
	product

	TightestLevel = product
)

// An operator stands between its operands. All but ∘ and :: need `notation infix` for that.
type operator struct {
	level int
	kind  Kind
}

var operators = map[string]operator{
	"∨": {disjunction, Or}, "∧": {conjunction, And},
	"=": {comparison, Apply}, "<>": {comparison, Apply}, "<": {comparison, Apply},
	"<=": {comparison, Apply}, ">": {comparison, Apply}, ">=": {comparison, Apply},
	"::": {consing, Cons}, "∘": {composition, Compose},
	"+": {sum, Apply}, "-": {sum, Apply}, "*": {product, Apply}, "/": {product, Apply}, "%": {product, Apply},
}

// Level is that of an infix operator, from 1 to TightestLevel.
func Level(sign string) int { return operators[sign].level }

// GroupsRight reports whether an infix operator does. The comparisons do not group, and the others group to the left.
func GroupsRight(sign string) bool { return operators[sign].kind != Apply }

const infixHint = "add the clause `notation infix` above"

// operator gives the infix operator on which the reader stands, or one of level 0.
func (r *reader) operator() operator {
	if r.Kind != notation.Mark && (r.Kind != notation.Operator || !r.Infix) || !r.goesOn() {
		return operator{}
	}
	op := operators[r.Text]
	if !r.Infix && (op.kind == And || op.kind == Or) {
		r.refuse(r.spelt(r.Token)+" is an infix operator, and the notation here is prefix", infixHint)
	}
	return op
}

func (r *reader) term() *Expr {
	r.enter()
	start := r.Start
	e := r.termFrom(start, r.signed())
	r.nesting--
	return e
}

// termFrom reads the rest of a term whose first application has been read.
func (r *reader) termFrom(start int, first *Expr) *Expr {
	e := r.operations(start, first, disjunction)
	if !r.Is("->") || !r.goesOn() {
		return e
	}
	arrow := r.Token
	r.Next()
	then := r.enclosed()
	if !r.skip(",") {
		r.missing("`,`", arrow, "a conditional is written b → t, u; the arms of a case are parted by `|`")
	}
	otherwise := r.term()
	e = r.node(If, start, e, then, otherwise)
	e.Text = arrow.Text
	return e
}

// operations reads, by precedence climbing, the operators from a level up that follow an operand.
func (r *reader) operations(start int, left *Expr, least int) *Expr {
	for op := r.operator(); op.level >= least; op = r.operator() {
		sign := r.leaf(Operator)
		tighter := op.level + 1
		if GroupsRight(sign.Text) {
			tighter = op.level
		}
		r.enter()
		from := r.Start
		right := r.operations(from, r.signed(), tighter)
		r.nesting--
		if op.kind == Apply {
			left = r.node(Apply, start, sign, left, right)
		} else {
			left = r.node(op.kind, start, left, right)
		}
		if op.level == comparison && r.operator().level == comparison {
			r.refuse("comparisons do not group", "write a < b ∧ b < c, or add parentheses")
		}
	}
	return left
}

// signed reads an application, with any - before it.
func (r *reader) signed() *Expr {
	start := r.Start
	if !r.Infix || !r.skip("-") {
		return r.applied(start, r.operands())
	}
	r.enter()
	e := r.signed()
	r.nesting--
	if e.Kind == Integer && !strings.HasPrefix(e.Text, "-") {
		return &Expr{Kind: Integer, Text: "-" + e.Text, Start: start, End: r.Before}
	}
	return r.node(Negate, start, e)
}

func (r *reader) applied(start int, row []*Expr) *Expr {
	if len(row) == 1 {
		return row[0]
	}
	return r.node(Apply, start, row...)
}

// operands reads a function and its arguments.
func (r *reader) operands() []*Expr {
	row := []*Expr{r.operand()}
	for r.goesOn() && r.startsArgument() {
		row = append(row, r.operand())
	}
	return row
}

func (r *reader) startsArgument() bool {
	return r.startsOperand() && !r.atWhere() && !(r.subject && r.isWord("of")) && !r.atNextBinding()
}

func (r *reader) startsOperand() bool {
	switch r.Kind {
	case notation.Mark:
		return r.Is("(") || r.Is("λ") || r.Is("!") || r.Is("let") || r.Is("[") || r.Is("⊥")
	case notation.Operator:
		return !r.Infix
	}
	return r.Kind != notation.End
}

// section reads the operator of (+), if one stands alone in the parentheses.
func (r *reader) section() *Expr {
	op := operators[r.Text]
	if op.level == 0 || !r.Is(r.Text) || !r.Peek().Is(")") {
		return nil
	}
	sign := r.leaf(Operator)
	if op.kind == Apply {
		return sign
	}
	name := func(text string) *Expr { return &Expr{Kind: Name, Text: text, Start: sign.Start, End: sign.End} }
	return r.node(Lambda, sign.Start, name("a"), name("b"), r.node(op.kind, sign.Start, name("a"), name("b")))
}
