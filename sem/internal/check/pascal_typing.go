package check

import (
	"fmt"
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/grammar/tree"
)

// The typing rules of Pseudo-Pascal's statements and expressions.

// declared checks the parts of a form that has no rule, each by itself.
func (c *pascalChecker) declared(n *tree.Node) {
	outer := c.bound
	c.bound = append(c.bound, names(n)...)
	for _, part := range phrases(n) {
		if part.Form.Sort.Metavariables[0] == "S" {
			c.statement(part)
		} else {
			c.expression(part)
		}
	}
	c.bound = outer
}

func (c *pascalChecker) statement(n *tree.Node) {
	if c.isDeclared(n) {
		c.declared(n)
		return
	}
	switch p := n.Parts; n.Form.String() {
	case "begin Ss end":
		for _, s := range p[0].Members() {
			c.statement(s)
		}
	case "x := E":
		c.expect(p[1], c.variable(p[0]), "the value assigned to "+source.Quote(p[0].Text))
	case "E [ E ] := E":
		c.expect(p[2], c.element(p[0], p[1]), "the value assigned to this element")
	case "if E then S else S", "while E do S":
		c.expect(p[0], pascalBoolean(), "the condition of `"+n.Form.Items[0].Word+"`")
		for _, s := range p[1:] {
			c.statement(s)
		}
	case "write ( E )", "writeln ( E )":
		c.expect(p[0], pascalInteger(), "the argument of `"+n.Form.Items[0].Word+"`")
	default:
		if callee := c.call(p[0], p[1]); callee != nil && callee.typ.base != "" {
			c.refuse(n, "%s is a function, and its call is not a statement", source.Quote(p[0].Text)).Hint =
				"assign its result to a variable of type " + callee.typ.String()
		}
	}
}

// expect checks that an expression, which messages call by its role, has a type.
func (c *pascalChecker) expect(n *tree.Node, want pascalType, role string) {
	if got := c.expression(n); got != want && got.base != "" && want.base != "" {
		c.refuse(n, "type mismatch: %s must be %s, but is %s", role, want, got)
	}
}

func (c *pascalChecker) expression(n *tree.Node) pascalType {
	if c.isDeclared(n) {
		c.declared(n)
		return pascalType{}
	}
	switch p := n.Parts; n.Form.String() {
	case "c":
		if p[0].Literal.Kind == tree.Boolean {
			return pascalBoolean()
		}
	case "x":
		return c.variable(p[0])
	case "- E":
		c.expect(p[0], pascalInteger(), "the operand of `-`")
	case "not E":
		c.expect(p[0], pascalBoolean(), "the operand of `not`")
		return pascalBoolean()
	case "E and E", "E or E":
		c.operands(p[0], n.Form.Items[1].Word, p[1], pascalBoolean())
		return pascalBoolean()
	case "E op E":
		if c.operands(p[0], p[1].Text, p[2], pascalInteger()); strings.ContainsAny(p[1].Text, "<=>") {
			return pascalBoolean()
		}
	case "E [ E ]":
		return c.element(p[0], p[1])
	case "new array of T [ E ]":
		c.expect(p[1], pascalInteger(), "the length of an array")
		t := c.typeNamed(p[0])
		return pascalType{t.base, t.depth + 1}
	case "x ( Es )":
		callee := c.call(p[0], p[1])
		if callee == nil {
			return pascalType{}
		}
		if callee.typ.base == "" {
			c.refuse(n, "%s is a procedure, and its call is not an expression", source.Quote(p[0].Text))
		}
		return callee.typ
	}
	return pascalInteger()
}

func (c *pascalChecker) operands(left *tree.Node, op string, right *tree.Node, want pascalType) {
	role := "an operand of `" + op + "`"
	c.expect(left, want, role)
	c.expect(right, want, role)
}

// element gives the type of array[index].
func (c *pascalChecker) element(array, index *tree.Node) pascalType {
	t := c.expression(array)
	c.expect(index, pascalInteger(), "an index")
	if t.depth > 0 {
		return pascalType{t.base, t.depth - 1}
	}
	if t.base != "" {
		c.refuse(array, "type mismatch: only an array can be indexed, but this is %s", t)
	}
	return pascalType{}
}

const pascalReading = "an integer is read as in `x := readln()`"

// call checks the arguments of a call, and gives the routine if there is one.
func (c *pascalChecker) call(name, arguments *tree.Node) *pascalEntry {
	callee, values, quoted := c.routine(name.Text), arguments.Members(), source.Quote(name.Text)
	formals := make([]pascalType, len(values))
	switch {
	case callee == nil:
		d := c.refuse(name, "the routine %s is not declared", quoted)
		if c.lookup(name.Text) != nil {
			d.Hint = quoted + " is a variable; an array is indexed with `[` and `]`"
		} else if strings.EqualFold(name.Text, "read") {
			d.Hint = pascalReading
		} else if len(c.found) <= hinted {
			d.Hint = source.Suggest(name.Text, slices.Concat(c.routines.names, []string{"write", "writeln", "readln"}))
		}
	case len(callee.formals) != len(values):
		d := c.refuse(name, "wrong number of arguments: %s takes %d, and has %d", quoted, len(callee.formals), len(values))
		if d.Notes = callee.note("it is declared here"); d.Notes == nil && strings.EqualFold(name.Text, "readln") {
			d.Hint, callee = pascalReading, nil // readln(x) is one mistake, wherever it stands
		}
	default:
		formals = callee.formals
	}
	for i, value := range values {
		c.expect(value, formals[i], fmt.Sprintf("argument %d of %s", i+1, quoted))
	}
	return callee
}
