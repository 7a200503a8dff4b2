package src

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"lsem/grammar/source"
	"lsem/internal/syntax/lex"
)

// explain turns participle's error into a diagnostic.
func (p *parser) explain(err error, tokens *lexer.PeekingLexer) error {
	var m lex.Mistake
	if refusal, ok := errors.AsType[source.Diagnostics](err); ok {
		return refusal
	} else if e, ok := errors.AsType[*expectation](err); ok {
		m = p.text.Mistake(e.found.Pos.Line, e.alternatives)
	} else if e, ok := errors.AsType[*participle.UnexpectedTokenError](err); ok {
		m = p.text.Mistake(e.Unexpected.Pos.Line, p.firsts(e))
	} else {
		return p.text.TooLong(tokens.Peek().Pos.Offset) // the only other way for participle to fail is its bound on a repetition
	}
	return p.text.Explain(m, hint(m))
}

// firsts lists what may start the rest of the rule that failed. participle gives that rest only as EBNF, in its message.
func (p *parser) firsts(e *participle.UnexpectedTokenError) []string {
	bare := (&participle.UnexpectedTokenError{Unexpected: e.Unexpected}).Message()
	rule := strings.TrimPrefix(strings.TrimPrefix(e.Message(), bare), " (expected ")
	terms := regexp.MustCompile(`"(?:\\.|[^"])*"|<\w+>|\w+(?:\[[^\]]*\])?|[()|]`).FindAllString(rule, -1)
	var firsts []string
	leading, wanted := []bool{}, true // for each open group, whether it starts the rule; whether the next term does
	for _, term := range terms {
		switch term {
		case "(":
			leading = append(leading, wanted)
		case "|":
			wanted = len(leading) == 0 || leading[len(leading)-1]
		case ")":
			leading, wanted = leading[:max(len(leading)-1, 0)], false
		default:
			if noun := p.noun(term); wanted && noun != "" && !slices.Contains(firsts, noun) {
				firsts = append(firsts, noun)
			}
			wanted = false
		}
	}
	return firsts
}

// noun words one term of EBNF. A struct that has no noun goes unmentioned.
func (p *parser) noun(term string) string {
	switch {
	case term[0] == '"':
		return source.Quote(term[1 : len(term)-1])
	case term[0] == '<':
		return "a " + term[1:len(term)-1]
	}
	name := strings.TrimSuffix(term[strings.LastIndex(term, ".")+1:], "]")
	for key, noun := range p.nouns {
		if strings.EqualFold(key, name) {
			return noun
		}
	}
	return ""
}

// hint recognises the habits of other languages.
func hint(m lex.Mistake) string {
	expects := func(noun string) bool { return slices.Contains(m.Expected, noun) }
	last := m.Back(1)
	afterOperand := last.Type == lex.Name || last.Type == lex.Integer || last.Type == lex.String || last.Value == ")"
	declares := slices.Contains([]string{"Cst", "Var", "Fun", "FunRec", "Proc", "ProcRec"}, m.Found.Value)
	switch {
	case m.FoundQuote():
		return "a string stands between double quotes"
	case strings.EqualFold(last.Value, "then") && m.Expects(":="):
		return "an `If` has no `Then`: its statement follows the test"
	case isForeignLoop(last) && m.Expects(":="), isForeignLoop(m.Back(2)) && last.Value == "(":
		return "the only loop is `Loop`, which `Break` leaves; `--semantics loops` adds others"
	case m.Back(2).Value == "Var" && (m.Found.Value == ":=" || m.Found.Value == "="):
		return "a variable starts unassigned: declare it with `Var x;`, and assign it in a statement"
	case m.Found.Value == ":=" && m.Expects("="):
		return "a routine's body follows `=`"
	case isOperatorSign(m.Found) && (afterOperand || expects("an expression")):
		return "there is no infix arithmetic: an operator comes first, in parentheses, as in `(" + m.Found.Value + " a b)`"
	case last.Value == "(" && isOperatorSign(m.Next):
		return "there is no infix arithmetic: an operator comes first, as in `(" + m.Next.Value + " a b)`"
	case m.Found.Type == lex.Integer && m.Found.Value[0] == '-' && (afterOperand || last.Value == "("):
		return "a `-` that touches a digit is a sign; subtraction is written `(- a b)`"
	case m.Found.Value == "(" && last.Type == lex.Name && m.Expects(";"):
		return "a function is called with its name inside the parentheses: `(f a b)`"
	case m.Found.Value == "," && m.Expects(")"):
		return "the operands of an expression are separated by spaces"
	case declares && (m.Expects("End") || expects(lex.EndOfFile)):
		return "declarations come before the statements of their block"
	case m.Found.Value == "Else":
		return "this `Else` has no `If`; several statements before an `Else` need `Begin` and `End` round them"
	case expects(lex.EndOfFile) && (m.Found.Type == lex.Name || m.Found.Type == lex.Keyword && m.Found.Value != "End"):
		return "a program has one statement: put `Begin` and `End` round several"
	case m.Found.EOF() && expects("a statement") && last.Value == ";":
		return "a statement must follow the declarations, if only `Begin End`"
	}
	return ""
}

func isForeignLoop(t lex.Word) bool {
	return t.Type == lex.Name && slices.Contains([]string{"while", "for", "repeat"}, strings.ToLower(t.Value))
}
