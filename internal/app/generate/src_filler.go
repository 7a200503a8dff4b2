package generate

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A filler writes one instance of a usage.
type filler struct {
	*srcGenerator
	usage
	depth    int
	counter  string     // of the turns that its statements take, or ""
	named    []string   // the names in its holes
	pending  []*binding // those that it binds, and that are not yet in scope
	declared *binding   // the routine that it declares
	count    int        // of its last list of names, or of the parameters of the routine that it names
}

// phrase leaves the names of a declaration in scope.
func (f *filler) phrase() string {
	start, holes := len(f.scope), holesOf(f.form)
	declaration := sortOf(f.form.Sort) == "D"
	f.count = 1 + f.IntN(3)
	var words []string
	hole := 0
	for _, item := range f.form.Items {
		if item.Hole == nil {
			words = append(words, item.Word)
			continue
		}
		// A name is bound in the statements after it, or else in the last part.
		if isStatements(holes[hole]) || hole == len(holes)-1 && (!declaration || f.declared != nil) && hole > 0 {
			f.scope, f.pending = append(f.scope, f.pending...), nil
		}
		words = append(words, f.fill(holes[hole], f.fillings[hole], start))
		hole++
	}
	switch {
	case f.declared != nil:
		f.declared.params = make([]kind, f.count)
		f.scope = append(f.scope[:start], f.declared)
	case declaration:
		f.scope = append(f.scope, f.pending...)
	default:
		f.scope = f.scope[:start]
	}
	if sortOf(f.form.Sort) != "E" && words[len(words)-1] != ";" {
		words = append(words, ";") // which the other semantics may ask for
	}
	return strings.Join(words, " ")
}

func (f *filler) fill(sort string, with filling, start int) string {
	several := func(separator string, one func(filling) string) string {
		parts := make([]string, f.count)
		for i := range parts {
			parts[i] = one(with)
		}
		return strings.Join(parts, separator)
	}
	switch sort {
	case "x":
		return f.nameFor(with)
	case "xs":
		return several(", ", f.nameFor)
	case "E":
		return f.operand(with)
	case "Es":
		return several(" ", f.operand)
	case "S":
		return block(f.body(start))
	case "Ss":
		return strings.Join(f.body(start), "\n")
	case "D":
		return f.declarations(1, 1)[0]
	case "Ds":
		return strings.Join(f.declarations(1+f.IntN(2), 1), "\n")
	case "op":
		return pick(f.dice, "+", "-", "*")
	}
	if with == aText {
		return f.literal(text)
	}
	return f.number(0, 4)
}

func isNumber(b *binding) bool { return b.role <= variable && b.kind == integer }

func isNumberVariable(b *binding) bool { return b.role == variable && b.kind == integer }

func (f *filler) nameFor(with filling) string {
	b := &binding{name: f.name(f.pending)}
	switch with {
	case oldVariable:
		b = cmp.Or(f.visible(isNumberVariable), b)
	case oldRoutine:
		wanted := map[bool]role{true: procedure, false: function}[sortOf(f.form.Sort) == "S"]
		b = cmp.Or(f.visible(func(b *binding) bool {
			return b.role == wanted && b.fuel == "" && !slices.ContainsFunc(b.params, func(k kind) bool { return k != integer })
		}), b)
		f.count = len(b.params)
	case newRoutine:
		b.role, b.cost, f.declared = function, cost{}, b
		if slices.ContainsFunc(holesOf(f.form), isStatements) {
			b.role = procedure
		}
	case newVariable:
		b.role, b.waiting = variable, true
		f.pending = append(f.pending, b)
	default:
		// The equation may assign the name and not hide it, so it should hold an integer already, or be unknown.
		if old := f.visible(func(old *binding) bool { return old.name == b.name }); old != nil && !isNumber(old) {
			b.name = f.fresh("k")
		}
		f.pending = append(f.pending, b)
	}
	f.named = append(f.named, b.name)
	return b.name
}

// mention picks one of the construct's names that now stands for an integer, or else any such name.
func (f *filler) mention() string {
	b := f.visible(func(b *binding) bool { return isNumber(b) && slices.Contains(f.named, b.name) })
	if b == nil || f.oneIn(4) {
		return f.expression(integer, 0)
	}
	return b.name
}

func (f *filler) operand(with filling) string {
	switch with {
	case aList:
		return f.expression(list, 1)
	case aText:
		return f.expression(text, 1)
	case aNumber:
		return f.smallNumber()
	}
	if f.counter == "" {
		return pick(f.dice, f.expression(boolean, f.depth), call("<", f.mention(), f.smallNumber()))
	}
	compare, join := "<", "AND"
	if with == untilCondition {
		compare, join = ">=", "OR"
	}
	if f.probing { // the wrong way round, a loop is endless for 0
		return call(compare, f.counter, pick(f.dice, "0", "2"))
	}
	test := call(compare, f.counter, pick(f.dice, "0", "1", "2", "2", "3", "3"))
	return pick(f.dice, test, test, call(join, test, f.expression(boolean, 1)), call(join, call(compare, "(READ)", "4"), test))
}

// smallNumber could be a count of turns. It may change from one evaluation to the next.
func (f *filler) smallNumber() string {
	switch n := f.IntN(8); {
	case n == 0 && f.counter != "":
		return call("-", f.number(1, 4), f.counter)
	case n == 1:
		return "(READ)"
	case n == 2:
		return call("%", f.expression(integer, f.depth), "5")
	case n == 3:
		return call(pick(f.dice, "+", "-"), f.mention(), f.mention())
	case n <= 5:
		return f.mention()
	case n == 6: // a function sees other bindings than its caller
		if r := f.visible(func(b *binding) bool { return b.role == function && b.kind == integer && f.affordable(b) }); r != nil {
			return call(r.name, f.arguments(r, 0)...)
		}
	}
	return f.number(0, 4)
}

// body counts its turn first, so that no jump can skip that.
func (f *filler) body(start int) []string {
	lines := f.initialize(start)
	if f.counter != "" {
		lines = append(lines, fmt.Sprintf("%s := (+ %s 1);", f.counter, f.counter))
	}
	if f.guarded {
		lines = append(lines, fmt.Sprintf("If (> %s %s) Break;", f.counter, f.number(1, 3)))
	}
	lines = append(lines, f.uses()...)
	if f.probing {
		return append(lines, "Print(0);")
	}
	for range 1 + f.IntN(2) {
		switch f.IntN(7) {
		case 0, 1:
			lines = append(lines, f.jump())
		case 2, 3:
			if f.depth > 0 {
				lines = append(lines, f.addedStatement(f.depth))
			}
		case 4:
			lines = append(lines, f.change()...)
		default:
			lines = append(lines, f.statement(f.depth-1))
		}
	}
	return append(lines, "Print("+cmp.Or(f.counter, "0")+");")
}

// change adds one to a variable, if there is one.
func (g *srcGenerator) change() []string {
	if b := g.visible(isNumberVariable); b != nil {
		return []string{b.name + " := " + call("+", b.name, "1") + ";"}
	}
	return nil
}

// uses prints or calls each of the construct's names that means something here.
func (f *filler) uses() (lines []string) {
	for _, name := range f.named {
		switch b := f.visible(func(b *binding) bool { return b.name == name }); {
		case b == nil:
		case b.role <= variable:
			lines = append(lines, "Print("+name+");")
		case b != f.declared:
		case b.role == function:
			lines = append(lines, "Print("+call(name, f.arguments(b, 0)...)+");")
		default:
			lines = append(lines, f.invoke(b))
		}
	}
	return lines
}
