package generate

import (
	"slices"
	"strings"
)

// The constructs that a semantics adds are written so that a slip in their equations shows: their
// statements print, jump, and change what their expressions read, and their names hide others.
// Nothing is known of their equations, so these programs only mostly end.

func watchfulProgram(seed uint64, constructs []construct) Program {
	g := newSrc(seed)
	g.names = []string{"a", "b", "c", "f", "g", "n", "x", "y"}
	g.faulty, g.watchful = g.oneIn(8), true
	switch { // the language's own equations may differ too
	case constructs != nil && !g.oneIn(3):
		g.constructs = constructs
		return g.programAround(func() []string {
			return append([]string{g.addedStatement(3), g.addedStatement(2), g.addedStatement(2)}, g.statements(g.IntN(2), 1)...)
		})
	case g.oneIn(2):
		return g.programAround(func() []string { return append(g.statements(2, 0), g.procedureAndCall()) })
	}
	return g.program(2+g.IntN(4), 2+g.IntN(3), 2)
}

// programAround gives some statements two variables, a function and a procedure to work with.
func (g *srcGenerator) programAround(statements func() []string) Program {
	g.scope = []*binding{
		{name: "a", role: variable}, {name: "b", role: variable},
		{name: "f", role: function, params: []kind{integer}, cost: cost{}},
		{name: "g", role: procedure, params: []kind{integer}, cost: cost{}},
	}
	declarations := []string{"Var a;", "Var b;", "Fun f(n) = (+ n a);", "Proc g(n) = b := (+ b n);"}
	lines := []string{"a := " + g.number(0, 2) + ";", "b := " + g.number(2, 4) + ";"}
	if !g.probing && g.oneIn(3) {
		start := len(g.scope)
		inner := append(g.declarations(1+g.IntN(2), 2), g.initialize(start)...)
		lines = append(lines, block(append(inner, statements()...)))
	} else {
		lines = append(lines, statements()...)
	}
	lines = append(lines, "Print((READ));") // which tells how much was read
	var input strings.Builder
	for range 200 {
		input.WriteString(g.number(0, 4) + "\n")
	}
	return Program{Text: strings.Join(append(declarations, block(lines)), "\n") + "\n", Input: input.String()}
}

// procedureAndCall makes sure that a procedure is run, which few are in a small program.
func (g *srcGenerator) procedureAndCall() string {
	p := &binding{name: "p", role: procedure}
	declaration := g.routine(p, 2)
	g.scope = append(g.scope, p)
	return block([]string{declaration, g.invoke(p)})
}

// addedStatement uses one of the added constructs, and seldom one that jumps.
func (g *srcGenerator) addedStatement(depth int) string {
	c := pick(g.dice, g.constructs...)
	for retries := 3; retries > 0 && c.jumps; retries-- {
		c = pick(g.dice, g.constructs...)
	}
	return g.show(pick(g.dice, c.usages...), depth-1)
}

// jump is a Break or an added statement like it, perhaps under a condition or in a procedure.
func (g *srcGenerator) jump() string {
	statement := "Break;"
	if jumps := slices.DeleteFunc(slices.Clone(g.constructs), func(c construct) bool { return !c.jumps }); len(jumps) > 0 && !g.oneIn(3) {
		statement = g.show(pick(g.dice, pick(g.dice, jumps...).usages...), 0)
	}
	switch g.IntN(4) {
	case 0:
		return "If " + g.expression(boolean, 1) + " " + statement
	case 1:
		return block([]string{"Proc q() = " + statement, "q();"})
	}
	return statement
}

// addedExpression is one of kind k, or "".
func (g *srcGenerator) addedExpression(k kind, depth int) string {
	u := pick(g.dice, pick(g.dice, g.constructs...).usages...)
	if sortOf(u.form.Sort) != "E" || u.result != k {
		return ""
	}
	return (&filler{srcGenerator: g, usage: u, depth: depth}).phrase()
}

// show is a statement that holds a usage, and prints what comes of it.
func (g *srcGenerator) show(u usage, depth int) string {
	start := len(g.scope)
	defer func() { g.scope = g.scope[:start] }()
	f := &filler{srcGenerator: g, usage: u, depth: max(depth, 0)}
	var lines []string
	switch sortOf(u.form.Sort) {
	case "E":
		e := f.phrase()
		lines = []string{"Print(" + map[kind]string{integer: call("+", e, "1"), boolean: call("!", e), mixed: e}[u.result] + ");"}
	case "D":
		lines = append([]string{f.phrase()}, g.initialize(start)...)
		lines = append(lines, f.uses()...)
		if !g.probing {
			lines = append(append(lines, g.change()...), g.change()...)
			lines = append(lines, g.statements(1+g.IntN(2), depth)...)
		}
	default:
		if mayLoop(u.form) {
			f.counter = g.counter()
			lines = []string{"Var " + f.counter + ";", f.counter + " := 0;"}
		}
		lines = append(lines, f.phrase())
	}
	return block(append(lines, f.uses()...))
}
