package src

import (
	"cmp"
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"lsem/grammar/internal/kit"
	"lsem/grammar/source"
	"lsem/grammar/tree"
)

type parser struct {
	holes map[string]holeParser
}

// Parse reads a program, or a phrase of the sort that the options name.
func Parse(file *source.File, options kit.Options) (*tree.Tree, error) {
	k := kit.NewParser(file, lexicon().With(options.Extra))
	k.Hint = hint
	k.Nouns = map[string]string{
		"name": "a name", "constant": "a name", "function": "a name", "procedure": "a name",
		"conditional": "an expression", "compound": "an operator or a function's name",
	}
	p := &parser{holes: holeParsers(k)}
	kit.Nest[declaration](k, "a declaration")
	kit.Nest[statement](k, "a statement")
	kit.Custom(k, "an expression", expressions(k))
	kit.Custom(k, "", parseHead)
	kit.Custom(k, "", hook[addedDeclaration](p, "D", options.Extra))
	kit.Custom(k, "", hook[addedStatement](p, "S", options.Extra))
	kit.Custom(k, "", hook[addedExpression](p, "E", options.Extra))

	sort := cmp.Or(options.Sort, Syntax().Program)
	whole, nodes, err := kit.ParseWith(k, sort.Noun, func(tokens *lexer.PeekingLexer) (*part, error) {
		read := p.holes[sort.Metavariables[0]]
		if options.Entry {
			read = p.entry
		}
		whole, err := read(tokens)
		return &whole, err
	})
	if err != nil {
		return nil, err
	}
	nodes.Forms = forms()
	b := &builder{Builder: nodes, scope: scope{bindings: map[string][]*binding{}, open: options.Entry}}
	for _, name := range options.Declared {
		b.declare(&tree.Node{Text: name})
	}
	root := (*whole)(b, kit.Span{})
	if b.errors != nil {
		slices.SortStableFunc(b.errors, func(x, y *source.Diagnostic) int { return x.Pos.Offset - y.Pos.Offset })
		return nil, b.errors
	}
	return b.Tree(root), nil
}

// hint recognises the habits of other languages.
func hint(m kit.Mistake) string {
	expects := func(noun string) bool { return slices.Contains(m.Expected, noun) }
	last := m.Back(1)
	afterOperand := last.Type == kit.Name || last.Type == kit.Integer || last.Type == kit.String || last.Value == ")"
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
	case m.Found.Type == kit.Integer && m.Found.Value[0] == '-' && (afterOperand || last.Value == "("):
		return "a `-` that touches a digit is a sign; subtraction is written `(- a b)`"
	case m.Found.Value == "(" && last.Type == kit.Name && m.Expects(";"):
		return "a function is called with its name inside the parentheses: `(f a b)`"
	case m.Found.Value == "," && m.Expects(")"):
		return "the operands of an expression are separated by spaces"
	case declares && (m.Expects("End") || expects(kit.EndOfFile)):
		return "declarations come before the statements of their block"
	case m.Found.Value == "Else":
		return "this `Else` has no `If`; several statements before an `Else` need `Begin` and `End` round them"
	case expects(kit.EndOfFile) && (m.Found.Type == kit.Name || m.Found.Type == kit.Keyword && m.Found.Value != "End"):
		return "a program has one statement: put `Begin` and `End` round several"
	case m.Found.EOF() && expects("a statement") && last.Value == ";":
		return "a statement must follow the declarations, if only `Begin End`"
	}
	return ""
}

func isForeignLoop(t kit.Token) bool {
	return t.Type == kit.Name && slices.Contains([]string{"while", "for", "repeat"}, strings.ToLower(t.Value))
}
