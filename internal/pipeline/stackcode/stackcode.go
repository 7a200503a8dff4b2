// Package stackcode compiles let-expressions for the machine of package stack.
//
// It is the one compiler that starts from a tree, and not from the equations: courses use it to show how names become
// depths. The code of an expression pushes one result, and leaves the variables as it found them. Nothing is optimised.
package stackcode

import (
	"math/big"

	"lsem/backend/stack"
	"lsem/grammar/tree"
	"lsem/internal/text/decimal"
	"lsem/lterm"
)

// Compile gives the code of a program in which every name is bound.
func Compile(program *tree.Node) []stack.Instruction {
	c := &compiler{places: map[string]int{}}
	c.expression(program.Parts[0])
	return c.code
}

type compiler struct {
	code   []stack.Instruction
	height int            // of the stack of variables
	places map[string]int // of each name on it, counted from the bottom
}

func (c *compiler) emit(e *tree.Node, in stack.Instruction) {
	in.Site = &lterm.Site{Pos: e.Pos}
	c.code = append(c.code, in)
}

func (c *compiler) expression(e *tree.Node) {
	switch e.Form.String() {
	case "n":
		n := decimal.Value(e.Parts[0].Literal.Text)
		c.emit(e, stack.Instruction{Op: stack.Remember, Number: n})
	case "x":
		c.emit(e, stack.Instruction{Op: stack.GetVar, Depth: c.height - 1 - c.places[e.Parts[0].Text]})
	case "- E":
		c.emit(e, stack.Instruction{Op: stack.Remember, Number: new(big.Int)})
		c.expression(e.Parts[0])
		c.emit(e, stack.Instruction{Op: stack.Sub})
	case "E op E":
		c.expression(e.Parts[0])
		c.expression(e.Parts[2])
		c.emit(e, stack.Instruction{Op: operation(e.Parts[1].Meaning)})
	case "let x := E in E":
		c.expression(e.Parts[1])
		c.emit(e, stack.Instruction{Op: stack.Define})
		x := e.Parts[0].Text
		hidden := c.places[x]
		c.places[x], c.height = c.height, c.height+1
		c.expression(e.Parts[2])
		c.places[x], c.height = hidden, c.height-1
		c.emit(e, stack.Instruction{Op: stack.Undefine})
	}
}

func operation(sign string) stack.Op {
	switch sign {
	case "+":
		return stack.Add
	case "-":
		return stack.Sub
	case "*":
		return stack.Mul
	}
	return stack.Div
}
