package generate

import "strings"

func call(head string, operands ...string) string {
	return "(" + strings.Join(append([]string{head}, operands...), " ") + ")"
}

// expression makes an expression of kind k. No operation joins two data of unbounded size, so
// that a loop cannot make one that is exponentially large.
func (g *srcGenerator) expression(k kind, depth int) string {
	g.spent[nil] += g.turns
	if g.fault() {
		return pick(g.dice, g.literal(g.kind()), g.literal(mixed), "missing", "(missing 1)", "(/ 1 0)", "(CAR NIL)", "(NIL)", "(Print 1)")
	}
	if k == mixed && !g.oneIn(3) {
		k = kind(g.IntN(int(kinds)))
	}
	if depth <= 0 || g.oneIn(6) {
		if g.watchful && k <= boolean && g.oneIn(4) {
			return map[kind]string{integer: "(READ)", boolean: "(< (READ) 3)"}[k]
		}
		// Where any datum will do, so will a routine.
		b := g.visible(func(b *binding) bool { return k == mixed || b.kind == k && b.role <= variable })
		if b == nil || g.oneIn(5) {
			return g.literal(k)
		}
		return b.name
	}
	depth--
	if g.constructs != nil && g.oneIn(3) {
		if e := g.addedExpression(k, depth); e != "" {
			return e
		}
	}
	switch g.IntN(7) {
	case 0:
		return call("IF", g.expression(boolean, depth), g.expression(k, depth), g.expression(k, depth))
	case 1, 2, 3:
		if f := g.visible(func(b *binding) bool { return b.role == function && b.kind == k && g.affordable(b) }); f != nil {
			return call(f.name, g.arguments(f, depth)...)
		}
	}
	switch k {
	case integer:
		return g.arithmetic(depth)
	case boolean:
		return g.condition(depth)
	case text:
		operands := [2]string{g.expression(text, depth), g.literal(text)}
		first := g.IntN(2)
		return call("CONCAT", operands[first], operands[1-first])
	case list:
		if g.oneIn(4) {
			return g.part("CDR", "NIL")
		}
		return call("CONS", g.element(depth), g.expression(list, depth))
	}
	if g.oneIn(2) {
		return g.part("CAR", g.literal(mixed))
	}
	return call("CONS", g.element(depth), g.expression(mixed, depth))
}

// element makes a datum of bounded size.
func (g *srcGenerator) element(depth int) string {
	if g.oneIn(4) {
		return g.literal(mixed)
	}
	return g.expression(pick(g.dice, integer, integer, boolean, text), depth)
}

// part applies a selector to a list, unless that is empty.
func (g *srcGenerator) part(selector, otherwise string) string {
	l := g.expression(list, 0)
	return call("IF", call("NULL", l), otherwise, call(selector, l))
}

func (g *srcGenerator) arithmetic(depth int) string {
	operand := func() string { return g.expression(integer, depth) }
	switch g.IntN(12) {
	case 0:
		return call("%", call(pick(g.dice, "*", "MUL"), operand(), operand()), "1009")
	case 1:
		return call("*", operand(), g.number(-4, 9))
	case 2, 3:
		divisor := pick(g.dice, "1", "-1", "2", "3", "8", "-7", call("+", "8", call("%", operand(), "8")))
		return call(pick(g.dice, "/", "%", "DIV", "MOD"), operand(), divisor)
	case 4:
		return call("-", operand())
	case 5:
		return call("+", operand(), operand(), operand())
	case 6:
		return call("LENGTH", g.expression(text, depth))
	case 7:
		return "(READ)"
	}
	return call(pick(g.dice, "+", "-", "ADD", "SUB"), operand(), operand())
}

func (g *srcGenerator) condition(depth int) string {
	both := func(k kind, operators ...string) string {
		return call(pick(g.dice, operators...), g.expression(k, depth), g.expression(k, depth))
	}
	switch g.IntN(8) {
	case 0, 1:
		return both(boolean, "&&", "||", "AND", "OR")
	case 2:
		return call(pick(g.dice, "!", "NOT"), g.expression(boolean, depth))
	case 3:
		return call("NULL", g.expression(pick(g.dice, list, mixed), depth))
	case 4, 5:
		return both(g.kind(), "=", "<>", "==", "!=", "EQ", "NE")
	}
	return both(integer, "<", "<=", ">", ">=", "LT", "GE")
}

func (g *srcGenerator) literal(k kind) string {
	switch k {
	case integer:
		if g.oneIn(60) { // where an immediate, a tagged word, a register and a machine word end
			return pick(g.dice, "32767", "-32769", "65536", "1073741824", "-1073741825",
				"2147483647", "-2147483648", "9223372036854775807", "-100000000000000000000")
		}
		return g.number(-3, 12)
	case boolean:
		return pick(g.dice, "true", "false")
	case text:
		return pick(g.dice, `""`, `"a"`, `"a"`, `"to be"`, `"é∀"`, `"\n"`, `"\"#\\\t"`)
	case list:
		return pick(g.dice, "NIL", "(CONS 1 NIL)", "(CONS 2 (CONS 1 NIL))")
	}
	return pick(g.dice, g.literal(kind(g.IntN(int(mixed)))), g.literal(integer), "CAR", "Print", "(CONS 1 2)")
}
