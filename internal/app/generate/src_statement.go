package generate

import (
	"fmt"
	"strings"
)

func (g *srcGenerator) block(depth int) string {
	start := len(g.scope)
	var lines []string
	if depth > 0 {
		lines = g.declarations(g.IntN(4), depth)
	}
	lines = append(lines, g.initialize(start)...)
	lines = append(lines, g.statements(1+g.IntN(3), depth)...)
	if g.watchful {
		lines = append(lines, g.watch(start)...)
	}
	g.scope = g.scope[:start]
	return block(lines)
}

// watch prints the variables of the scope from start on, which must outlive a call of the enclosing procedure.
func (g *srcGenerator) watch(start int) (lines []string) {
	if p := g.visible(func(b *binding) bool { return b.role == procedure && b.cost == nil && g.affordable(b) }); p != nil {
		lines = append(lines, g.invoke(p))
	}
	for _, b := range g.scope[start:] {
		if b.role == variable {
			lines = append(lines, "Print("+b.name+");")
		}
	}
	return lines
}

func (g *srcGenerator) invoke(p *binding) string {
	return p.name + "(" + strings.Join(g.arguments(p, 1), ", ") + ");"
}

func (g *srcGenerator) statements(count, depth int) []string {
	lines := make([]string, count)
	for i := range lines {
		lines[i] = g.statement(depth)
	}
	return lines
}

func (g *srcGenerator) statement(depth int) string {
	g.spent[nil] += g.turns
	if g.fault() {
		if b := g.visible(func(b *binding) bool { return b.role != variable && b.role != procedure }); b != nil {
			return b.name + pick(g.dice, " := 1;", "(1);")
		}
	}
	if g.constructs != nil && depth >= 0 && g.oneIn(4) {
		return g.addedStatement(depth)
	}
	choices := 11
	if depth <= 0 {
		choices = 7
	}
	switch g.IntN(choices) {
	case 0, 1:
		if b := g.visible(func(b *binding) bool { return b.role == variable }); b != nil {
			return b.name + " := " + g.expression(b.kind, 3) + ";"
		}
	case 2, 3, 4:
		if p := g.visible(func(b *binding) bool { return b.role == procedure && g.affordable(b) }); p != nil {
			return g.invoke(p)
		}
	case 5:
		if g.oneIn(2) {
			return "If " + g.expression(boolean, 2) + " Break;"
		}
	case 7, 8:
		head := "If " + g.expression(boolean, 2) + "\n" + indent(g.arm(depth-1))
		if g.oneIn(3) {
			return head
		}
		return head + "\nElse\n" + indent(g.arm(depth-1))
	case 9:
		return g.loop(depth - 1)
	case 10:
		return g.block(depth - 1)
	}
	return pick(g.dice, "Print", "Print", "Write") + "(" + g.expression(g.kind(), 3) + ");"
}

func (g *srcGenerator) arm(depth int) string {
	switch g.IntN(10) {
	case 0:
		return "Break;"
	case 1, 2, 3, 4:
		return g.block(depth)
	}
	return g.statement(depth)
}

// loop tests its counter first or last. No statement can skip the count and stay in the loop.
func (g *srcGenerator) loop(depth int) string {
	start, outer, turns := len(g.scope), g.turns, 1+g.IntN(4)
	i := g.counter()
	g.turns *= turns
	body := g.block(depth)
	g.scope, g.turns = g.scope[:start], outer
	test, step := fmt.Sprintf("If (>= %s %d) Break;", i, turns), fmt.Sprintf("%s := (+ %s 1);", i, i)
	turn := pick(g.dice, []string{test, step, body}, []string{body, step, test})
	if g.constructs != nil { // one of them may skip the rest of a turn
		turn = []string{test, step, body}
	}
	return block([]string{"Var " + i + ";", i + " := 0;", "Loop " + block(turn)})
}
