package check

import (
	"fmt"

	"lsem/grammar/source"
	"lsem/grammar/tree"
)

// An impChecker matches calls to functions. Variables need no declaration, so a misspelt one is
// a new global: it can only be suspected, when nothing assigns it and a like name is at hand.
type impChecker struct {
	functions map[string]*tree.Node
	names     []string // of the functions

	locals    map[string]*tree.Node // of the function being checked, with its parameters
	assigned  map[string]bool       // the globals on the left of some assignment
	variables []string              // those, and all locals
	read      []*tree.Node          // the globals, wherever they are read

	found source.Diagnostics
}

func checkImp(root *tree.Node, changes Changes) source.Diagnostics {
	if changes.replaces("Ds Is", "Ds Fs main ( Es )", "F Fs", "function x ( xs ) { Ds Is }", "x ( Es )") ||
		changes.redefines("eget", "efind", "eset", "allocate") {
		return nil
	}
	c := &impChecker{functions: map[string]*tree.Node{}, assigned: map[string]bool{}}
	body := root.Parts[1]
	if root.Form.String() == "Ds Is" {
		c.node(body)
	} else {
		c.program(body.Members())
	}
	c.suspectSpellings()
	return c.found
}

func (c *impChecker) report(name *tree.Node, message string) *source.Diagnostic {
	d := &source.Diagnostic{Pos: name.Pos, Message: message}
	c.found = append(c.found, d)
	return d
}

func (c *impChecker) program(functions []*tree.Node) {
	for _, f := range functions {
		name := f.Parts[0]
		if first := c.functions[name.Text]; first != nil {
			c.report(name, "a second function is named "+source.Quote(name.Text)).Notes = []source.Note{{Pos: first.Parts[0].Pos, Message: "the first is here"}}
			continue
		}
		c.functions[name.Text], c.names = f, append(c.names, name.Text)
	}
	if c.functions["main"] == nil {
		c.report(functions[0], "no function is named `main`").Hint = "a program with functions starts at `function main() { … }`, in lower case"
	}
	for _, f := range functions {
		c.function(f)
	}
}

func (c *impChecker) function(f *tree.Node) {
	c.locals = map[string]*tree.Node{}
	declare := func(x *tree.Node, harmless bool) {
		if first := c.locals[x.Text]; first != nil {
			d := c.report(x, source.Quote(x.Text)+" is declared twice in "+source.Quote(f.Parts[0].Text))
			d.Warning, d.Notes = harmless, []source.Note{{Pos: first.Pos, Message: "it hides this one"}}
		}
		c.locals[x.Text], c.variables = x, append(c.variables, x.Text)
	}
	for _, x := range f.Parts[1].Members() {
		declare(x, false)
	}
	for _, d := range f.Parts[2].Members() {
		declare(d.Parts[0], true)
	}
	c.node(f.Parts[3])
}

func (c *impChecker) node(n *tree.Node) {
	parts := n.Parts
	if n.Form.Sort.Element != nil {
		parts = n.Members()
	} else if len(parts) > 0 && parts[0].Form.Sort.Class == tree.Name {
		c.use(n, parts[0])
	}
	for _, part := range parts {
		c.node(part)
	}
}

// use checks a construct that starts with a name: a call, a variable or an assignment.
func (c *impChecker) use(n, name *tree.Node) {
	switch form := n.Form.String(); {
	case form == "x ( Es )":
		c.call(name, len(n.Parts[1].Members()))
	case c.locals[name.Text] != nil:
	case form == "x":
		c.read = append(c.read, name)
	case !c.assigned[name.Text]:
		c.assigned[name.Text], c.variables = true, append(c.variables, name.Text)
	}
}

func (c *impChecker) call(name *tree.Node, given int) {
	f := c.functions[name.Text]
	if f == nil {
		if d := c.report(name, "unknown function: "+source.Quote(name.Text)); len(c.found) <= hinted {
			d.Hint = source.Suggest(name.Text, append([]string{"print", "putchar", "return"}, c.names...))
		}
	} else if takes := len(f.Parts[1].Parts); takes != given {
		d := c.report(name, fmt.Sprintf("wrong number of arguments: %s takes %d, and has %d", source.Quote(name.Text), takes, given))
		d.Notes = []source.Note{{Pos: f.Parts[0].Pos, Message: "it is declared here"}}
	}
}

func (c *impChecker) suspectSpellings() {
	seen := map[string]bool{}
	for _, name := range c.read {
		if c.assigned[name.Text] || seen[name.Text] || len(seen) == hinted {
			continue
		}
		seen[name.Text] = true
		if hint := source.Suggest(name.Text, append([]string{"true", "false"}, c.variables...)); hint != "" {
			d := c.report(name, "nothing assigns the global "+source.Quote(name.Text))
			d.Warning, d.Hint = true, hint
		}
	}
}
