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
	Changes
	bound                     []string // by the declared forms around this point, at types that are not known
	globals, locals, routines pascalScope
	types                     map[*tree.Node]pascalType // the names of one binding share their type's node
	found                     source.Diagnostics
}

func checkPascal(root *tree.Node, changes Changes) source.Diagnostics {
	c := &pascalChecker{Changes: changes, types: map[*tree.Node]pascalType{}}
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

func (c *pascalChecker) lookup(name string) *pascalEntry {
	if slices.Contains(c.bound, name) {
		return &pascalEntry{}
	}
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
	} else if strings.EqualFold(name.Text, "nil") {
		d.Hint = "nil has no name: it is the value of an array variable that was never assigned"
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
