package src

import (
	"math"
	"strings"

	"lsem/internal/syntax/lex"
)

// An operator takes between least and most operands.
type operator struct {
	meaning     string // a primitive, or the keyword of a lazy operator's form
	least, most int
}

const many = math.MaxInt

// The spellings of the operators.
var (
	operatorSigns = strings.Fields("+ - * / % < <= > >= = == <> != && || !")
	operatorWords = strings.Fields("ADD SUB MUL DIV MOD LT LE GT GE EQ NE AND OR NOT CONCAT LENGTH")
)

// operatorSpelt finds the operator of a symbol, or of a word in any case.
func operatorSpelt(spelling string) (operator, bool) {
	switch strings.ToUpper(spelling) {
	case "+", "ADD":
		return operator{"+", 2, many}, true
	case "*", "MUL":
		return operator{"*", 2, many}, true
	case "-", "SUB":
		return operator{"-", 1, 2}, true
	case "/", "DIV":
		return operator{"/", 2, 2}, true
	case "%", "MOD":
		return operator{"%", 2, 2}, true
	case "<", "LT":
		return operator{"<", 2, 2}, true
	case "<=", "LE":
		return operator{"<=", 2, 2}, true
	case ">", "GT":
		return operator{">", 2, 2}, true
	case ">=", "GE":
		return operator{">=", 2, 2}, true
	case "=", "==", "EQ":
		return operator{"=", 2, 2}, true
	case "<>", "!=", "NE":
		return operator{"<>", 2, 2}, true
	case "&&", "AND":
		return operator{"AND", 2, many}, true
	case "||", "OR":
		return operator{"OR", 2, many}, true
	case "!", "NOT":
		return operator{"not", 1, 1}, true
	case "CONCAT":
		return operator{"concat", 2, 2}, true
	case "LENGTH":
		return operator{"length", 1, 1}, true
	}
	return operator{}, false
}

// isLazy reports whether the operator has a form and an equation of its own.
func (o operator) isLazy() bool { return o.meaning == "AND" || o.meaning == "OR" }

func (o operator) takes() string {
	switch {
	case o.most == many:
		return "two or more operands"
	case o.most == 1:
		return "one operand"
	case o.least == 1:
		return "one or two operands"
	}
	return "two operands"
}

func isOperatorSign(t lex.Word) bool {
	_, ok := operatorSpelt(t.Value)
	return ok && t.Type == lex.Symbol
}
