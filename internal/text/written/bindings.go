package written

import (
	"slices"

	"lsem/internal/text/notation"
)

// rightSide reads a term with its `where`.
func (r *reader) rightSide() *Expr {
	start := r.Start
	e := r.term()
	// A `where` to the left of the bindings that are being read belongs to what they are part of.
	for r.goesOn() && r.atWhere() && r.indentation() >= 0 {
		opener, hidesIf := r.Token, r.hidesIf
		r.Next()
		r.enter()
		bindings := r.bindings(opener, r.pending)
		r.nesting--
		e, r.hidesIf = r.node(Let, start, append(bindings, e)...), hidesIf
	}
	return e
}

func (r *reader) atWhere() bool { return r.isWord("where") && !r.plain["where"] }

// let reads a whole row of `let … in let … in`, which is not nesting.
func (r *reader) let() *Expr {
	hidesIf := r.hidesIf
	var row []*Expr
	for r.Is("let") {
		opener := r.Token
		r.Next()
		bindings := r.bindings(opener, true)
		r.expect("in", opener)
		row = append(row, r.node(Let, opener.Start, bindings...))
	}
	e := r.term()
	for _, let := range slices.Backward(row) {
		let.Parts, let.End = append(let.Parts, e), r.Before
		e = let
	}
	r.hidesIf = hidesIf
	return e
}

// bindings reads those of a let or a where. A `;` parts them, or a line end if they are aligned.
// Under prefix notation `y = v` may be three arguments, so there a let needs its `;`.
func (r *reader) bindings(opener notation.Token, pending bool) (row []*Expr) {
	outer := r.context
	r.context = context{pending: pending}
	if r.Infix || !opener.Is("let") {
		r.first = r.Pos()
	}
	for more := true; more; more = r.skip(";") && !r.Is("in") || r.goesOn() && r.atNextBinding() {
		row = append(row, r.binding(opener))
	}
	r.context = outer
	return row
}

// indentation compares the column of a token that starts its line with that of the first binding. Any other token is further right.
func (r *reader) indentation() int {
	if !r.first.IsValid() || !r.startsLine() {
		return 1
	}
	return r.Pos().Column() - r.first.Column()
}

func (r *reader) atNextBinding() bool {
	if r.indentation() != 0 {
		return false
	}
	ahead := r.Scanner
	return len(parameterRow(&ahead, true)) > 0 && ahead.Is("=")
}

func (r *reader) binding(opener notation.Token) *Expr {
	start, kind := r.Start, Binding
	left := r.parameter()
	var parameters []*Expr
	for left.Kind == Name && r.startsParameter() {
		kind, parameters = Function, append(parameters, r.parameter())
	}
	r.refuseConstant()
	r.expect("=", opener)
	r.hidesIf = r.hidesIf || kind == Function && bindsIf(left)
	value := r.abstract(parameters, r.rightSide)
	r.hidesIf = r.hidesIf || bindsIf(left)
	return r.node(kind, start, left, value)
}
