package check

import (
	"fmt"
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/grammar/tree"
)

// A pascalType is a base under some number of "array of". The zero type is that of a
// mistake already reported, and agrees with every other.
type pascalType struct {
	base  string
	depth int
}

func pascalInteger() pascalType { return pascalType{base: "integer"} }
func pascalBoolean() pascalType { return pascalType{base: "boolean"} }

func (t pascalType) String() string {
	if t.depth > 4 {
		return fmt.Sprintf("`array of … %s` (%d deep)", t.base, t.depth)
	}
	return "`" + strings.Repeat("array of ", t.depth) + t.base + "`"
}

// A pascalEntry is what a name is declared to be: a variable, or a routine.
type pascalEntry struct {
	pos     source.Pos // none for a predefined routine
	typ     pascalType // of a variable or of a function's result; zero for a procedure
	formals []pascalType
}

// A pascalScope is one set of names that must all differ.
type pascalScope struct {
	entries map[string]*pascalEntry
	names   []string
}

// A pascalChecker types a program. Types are part of the language, so it heeds no change to the equations.
type pascalChecker struct {
	globals, locals, routines pascalScope
	types                     map[*tree.Node]pascalType // the names of one binding share their type's node
	found                     source.Diagnostics
}

func checkPascal(root *tree.Node) source.Diagnostics {
	c := &pascalChecker{types: map[*tree.Node]pascalType{}}
	c.variables(&c.globals, root.Parts[0])
	routines := root.Parts[1].Members()
	for _, r := range routines {
		c.declare(&c.routines, "the routine ", r.Parts[0], c.signature(r))
	}
	for _, r := range routines {
		if result := c.signature(r).typ; result.base != "" {
			c.declare(&c.locals, "", r.Parts[0], &pascalEntry{typ: result})
		}
		last := len(r.Parts) - 1
		c.variables(&c.locals, r.Parts[1])
		c.variables(&c.locals, r.Parts[last-1])
		c.statement(r.Parts[last])
		c.locals = pascalScope{}
	}
	c.statement(root.Parts[2])
	return c.found
}

// refuse reports a mistake at the start of a node.
func (c *pascalChecker) refuse(n *tree.Node, format string, args ...any) *source.Diagnostic {
	d := &source.Diagnostic{Pos: source.Pos{File: n.Pos.File, Offset: n.Start}, Message: fmt.Sprintf(format, args...)}
	c.found = append(c.found, d)
	return d
}

func (e *pascalEntry) note(message string) []source.Note {
	if e.pos.File == nil {
		return nil
	}
	return []source.Note{{Pos: e.pos, Message: message}}
}

func (c *pascalChecker) declare(s *pascalScope, noun string, name *tree.Node, entry *pascalEntry) {
	if first := s.entries[name.Text]; first != nil {
		c.refuse(name, "%s%s is declared twice", noun, source.Quote(name.Text)).Notes = first.note("the first is here")
		return
	}
	if s.entries == nil {
		s.entries = map[string]*pascalEntry{}
	}
	entry.pos = name.Pos
	s.entries[name.Text], s.names = entry, append(s.names, name.Text)
}

func (c *pascalChecker) variables(s *pascalScope, declarations *tree.Node) {
	for _, d := range declarations.Members() {
		c.declare(s, "the variable ", d.Parts[0], &pascalEntry{typ: c.typeNamed(d.Parts[1])})
	}
}

func (c *pascalChecker) signature(routine *tree.Node) *pascalEntry {
	entry := &pascalEntry{}
	for _, formal := range routine.Parts[1].Members() {
		entry.formals = append(entry.formals, c.typeNamed(formal.Parts[1]))
	}
	if routine.Form.Items[0].Word == "function" {
		entry.typ = c.typeNamed(routine.Parts[2])
	}
	return entry
}

func (c *pascalChecker) typeNamed(n *tree.Node) pascalType {
	if len(n.Parts) == 0 {
		return pascalType{base: n.Form.Items[0].Word}
	}
	t, known := c.types[n]
	if !known {
		t = c.typeNamed(n.Parts[0])
		t.depth++
		c.types[n] = t
	}
	return t
}

func (c *pascalChecker) statement(n *tree.Node) {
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

func (c *pascalChecker) lookup(name string) *pascalEntry {
	if entry := c.locals.entries[name]; entry != nil {
		return entry
	}
	return c.globals.entries[name]
}

func (c *pascalChecker) variable(name *tree.Node) pascalType {
	if entry := c.lookup(name.Text); entry != nil {
		return entry.typ
	}
	d := c.refuse(name, "the variable %s is not declared", source.Quote(name.Text))
	if c.routine(name.Text) != nil {
		d.Hint = source.Quote(name.Text) + " is a routine, and a call has parentheses"
	} else if len(c.found) <= hinted {
		d.Hint = source.Suggest(name.Text, slices.Concat(c.locals.names, c.globals.names, []string{"true", "false"}))
	}
	return pascalType{}
}

func (c *pascalChecker) routine(name string) *pascalEntry {
	if entry := c.routines.entries[name]; entry != nil {
		return entry
	}
	switch strings.ToLower(name) {
	case "write", "writeln":
		return &pascalEntry{formals: []pascalType{pascalInteger()}}
	case "readln":
		return &pascalEntry{typ: pascalInteger()}
	}
	return nil
}

// call checks the arguments of a call, and gives the routine if there is one.
func (c *pascalChecker) call(name, arguments *tree.Node) *pascalEntry {
	callee, values, quoted := c.routine(name.Text), arguments.Members(), source.Quote(name.Text)
	formals := make([]pascalType, len(values))
	switch {
	case callee == nil:
		d := c.refuse(name, "the routine %s is not declared", quoted)
		if c.lookup(name.Text) != nil {
			d.Hint = quoted + " is a variable; an array is indexed with `[` and `]`"
		} else if len(c.found) <= hinted {
			d.Hint = source.Suggest(name.Text, slices.Concat(c.routines.names, []string{"write", "writeln", "readln"}))
		}
	case len(callee.formals) != len(values):
		c.refuse(name, "wrong number of arguments: %s takes %d, and has %d", quoted, len(callee.formals), len(values)).Notes =
			callee.note("it is declared here")
	default:
		formals = callee.formals
	}
	for i, value := range values {
		c.expect(value, formals[i], fmt.Sprintf("argument %d of %s", i+1, quoted))
	}
	return callee
}
