package check

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/grammar/tree"
)

// A whileChecker counts the arguments and the values of WHILE's calls and assignments.
// Its warnings foretell no error, but what is seldom meant: a symbol that names no function builds a tree,
// and a variable in the wrong case is nil.
type whileChecker struct {
	functions map[string]whileFunction
	// These say that the equations may make sense of an odd number of arguments, or of values.
	callsChanged, valuesChanged bool
	found                       source.Diagnostics
}

type whileFunction struct {
	name                *tree.Node
	parameters, results int
}

const whileCall = "( s Es )"

func checkWhile(root *tree.Node, changes Changes) source.Diagnostics {
	c := &whileChecker{
		functions:     map[string]whileFunction{},
		callsChanged:  changes.replaces(whileCall, "F Fs", "function s : read Xs % local Xs Cs % W", "E Es") || changes.redefines("allocate"),
		valuesChanged: changes.replaces("Xs := Es", "write Es") || changes.redefines("shares", "assignAll"),
	}
	functions, results, call := root.Parts[0], root.Parts[1], root.Parts[2]
	for _, f := range functions.Members() {
		name := f.Parts[0]
		if first, twice := c.functions[name.Text]; twice {
			c.refuse(name, "the function "+source.Quote(name.Text)+" is defined twice").Notes =
				[]source.Note{{Pos: first.name.Pos, Message: "the first definition is here"}}
			continue
		}
		c.functions[name.Text] = whileFunction{name, len(f.Parts[1].Members()), len(f.Parts[4].Parts[0].Members())}
	}
	c.visit(functions)
	for _, f := range functions.Members() {
		c.suspectCase(f)
	}
	if c.functions[call.Parts[0].Text].name == call.Parts[0] { // or else the definition was refused
		c.call(call, len(results.Members()))
	}
	return c.found
}

func (c *whileChecker) refuse(at *tree.Node, message string) *source.Diagnostic {
	d := &source.Diagnostic{Pos: at.Pos, Message: message}
	c.found = append(c.found, d)
	return d
}

// visit checks a phrase in which each expression has to give one value.
func (c *whileChecker) visit(n *tree.Node) {
	switch n.Form.String() {
	case "Xs := Es":
		c.assignment(n)
	case whileCall:
		c.call(n, 1)
	default:
		for _, part := range n.Parts {
			c.visit(part)
		}
	}
}

func (c *whileChecker) assignment(n *tree.Node) {
	variables, values := len(n.Parts[0].Members()), n.Parts[1].Members()
	if first := values[0]; len(values) == 1 && first.Form.String() == whileCall && c.functions[first.Parts[0].Text].name != nil {
		c.call(first, variables)
		return
	}
	if variables != len(values) && !c.valuesChanged {
		c.refuse(n, fmt.Sprintf("wrong number of values: the assignment has %d on its left, and %d on its right", variables, len(values)))
	}
	c.visit(n.Parts[1])
}

// call checks an application from which so many values are wanted.
func (c *whileChecker) call(n *tree.Node, wanted int) {
	name, arguments := n.Parts[0], n.Parts[1]
	defer c.visit(arguments)
	if c.callsChanged {
		return
	}
	f, defined := c.functions[name.Text]
	mismatch := func(format string, has, needs int) {
		if has != needs {
			c.refuse(name, fmt.Sprintf(format, source.Quote(name.Text), has, needs)).Notes = []source.Note{{Pos: f.name.Pos, Message: "it is defined here"}}
		}
	}
	if defined {
		mismatch("wrong number of arguments: %s takes %d, and has %d", f.parameters, len(arguments.Members()))
		if !c.valuesChanged {
			mismatch("wrong number of results: %s gives %d, and this place takes %d", f.results, wanted)
		}
	} else if !slices.Contains([]string{"int", "bool", "string"}, name.Text) {
		c.undefined(name)
	}
}

func (c *whileChecker) undefined(name *tree.Node) {
	d := c.refuse(name, "undefined function "+source.Quote(name.Text)+": this is "+source.Quote("(cons "+name.Text+" …)"))
	d.Warning = true
	switch {
	case slices.Contains([]string{"not", "and", "or"}, name.Text):
		d.Hint = "after a parenthesis this word is a symbol; the operators are written `not A`, `A and B` and `A or B`"
	case len(c.found) <= hinted:
		d.Hint = source.Suggest(name.Text, append(slices.Sorted(maps.Keys(c.functions)), "cons", "list", "int", "bool", "string"))
	}
}

// suspectCase warns of a variable that nothing assigns, if it differs only in case from one that is assigned.
func (c *whileChecker) suspectCase(function *tree.Node) {
	assigned, spellings := map[string]bool{}, map[string]string{}
	assign := func(variables ...*tree.Node) {
		for _, x := range variables {
			assigned[x.Text], spellings[strings.ToLower(x.Text)] = true, x.Text
		}
	}
	assign(function.Parts[1].Members()...)
	for work := []*tree.Node{function.Parts[3]}; len(work) > 0; work = append(work[1:], work[0].Parts...) {
		switch n := work[0]; {
		case len(n.Form.Items) < 2:
		case n.Form.Items[1].Word == ":=":
			assign(n.Parts[0].Members()...)
		case n.Form.Items[0].Word == "foreach":
			assign(n.Parts[0])
		}
	}
	for _, x := range function.Parts[2].Members() {
		if meant := spellings[strings.ToLower(x.Text)]; !assigned[x.Text] && meant != "" {
			d := c.refuse(x, "nothing assigns "+source.Quote(x.Text)+", which is always nil")
			d.Warning, d.Hint = true, source.Suggest(x.Text, []string{meant})
		}
	}
}
