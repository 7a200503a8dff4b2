package lterm

import (
	"slices"
	"strconv"

	"lsem/internal/text/notation"
	"lsem/internal/text/pretty"
)

// longList is the length from which nested pairs are written as one row, which is not nesting.
const longList = 8

// nameOf gives the name under which a definition or a part has been printed, or nil.
func (p *printer) nameOf(t Term) *pretty.Name {
	if part := partOf(t); part != nil {
		return p.named[part]
	}
	if def, ok := t.(*Def); ok {
		return p.named[def]
	}
	return nil
}

// term writes t where it may reach as far right as it can.
func (p *printer) term(t Term) {
	if name := p.nameOf(t); name != nil {
		p.Use(name)
		return
	}
	switch t := t.(type) {
	case Var:
		p.Use(p.bound[len(p.bound)-1-t.Index])
	case *Free:
		p.global(t.Name)
	case *Def:
		if p.ASCII {
			p.global(notation.Latin(t.Name))
		} else {
			p.global(t.Name)
		}
	case Prim:
		if isOperator(t) {
			p.Text("(" + t.String() + ")")
		} else {
			p.global(t.String())
		}
	case *Int:
		p.Text(t.Value.String())
	case Str:
		p.Text(notation.Quote(string(t), p.ASCII))
	case Bool:
		p.global(strconv.FormatBool(bool(t)))
	case Nil:
		p.global("nil")
	case Unit:
		p.Text("()")
	default:
		p.Begin()
		p.compound(t)
		p.End()
	}
}

// compound writes t in the current group.
func (p *printer) compound(t Term) {
	switch t := t.(type) {
	case *Lam, *Fix:
		p.abstraction(t)
	case *App:
		p.application(t)
	case *Let:
		p.let(t)
	case *If:
		p.conditional(t)
	case *Pair:
		p.pair(t)
	}
}

func isOperator(t Term) bool {
	prim, ok := t.(Prim)
	return ok && !notation.StartsName(rune(prim.String()[0]))
}

func spine(t Term) (head Term, args []Term) {
	for app, ok := t.(*App); ok; app, ok = t.(*App) {
		t, args = app.Fun, append(args, app.Arg)
	}
	slices.Reverse(args)
	return t, args
}

// operand writes t where it is a function or an argument.
func (p *printer) operand(t Term) {
	enclose := false
	switch t.(type) {
	case *Lam, *Fix, *Let, *If:
		enclose = p.nameOf(t) == nil
	case *App:
		head, _ := spine(t)
		enclose = !isOperator(head)
	}
	if !enclose {
		p.term(t)
		return
	}
	p.Begin()
	p.Text("(")
	switch t.(type) {
	case *Let, *If: // their later lines align with the first word, inside the parenthesis
		p.term(t)
	default:
		p.compound(t)
	}
	p.Text(")")
	p.End()
}

// application always encloses an operator's, so that no term starts like a definition: name = …
func (p *printer) application(t *App) {
	head, args := spine(t)
	if isOperator(head) {
		p.Text("(" + head.(Prim).String())
	} else {
		p.operand(head)
	}
	for _, arg := range args {
		p.Gap(2)
		p.operand(arg)
	}
	if isOperator(head) {
		p.Text(")")
	}
}

func (p *printer) enter(name *pretty.Name) {
	p.Open(name)
	p.bound = append(p.bound, name)
}

// leave closes the scopes of the binders from the given level on.
func (p *printer) leave(level int) {
	for _, name := range slices.Backward(p.bound[level:]) {
		p.Close(name)
	}
	p.bound = p.bound[:level]
}

func (p *printer) bind(hint string) {
	name := p.newName(hint)
	p.Binder(name)
	p.enter(name)
}

// abstraction writes a run of binders on one line: !f. λx y. body.
func (p *printer) abstraction(t Term) {
	defer p.leave(len(p.bound))
	whole := t
	if lam := partOf(t); lam != nil && t != p.lifting {
		defer p.locate(lam.Part)()
	}
	if fix, ok := t.(*Fix); ok {
		p.Text("!")
		p.bind(fix.Name)
		p.Text(".")
		if t = fix.Body; p.plainLam(t) != nil {
			p.Text(" ")
		}
	}
	if lam := p.plainLam(t); lam != nil {
		if p.ASCII {
			p.Text(`\`)
		} else {
			p.Text("λ")
		}
		p.Begin()
		for p.bind(lam.Name); p.plainLam(lam.Body) != nil; p.bind(lam.Name) {
			p.Gap(0)
			lam = p.plainLam(lam.Body)
		}
		p.Text(".")
		p.End()
		t = lam.Body
	}
	if whole == p.lifting && !p.OneLine {
		p.comment(partOf(whole).Part)
	}
	p.Line(2)
	p.term(t)
}

// plainLam gives t if it is a λ that is to be written out.
func (p *printer) plainLam(t Term) *Lam {
	if lam, ok := t.(*Lam); ok && p.nameOf(lam) == nil {
		return lam
	}
	return nil
}

// binding writes name = value. The binders of a function stay on the name's line.
func (p *printer) binding(name *pretty.Name, value Term) {
	p.Begin()
	p.Binder(name)
	if _, isFix := value.(*Fix); isFix || p.plainLam(value) != nil {
		p.Text(" = ")
		p.abstraction(value)
	} else {
		p.Text(" =")
		p.Line(2)
		p.term(value)
	}
	p.End()
}

func (p *printer) let(t *Let) {
	defer p.leave(len(p.bound))
	p.Begin()
	p.Text("let ")
	for {
		name := p.newName(t.Name)
		p.binding(name, t.Value)
		p.enter(name)
		next, ok := t.Body.(*Let)
		if !ok {
			break
		}
		p.Text(";")
		p.Line(4)
		t = next
	}
	p.Text(" in")
	p.End()
	p.Line(0)
	p.term(t.Body)
}

func (p *printer) conditional(t *If) {
	for {
		p.Begin()
		p.global("if")
		p.Text(" ")
		p.term(t.Cond)
		p.Text(" then")
		p.Line(2)
		p.term(t.Then)
		p.End()
		p.Line(0)
		p.Text("else ")
		next, ok := t.Else.(*If)
		if !ok {
			p.term(t.Else)
			return
		}
		t = next
	}
}

func (p *printer) pair(t *Pair) {
	var row []Term
	var last Term = t
	for pair, ok := t, true; ok; pair, ok = last.(*Pair) {
		row, last = append(row, pair.First), pair.Second
	}
	if len(row) < longList {
		row, last = row[:1], t.Second
	}
	p.Text("(")
	for _, component := range row {
		p.term(component)
		p.Text(",")
		p.Gap(1)
	}
	p.term(last)
	p.Text(")")
}
