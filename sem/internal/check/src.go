package check

import (
	"fmt"
	"slices"

	"lsem/grammar/source"
	"lsem/grammar/tree"
)

// A srcKind is the summand of Val to which a name is bound.
type srcKind string

const (
	srcUnknown   srcKind = "" // a changed equation binds it
	srcConstant  srcKind = "a constant"
	srcParameter srcKind = "a parameter"
	srcVariable  srcKind = "a variable"
	srcFunction  srcKind = "a function"
	srcProcedure srcKind = "a procedure"
)

type srcBinding struct {
	name  string
	kind  srcKind
	arity int
	pos   source.Pos
}

// A srcChecker follows the environment that the equations would build.
type srcChecker struct {
	Changes
	bindings []srcBinding
	indices  map[string][]int // of each name's bindings, the innermost last
	// Past a changed equation any name may have been bound, so only the bindings from trusted on say what a name is,
	// and none is known to be unbound.
	trusted int
	open    bool
	// callsChanged says that a routine's body may run in another environment, or get its arguments in another way.
	callsChanged bool
	defining     map[string]string // the routines around this point that do not see their own name, with their keywords
	spellings    map[*tree.Form]string
	found        source.Diagnostics
}

func checkSrc(root *tree.Node, changes Changes) source.Diagnostics {
	if changes.replaces("Ds S", "", "D Ds", "S Ss", "E Es", "Begin Ds Ss End") ||
		changes.redefines("eget", "efind", "eset", "inData", "inAddr", "inFun", "inProc", "isData", "isAddr", "isFun", "isProc",
			"within", "outside") {
		return nil
	}
	c := &srcChecker{Changes: changes, indices: map[string][]int{}, defining: map[string]string{}, spellings: map[*tree.Form]string{}}
	c.callsChanged = changes.replaces("x ( Es )", "( x Es )") || changes.redefines("bind", "taking", "predefined", "routine")
	if c.open = changes.redefines("σ0"); !c.open {
		for _, b := range []srcBinding{
			{name: "NIL", kind: srcConstant},
			{name: "CONS", kind: srcFunction, arity: 2}, {name: "CAR", kind: srcFunction, arity: 1},
			{name: "CDR", kind: srcFunction, arity: 1}, {name: "NULL", kind: srcFunction, arity: 1},
			{name: "READ", kind: srcFunction},
			{name: "Print", kind: srcProcedure, arity: 1}, {name: "Write", kind: srcProcedure, arity: 1},
		} {
			c.push(b)
		}
	}
	c.node(root)
	return c.found
}

func (c *srcChecker) push(b srcBinding) {
	c.indices[b.name] = append(c.indices[b.name], len(c.bindings))
	c.bindings = append(c.bindings, b)
}

func (c *srcChecker) bind(name *tree.Node, kind srcKind, arity int) {
	c.push(srcBinding{name.Text, kind, arity, name.Pos})
}

// enter opens a scope, and gives the function that leaves it.
func (c *srcChecker) enter() (leave func()) {
	mark, trusted, open := len(c.bindings), c.trusted, c.open
	return func() {
		for _, b := range c.bindings[mark:] {
			c.indices[b.name] = c.indices[b.name][:len(c.indices[b.name])-1]
		}
		c.bindings, c.trusted, c.open = c.bindings[:mark], trusted, open
	}
}

// forget gives up what is known of the names in scope.
func (c *srcChecker) forget() { c.trusted, c.open = len(c.bindings), true }

func (c *srcChecker) node(n *tree.Node) {
	sort := n.Form.Sort
	if sort.Class != tree.Phrase {
		return
	}
	if sort.Element != nil {
		c.each(n.Members())
		return
	}
	changed := slices.Contains(c.Forms, n.Form)
	if sort.Metavariables[0] == "D" {
		c.declaration(n, changed)
		return
	}
	defer c.enter()()
	if changed {
		if !slices.Contains(c.SameScope, n.Form) {
			c.forget()
		}
		c.each(n.Parts)
		return
	}
	if c.spellings[n.Form] == "" {
		c.spellings[n.Form] = n.Form.String()
	}
	switch c.spellings[n.Form] {
	case "x":
		c.lookUp(n.Parts[0])
	case "x := E ;":
		c.expect(n.Parts[0], srcVariable)
	case "x ( Es )":
		c.call(n, srcProcedure)
	case "( x Es )":
		c.call(n, srcFunction)
	case "For x := E To E Do S":
		c.each(n.Parts[:3])
		c.counter(n.Parts[0])
		c.node(n.Parts[3])
		return
	case "Try S Catch x S":
		c.node(n.Parts[0])
		c.bind(n.Parts[1], srcConstant, 0)
		c.node(n.Parts[2])
		return
	}
	c.each(n.Parts)
}

// counter binds the name that a For counts with: a constant, unless it is a variable already.
func (c *srcChecker) counter(name *tree.Node) {
	switch b, found := c.find(name.Text); {
	case found && b.kind == srcVariable:
	case found && b.kind == srcUnknown, !found && c.open:
		c.bind(name, srcUnknown, 0)
	default:
		c.bind(name, srcConstant, 0)
	}
}

func (c *srcChecker) each(nodes []*tree.Node) {
	for _, n := range nodes {
		c.node(n)
	}
}

// declaration takes it that a replaced equation still declares its name, though as anything.
func (c *srcChecker) declaration(n *tree.Node, changed bool) {
	declare := func(kind srcKind, arity int) {
		if changed {
			kind = srcUnknown
		}
		c.bind(n.Parts[0], kind, arity)
	}
	switch keyword := n.Form.Items[0].Word; keyword {
	case "Var":
		declare(srcVariable, 0)
	case "Cst":
		leave := c.enter()
		if changed {
			c.forget()
		}
		c.node(n.Parts[1])
		leave()
		declare(srcConstant, 0)
	case "Fun", "Proc", "FunRec", "ProcRec":
		kind, arity, name := srcProcedure, len(n.Parts[1].Parts), n.Parts[0].Text
		if keyword == "Fun" || keyword == "FunRec" {
			kind = srcFunction
		}
		leave, outer := c.enter(), c.defining[name]
		if keyword == "Fun" || keyword == "Proc" {
			c.defining[name] = keyword
		} else {
			declare(kind, arity)
		}
		c.body(n, changed || c.callsChanged)
		c.defining[name] = outer
		leave()
		declare(kind, arity)
	default:
		c.forget()
		c.each(n.Parts)
		c.forget()
	}
}

func (c *srcChecker) body(routine *tree.Node, changed bool) {
	if changed || slices.Contains(c.Unscoped, routine.Form) {
		c.forget()
	}
	if !changed {
		for _, parameter := range routine.Parts[1].Parts {
			c.bind(parameter, srcParameter, 0)
		}
	}
	c.node(routine.Parts[2])
}

// find gives the innermost binding of a name, if it can be trusted.
func (c *srcChecker) find(name string) (srcBinding, bool) {
	if indices := c.indices[name]; len(indices) > 0 && indices[len(indices)-1] >= c.trusted {
		return c.bindings[indices[len(indices)-1]], true
	}
	return srcBinding{}, false
}

// lookUp finds what is known of a name, and reports one that is certainly unbound.
func (c *srcChecker) lookUp(name *tree.Node) srcBinding {
	if b, found := c.find(name.Text); found {
		return b
	}
	if !c.open {
		c.warn(name, "unbound name: "+quoteName(name), srcBinding{}).Hint = c.unboundHint(name.Text)
	}
	return srcBinding{}
}

func (c *srcChecker) unboundHint(name string) string {
	if keyword := c.defining[name]; keyword != "" {
		return fmt.Sprintf("a `%s` does not see its own name: declare it with `%sRec`", keyword, keyword)
	}
	if len(c.found) > hinted {
		return ""
	}
	var names []string
	for _, b := range slices.Backward(c.bindings) {
		names = append(names, b.name)
	}
	return source.Suggest(name, append(names, "CONCAT", "LENGTH"))
}

// expect reports a name of another kind, and gives the binding if it is known to be right.
func (c *srcChecker) expect(name *tree.Node, kind srcKind) (srcBinding, bool) {
	b := c.lookUp(name)
	if b.kind == kind || b.kind == srcUnknown {
		return b, b.kind == kind
	}
	d := c.warn(name, fmt.Sprintf("not %s: %s is %s", kind, quoteName(name), b.kind), b)
	switch {
	case kind == srcVariable && b.kind == srcParameter:
		d.Hint = "parameters are constants: copy it to a `Var`"
	case kind == srcProcedure && b.kind == srcFunction:
		d.Hint = "a function is called in an expression, as `(f a b)`"
	case kind == srcFunction && b.kind == srcProcedure:
		d.Hint = "a procedure is called as a statement, as `p(a, b)`"
	case kind == srcFunction:
		d.Hint = "parentheses always make a call; a name on its own takes none"
	}
	return b, false
}

func (c *srcChecker) call(n *tree.Node, kind srcKind) {
	name, given := n.Parts[0], len(n.Parts[1].Members())
	if b, ok := c.expect(name, kind); ok && b.arity != given && !c.callsChanged {
		c.warn(name, fmt.Sprintf("wrong number of arguments: %s takes %d, and has %d", quoteName(name), b.arity, given), b)
	}
}

func (c *srcChecker) warn(name *tree.Node, message string, declared srcBinding) *source.Diagnostic {
	d := &source.Diagnostic{Pos: name.Pos, Warning: true, Message: message}
	if declared.pos.IsValid() {
		d.Notes = []source.Note{{Pos: declared.pos, Message: "it is declared here"}}
	}
	c.found = append(c.found, d)
	return d
}

// quoteName quotes a name as the program spells it.
func quoteName(name *tree.Node) string {
	if name.Written != nil {
		name = name.Written
	}
	return source.Quote(name.Text)
}
