package written

import (
	"slices"

	"lsem/internal/text/notation"
)

func (r *reader) operand() *Expr {
	opener := r.Token
	switch {
	case r.Kind == notation.Operator && r.Infix:
		r.refuse(r.spelt(opener)+" has no left operand: after `notation infix`, an operator stands between its operands",
			"for the operator as a value, write ("+r.Text+"); for prefix operators, add the clause `notation prefix` above")
	case !r.startsOperand() || r.Kind == notation.Invalid:
		r.expected("a term", "")
	case r.Is("λ"), r.atFun():
		return r.lambda()
	case r.Is("!"):
		r.Next()
		name := r.name()
		r.expect(".", opener)
		body := r.under([]*Expr{name}, r.term)
		return r.node(Fix, opener.Start, name, body)
	case r.Is("let"):
		return r.let()
	case r.isWord("if") && !r.hidesIf:
		return r.conditional()
	case r.isWord("case") && !r.plain["case"]:
		return r.cases()
	}
	e := r.atom()
	for r.Is("[") && r.Start == r.Before {
		e = r.update(opener.Start, e)
	}
	return e
}

func (r *reader) atom() *Expr {
	switch r.Kind {
	case notation.Integer:
		return r.leaf(Integer)
	case notation.String:
		return r.leaf(String)
	case notation.Operator:
		return r.leaf(Operator)
	case notation.Name:
		return r.leaf(Name)
	case notation.Denotation:
		return r.denotation()
	}
	switch opener := r.Token; r.Text {
	case "⊥":
		return r.leaf(Bottom)
	case "[":
		return r.list(r.enclosed)
	default:
		r.Next()
		if e := r.section(); e != nil {
			r.Next()
			e.Enclosed = true
			return e
		}
		return r.tuple(opener, func() *Expr { return r.within(context{pending: true}, r.rightSide) })
	}
}

func (r *reader) denotation() *Expr {
	text, hint := r.File.Text[r.Start:r.End], ""
	if text[len(text)-1] == ']' && !r.denotations || text[0] == '[' {
		hint = "`[[` always opens a phrase: start a list of lists with `[ [`"
	}
	switch {
	case !r.denotations:
		r.refuse("semantic brackets belong in the equations of a .sem file", hint)
	case r.Text == "" && hint != "":
		r.refuse("these brackets follow no semantic function", "name the function first, as in E[[E1]]; "+hint)
	case r.Text == "":
		r.refuse("these brackets follow no semantic function", "name the function first, as in E⟦E1⟧")
	}
	e := r.leaf(Name)
	e.Text = text
	return e
}

// items reads what stands between commas, up to a closing bracket.
func (r *reader) items(opener notation.Token, closer string, item func() *Expr) (row []*Expr) {
	if r.skip(closer) {
		return nil
	}
	for more := true; more; more = r.skip(",") {
		row = append(row, item())
	}
	r.expect(closer, opener)
	return row
}

// tuple reads the rest of (), (t) or (t, u, …).
func (r *reader) tuple(opener notation.Token, component func() *Expr) *Expr {
	switch row := r.items(opener, ")", component); len(row) {
	case 0:
		return r.node(Unit, opener.Start)
	case 1:
		row[0].Enclosed = true
		return row[0]
	default:
		return r.node(Tuple, opener.Start, row...)
	}
}

func (r *reader) list(element func() *Expr) *Expr {
	opener := r.Token
	r.Next()
	elements := r.items(opener, "]", element)
	return r.node(List, opener.Start, elements...)
}

// update reads the [x ↦ v, …] that follows a function.
func (r *reader) update(start int, function *Expr) *Expr {
	const usage = "an update is written s[x ↦ v], or s[x |-> v]; a list that is an argument needs a space before it, and semantic brackets are doubled"
	opener, parts := r.Token, []*Expr{function}
	if r.Next(); r.Is("]") {
		r.expected("a point to update", usage)
	}
	for more := true; more; more = r.skip(",") {
		r.refuseArrow(usage)
		if parts = append(parts, r.enclosed()); !r.skip("↦") {
			r.missing("`↦`", opener, usage)
		}
		parts = append(parts, r.enclosed())
	}
	r.expect("]", opener)
	return r.node(Update, start, parts...)
}

// refuseArrow catches s[x → v] before it is taken for the start of a conditional.
func (r *reader) refuseArrow(usage string) {
	ahead := r.Scanner
	if ahead.Next(); !ahead.Is("->") {
		return
	}
	arrow := ahead
	for !ahead.Is("]") && !ahead.Is("↦") && ahead.Kind != notation.End && ahead.Kind != notation.Invalid {
		ahead.Next()
	}
	if ahead.Is("]") {
		r.Scanner = arrow
		r.expected("`↦`", usage)
	}
}

// atFun reports whether the reader stands on the `fun x ->` of ML.
func (r *reader) atFun() bool {
	if !r.isWord("fun") || r.plain["fun"] {
		return false
	}
	ahead := r.Scanner
	ahead.Next()
	return len(parameterRow(&ahead, false)) > 0 && ahead.Is("->")
}

func (r *reader) lambda() *Expr {
	opener := r.Token
	r.Next()
	parameters := []*Expr{r.parameter()}
	for r.startsParameter() {
		parameters = append(parameters, r.parameter())
	}
	if !r.skip("->") {
		r.expect(".", opener)
	}
	e := r.abstract(parameters, r.term)
	e.Start = opener.Start
	return e
}

// abstract reads the body of a function of the parameters, if there are any.
func (r *reader) abstract(parameters []*Expr, read func() *Expr) *Expr {
	body := r.under(parameters, read)
	if len(parameters) == 0 {
		return body
	}
	return r.node(Lambda, parameters[0].Start, append(slices.Clip(parameters), body)...)
}

// under reads something in the scope of patterns.
func (r *reader) under(patterns []*Expr, read func() *Expr) *Expr {
	outer := r.hidesIf
	r.hidesIf = outer || slices.ContainsFunc(patterns, bindsIf)
	e := read()
	r.hidesIf = outer
	return e
}

func bindsIf(pattern *Expr) bool {
	return pattern.Kind == Name && pattern.Text == "if" || slices.ContainsFunc(pattern.Parts, bindsIf)
}

// conditional reads if c then t else u, or just if c t u.
func (r *reader) conditional() *Expr {
	opener, outer := r.Token, r.context
	r.Next()
	r.enter()
	start := r.Start
	var first *Expr
	if r.Infix && r.Is("-") {
		first = r.signed()
	} else {
		row := []*Expr{r.operand()}
		for (r.goesOn() || len(row) != 3) && r.startsArgument() {
			row = append(row, r.operand())
		}
		if len(row) == 3 && !r.Is("then") && !r.Is("else") && !r.Is("->") && r.operator().level == 0 {
			r.nesting--
			return r.node(If, opener.Start, row...)
		}
		first = r.applied(start, row)
	}
	r.context = context{pending: true}
	condition := r.termFrom(start, first)
	r.context = outer
	r.nesting--
	r.expect("then", opener)
	then := r.enclosed()
	r.expect("else", opener)
	otherwise := r.term()
	return r.node(If, opener.Start, condition, then, otherwise)
}
