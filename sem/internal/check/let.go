package check

import (
	"slices"

	"lsem/grammar/source"
	"lsem/grammar/tree"
)

// A letChecker finds the names that no enclosing let binds.
type letChecker struct {
	Changes
	binders  map[string]int // how many enclosing lets bind each name
	scope    []string       // those names, the innermost last
	defining map[string]int // how many enclosing lets are still computing the value of each name
	found    source.Diagnostics
}

func checkLet(root *tree.Node, changes Changes) source.Diagnostics {
	if changes.replaces("E", "x", "let x := E in E") || changes.redefines("σ0", "eget", "efind", "eset") {
		return nil
	}
	c := &letChecker{Changes: changes, binders: map[string]int{}, defining: map[string]int{}}
	c.node(root)
	return c.found
}

func (c *letChecker) node(n *tree.Node) {
	switch {
	case n.Form.Sort.Class == tree.Name:
		c.use(n)
	case c.isDeclared(n):
		for _, x := range names(n) {
			c.binders[x]++
		}
		for _, part := range phrases(n) {
			c.node(part)
		}
		for _, x := range names(n) {
			c.binders[x]--
		}
	case len(n.Form.Items) > 0 && n.Form.Items[0].Word == "let":
		x := n.Parts[0].Text
		c.defining[x]++
		c.node(n.Parts[1])
		c.defining[x]--

		c.binders[x]++
		c.scope = append(c.scope, x)
		c.node(n.Parts[2])
		c.scope = c.scope[:len(c.scope)-1]
		c.binders[x]--
	default:
		for _, part := range n.Parts {
			c.node(part)
		}
	}
}

func (c *letChecker) use(name *tree.Node) {
	if c.binders[name.Text] > 0 {
		return
	}
	d := &source.Diagnostic{Pos: name.Pos, Message: "unbound name: " + source.Quote(name.Text)}
	if c.defining[name.Text] > 0 {
		d.Hint = "a `let` binds its name only after its `in`"
	} else if len(c.found) < hinted {
		innermostFirst := slices.Clone(c.scope)
		slices.Reverse(innermostFirst)
		d.Hint = source.Suggest(name.Text, innermostFirst)
	}
	c.found = append(c.found, d)
}
