package generate

import (
	"fmt"
	"slices"
	"strings"
)

// A .src program ends because each loop counts its turns, and each recursive routine spends its
// first parameter, its fuel. Neither counter is ever hidden or assigned by random code. The
// program ends soon because each routine has a cost, and is called only where that is affordable.

// A kind is what the generator knows of a datum.
type kind int

const (
	integer kind = iota
	boolean
	text
	list // a proper one
	mixed
	kinds
)

type role int

const (
	constant role = iota
	variable
	function
	procedure
)

// A binding is a declared name.
type binding struct {
	name   string
	role   role
	kind   kind // of the datum, or of the function's result
	params []kind
	fuel   string // the first parameter of a recursive routine
	cost   cost   // of one call; nil while the body is being made
	// waiting says that to use the name now might read a variable that is not yet assigned.
	waiting bool
}

// A cost bounds the number of steps, under the key nil, and of calls to each enclosing recursive routine.
type cost map[*binding]int

const (
	maxSteps     = 3000
	maxReentries = 3
	maxFuel      = 3
)

type srcGenerator struct {
	dice
	scope  []*binding
	spent  cost // by the routine being made, or by the program
	turns  int  // how often the loops around this place, in its routine, may run it
	serial int
	faulty bool // errors are planted
	names  []string

	watchful   bool        // blocks end by showing their variables, and (READ) often shows what is evaluated when
	constructs []construct // those that a semantics adds
	probing    bool        // the program is to try one of them, and holds little else
}

func newSrc(seed uint64) *srcGenerator {
	// Some of the names mean something to an assembler.
	names := []string{"a", "b", "c", "f", "g", "n", "x", "y", "x'", "j", "main", "été", "add", "σ"}
	return &srcGenerator{dice: newDice(seed), spent: cost{}, turns: 1, names: names}
}

func src(seed uint64) Program {
	g := newSrc(seed)
	g.faulty = g.oneIn(4)
	return g.program(3+g.IntN(5), 3+g.IntN(5), 3)
}

func (g *srcGenerator) program(declarations, statements, depth int) Program {
	lines := g.declarations(declarations, depth)
	initial := g.initialize(0)
	body := block(append(initial, g.statements(statements, depth)...))
	return Program{Text: strings.Join(append(lines, body), "\n") + "\n", Input: g.input(g.IntN(60))}
}

func block(lines []string) string {
	return "Begin\n" + indent(strings.Join(lines, "\n")) + "\nEnd"
}

func (g *srcGenerator) fault() bool { return g.faulty && g.oneIn(50) }

func (g *srcGenerator) kind() kind {
	return pick(g.dice, integer, integer, integer, boolean, text, list, mixed)
}

// name draws from few names, so that they often hide each other.
func (g *srcGenerator) name(taken []*binding) string {
	for range 100 {
		name := pick(g.dice, g.names...)
		if !slices.ContainsFunc(taken, func(b *binding) bool { return b.name == name }) {
			return name
		}
	}
	return g.fresh("k")
}

func (g *srcGenerator) fresh(stem string) string {
	g.serial++
	return fmt.Sprint(stem, g.serial)
}

// counter declares a name that nothing else hides or assigns.
func (g *srcGenerator) counter() string {
	b := &binding{name: g.fresh("i")}
	g.scope = append(g.scope, b)
	return b.name
}

// visible picks a usable binding that suits, or gives nil.
func (g *srcGenerator) visible(suits func(*binding) bool) *binding {
	var found []*binding
	seen := map[string]bool{}
	for _, b := range slices.Backward(g.scope) {
		if !seen[b.name] && !b.waiting && suits(b) {
			found = append(found, b)
		}
		seen[b.name] = true
	}
	if len(found) == 0 {
		return nil
	}
	return pick(g.dice, found...)
}

// declarations leaves its variables, and the routines that may read them, waiting for initialize.
func (g *srcGenerator) declarations(count, depth int) []string {
	var lines []string
	var variables []*binding
	for range count {
		b := &binding{name: g.name(variables), kind: g.kind()}
		switch b.role = pick(g.dice, constant, variable, variable, variable, function, function, procedure, procedure); b.role {
		case constant:
			lines = append(lines, fmt.Sprintf("Cst %s %s %s;", b.name, pick(g.dice, ":=", "="), g.expression(b.kind, 2)))
		case variable:
			lines, variables = append(lines, "Var "+b.name+";"), append(variables, b)
		default:
			lines = append(lines, g.routine(b, depth))
		}
		b.waiting = b.role != constant && len(variables) > 0
		g.scope = append(g.scope, b)
	}
	return lines
}

// initialize assigns the variables of the scope from start on.
func (g *srcGenerator) initialize(start int) []string {
	var lines []string
	for _, b := range g.scope[start:] {
		if b.role == variable && !(g.faulty && g.oneIn(10)) {
			lines = append(lines, b.name+" := "+g.expression(b.kind, 1)+";")
		}
		b.waiting = false
	}
	return lines
}

// routine declares the function or procedure r.
func (g *srcGenerator) routine(r *binding, depth int) string {
	scope, spent, turns := g.scope, g.spent, g.turns
	defer func() { g.scope, g.spent, g.turns = scope, spent, turns }()
	g.spent, g.turns = cost{}, 1
	for _, b := range scope { // the body runs later, when they are assigned
		if b.waiting {
			b.waiting = false
			defer func() { b.waiting = true }()
		}
	}

	recursive := g.oneIn(2)
	var names []string
	if recursive {
		g.scope = append(g.scope, r)
		r.fuel = g.counter()
		names = append(names, r.fuel)
	}
	for range pick(g.dice, 0, 1, 1, 2, 2, 3, 6) {
		b := &binding{name: g.name(g.scope[len(scope):]), kind: g.kind()}
		g.scope, r.params, names = append(g.scope, b), append(r.params, b.kind), append(names, b.name)
	}

	keyword, body := "Fun", ""
	switch {
	case r.role == function && recursive:
		r.waiting = true // the base case must not recurse
		base := g.expression(r.kind, 1)
		r.waiting = false
		body = fmt.Sprintf("(IF (<= %s 0) %s %s);", r.fuel, base, g.expression(r.kind, 3))
	case r.role == function:
		body = g.expression(r.kind, 3) + ";"
	case recursive:
		keyword, body = "Proc", fmt.Sprintf("If (> %s 0) %s", r.fuel, g.block(depth-1))
	default:
		keyword, body = "Proc", g.block(depth-1)
	}
	if recursive {
		keyword += "Rec"
	}

	activations := 1
	for range maxFuel {
		activations = 1 + activations*g.spent[r]
	}
	delete(g.spent, r)
	r.cost = cost{}
	for key, n := range g.spent {
		r.cost[key] = n * activations
	}
	return fmt.Sprintf("%s %s(%s) = %s", keyword, r.name, strings.Join(names, pick(g.dice, " ", ", ")), body)
}

// price is the cost of calling r once.
func (r *binding) price() cost {
	if r.cost == nil {
		return cost{r: 1}
	}
	return r.cost
}

func (g *srcGenerator) affordable(r *binding) bool {
	for key, n := range r.price() {
		limit := maxReentries
		if key == nil {
			limit = maxSteps
		}
		if g.spent[key]+n*g.turns > limit {
			return false
		}
	}
	return true
}

// arguments pays for a call of r, and makes its arguments.
func (g *srcGenerator) arguments(r *binding, depth int) []string {
	for key, n := range r.price() {
		g.spent[key] += n * g.turns
	}
	var args []string
	switch {
	case r.cost == nil:
		args = append(args, "(- "+r.fuel+" 1)")
	case r.fuel != "":
		args = append(args, g.number(1, maxFuel))
	}
	for _, k := range r.params {
		args = append(args, g.expression(k, depth))
	}
	if g.fault() {
		args = append(args, "0")
	}
	return args
}
