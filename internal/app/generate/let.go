package generate

import "slices"

// let makes an expression with few names, so that they often hide each other. Its parentheses are
// random too: any grouping will do, since an unbracketed let only reaches further.
func let(seed uint64) Program {
	d := newDice(seed)
	return Program{Text: letExpression(d, nil, 2+d.IntN(4)) + "\n"}
}

func letExpression(d dice, scope []string, depth int) string {
	switch {
	case depth > 0:
	case len(scope) > 0 && !d.oneIn(3):
		return pick(d, scope...)
	case d.oneIn(200):
		return "123456789012345678901234567890"
	default:
		return d.number(1, 20)
	}
	part := func(scope []string) string { return letExpression(d, scope, depth-1) }
	switch d.IntN(10) {
	case 0:
		return "-" + part(scope)
	case 1, 2:
		return "(" + part(scope) + pick(d, " + ", " - ", " * ") + part(scope) + ")"
	case 3, 4, 5:
		x := pick(d, "x", "y", "z", "été")
		text := "let " + x + pick(d, " := ", " = ") + part(scope) + pick(d, " in ", " in\n") + part(append(slices.Clone(scope), x))
		return pick(d, text, "("+text+")")
	}
	return part(scope) + pick(d, " + ", " - ", " * ", " / ") + part(scope)
}
