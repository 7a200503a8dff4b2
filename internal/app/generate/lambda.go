package generate

import (
	"fmt"
	"strings"
)

// A lambda term ends because it is simply typed, and its fixed points count down. It has what
// the equations of a student may leave behind: closures chosen at run time, primitives applied
// in stages, and memories that are used again after a newer one is made.

// A termType is a base type, or a pair or function type of left and right.
type termType struct {
	form        string
	left, right *termType
}

var (
	intType     = &termType{form: "int"}
	boolType    = &termType{form: "bool"}
	stringType  = &termType{form: "string"}
	addressType = &termType{form: "address"}
	memoryType  = &termType{form: "memory"}
)

func (t *termType) equals(u *termType) bool {
	return t == u || t.left != nil && t.form == u.form && t.left.equals(u.left) && t.right.equals(u.right)
}

type lambdaGenerator struct {
	dice
	scope  []*termType // of the variables v0, v1, …
	faulty bool
}

func lambda(seed uint64) Program {
	g := &lambdaGenerator{dice: newDice(seed), scope: []*termType{intType, addressType, addressType}}
	g.faulty = g.oneIn(4)
	var text strings.Builder
	text.WriteString("v0 = read ()\nv1 = newAddr \"a\"\nv2 = newAddr 2\n")
	for range 3 {
		text.WriteString(g.term(pick(g.dice, intType, g.someType(2)), 5) + "\n")
	}
	return Program{Text: text.String(), Input: g.input(50)}
}

func (g *lambdaGenerator) someType(depth int) *termType {
	if depth > 0 && g.oneIn(2) {
		return &termType{pick(g.dice, "pair", "function", "function"), g.someType(depth - 1), g.someType(depth - 1)}
	}
	return pick(g.dice, intType, intType, intType, boolType, stringType, addressType, memoryType)
}

// under makes a term of type t in which one more variable, of type bound, is in scope.
func (g *lambdaGenerator) under(bound, t *termType, depth int) (name, body string) {
	name, g.scope = fmt.Sprint("v", len(g.scope)), append(g.scope, bound)
	body = g.term(t, depth)
	g.scope = g.scope[:len(g.scope)-1]
	return name, body
}

func (g *lambdaGenerator) term(t *termType, depth int) string {
	if g.faulty && g.oneIn(100) {
		return pick(g.dice, "1", "nil", `"s"`, "not", `(errorWith "planted" v0)`)
	}
	if depth <= 0 || g.oneIn(4) {
		if use := g.use(t, depth); use != "" {
			return use
		}
		return g.construct(t, depth-1)
	}
	depth--
	other := g.someType(2)
	switch g.IntN(10) {
	case 0, 1:
		return fmt.Sprintf("(if %s then %s else %s)", g.term(boolType, depth), g.term(t, depth), g.term(t, depth))
	case 2, 3:
		name, body := g.under(other, t, depth)
		return fmt.Sprintf("(let %s = %s in %s)", name, g.term(other, depth), body)
	case 4:
		return call(g.term(&termType{"function", other, t}, depth), g.term(other, depth))
	case 5:
		return fmt.Sprintf("(let _ = %s %s in %s)", pick(g.dice, "write", "writeQuoted", "note"), g.term(other, depth/2), g.term(t, depth))
	case 6:
		name, step := g.under(t, t, depth/2)
		return fmt.Sprintf(pick(g.dice,
			"((!f. λn. if <= n 0 then %[1]s else let %[2]s = f (- n 1) in %[3]s) (%% %[4]s 4))",
			"((!f. λn %[2]s. if <= n 0 then %[2]s else f (- n 1) %[3]s) (%% %[4]s 4) %[1]s)"),
			g.term(t, depth), name, step, g.term(intType, 0))
	}
	return g.construct(t, depth)
}

// use makes a term of type t out of a variable, or gives "".
func (g *lambdaGenerator) use(t *termType, depth int) string {
	for _, i := range g.Perm(len(g.scope)) {
		switch name, has := fmt.Sprint("v", i), g.scope[i]; {
		case has.equals(t):
			return name
		case has.form == "pair" && has.left.equals(t):
			return call("fst", name)
		case has.form == "pair" && has.right.equals(t):
			return call("snd", name)
		case has.form == "function" && has.right.equals(t) && depth >= 0:
			return call(name, g.term(has.left, depth-1))
		}
	}
	return ""
}

// construct makes a term of type t by one of that type's own operations.
func (g *lambdaGenerator) construct(t *termType, depth int) string {
	part := func(t *termType) string { return g.term(t, depth) }
	switch {
	case t.form == "pair":
		return "(" + part(t.left) + ", " + part(t.right) + ")"
	case t.form == "function" && t.left == intType && t.right == intType && g.oneIn(3):
		return call(pick(g.dice, "+", "-", "mul32"), part(intType))
	case t.form == "function":
		name, body := g.under(t.left, t.right, depth)
		return fmt.Sprintf(pick(g.dice, "(λ%s. %s)", "(λ%s. %s)", "(asProc (λ%s. %s))"), name, body)
	case t == addressType:
		return pick(g.dice, "v1", "v2", `(newAddr "b")`)
	case t == memoryType && depth < 0:
		return "μ0"
	case t == memoryType:
		return call("mset", part(addressType), part(intType), part(memoryType))
	case t == stringType && depth < 0:
		return pick(g.dice, `""`, `"a"`, `"é\n"`)
	case t == stringType:
		return call("concat", part(stringType), g.construct(stringType, -1))
	case t == boolType && depth < 0:
		return pick(g.dice, "true", "false", "(< v0 40)", "(> v0 40)")
	case t == boolType:
		return g.condition(depth)
	case depth < 0:
		return pick(g.dice, g.number(-3, 12), g.number(-3, 12), "(read ())", "(read32 ())")
	}
	switch g.IntN(5) {
	case 0:
		return fmt.Sprintf("(let a = %s; m = %s in if mhas a m then mget a m else count (notes ()))", part(addressType), part(memoryType))
	case 1:
		return call("length", part(stringType))
	case 2:
		return call(pick(g.dice, "*", "/", "%", "div32"), part(intType), pick(g.dice, "-1", "2", "7"))
	}
	return call(pick(g.dice, "+", "-", "add32", "sub32"), part(intType), part(intType))
}

func (g *lambdaGenerator) condition(depth int) string {
	t := g.someType(1)
	switch g.IntN(4) {
	case 0:
		return call(pick(g.dice, "=", "<>"), g.term(t, depth), g.term(t, depth))
	case 1:
		return call(pick(g.dice, "isInteger", "isBoolean", "isString", "isPair", "isLocation"), g.term(t, depth))
	}
	return call(pick(g.dice, "<", "<=", ">", ">="), g.term(intType, depth), g.term(intType, depth))
}
