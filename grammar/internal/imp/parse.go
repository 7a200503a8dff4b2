package imp

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"lsem/grammar/internal/kit"
	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/text/typeset"
)

// Parse reads a program, and gives its main the arguments of the options.
func Parse(file *source.File, options kit.Options) (*tree.Tree, error) {
	k := kit.NewParser(file, lexicon())
	k.Hint = hint
	k.Nouns = map[string]string{"name": "a name", "expression": "an expression", "block": "`{`", "guarded": "`(`", "conditional": "`(`"}
	kit.Nest[instruction](k, "an instruction")
	kit.Nest[operand](k, "an expression")
	whole := kit.Sub[program](k)
	p, nodes, err := kit.ParseWith(k, "a program", func(tokens *lexer.PeekingLexer) (*program, error) {
		if tokens.Peek().EOF() && strings.TrimFunc(file.Text, typeset.IsBlank) != "" {
			return &program{}, nil // comments alone
		}
		p, err := whole(tokens)
		if p != nil && err == nil && len(p.Tokens) == 0 {
			err = kit.Expected(tokens, "an instruction", "a function")
		}
		return p, err
	})
	if err != nil {
		return nil, err
	}
	nodes.Forms = forms()
	b := &builder{Builder: nodes, isGlobal: map[string]bool{}}
	var t *tree.Tree
	if len(p.Declarations)+len(p.Functions) == 0 {
		t = b.script(p, options)
	} else {
		t = b.functions(p, options)
	}
	if b.errors != nil {
		return nil, b.errors
	}
	return t, nil
}

// script builds a program that is a row of instructions.
func (b *builder) script(p *program, options kit.Options) *tree.Tree {
	span := kit.Over(p.Tokens...)
	body := b.instructions(p.Instructions, span)
	t := b.Tree(b.Node("Ds Is", span, b.Sequence("Ds", span, b.globals), body))
	t.Root.Written = b.Node("Is", span, body)
	if len(options.Args) > 0 {
		t.Unrunnable = &kit.UsageError{Message: "unexpected argument " + source.Quote(options.Args[0]) + ": only a program with a function `main` takes any"}
	}
	return t
}

// functions builds a program that starts at main.
func (b *builder) functions(p *program, options kit.Options) *tree.Tree {
	switch {
	case len(p.Functions) == 0:
		b.errors = b.Refuse(p.Tokens[0], "`var` belongs to programs with functions, and no function follows it",
			"a row of instructions declares nothing: drop the declarations, or put the instructions in `function main() { … }`")
		return nil
	case len(p.Instructions) > 0:
		b.errors = b.Refuse(p.Instructions[0].Get().Tokens[0], "this instruction is outside every function", mixedDialects)
		return nil
	}
	span := kit.Over(p.Tokens...)
	declared := b.declarations(p.Declarations, span, b.variable)
	functions := b.Sequence("Fs", span, kit.Each(p.Functions, b.function))
	var (
		arguments, atLaunch []*tree.Node
		misuse              error
	)
	if i := slices.IndexFunc(p.Functions, func(f function) bool { return f.Name.Value == "main" }); i >= 0 {
		arguments, misuse = b.arguments(p.Functions[i], options.Args)
		atLaunch = b.AtLaunch("n", "integerArgument", functions.Members()[i].Parts[1], header(p.Functions[i]))
	}
	root := func(arguments []*tree.Node) *tree.Node {
		return b.Node("Ds Fs main ( Es )", span, b.Sequence("Ds", span, b.globals), functions, b.Sequence("Es", span, arguments))
	}
	t := b.Tree(root(arguments))
	if misuse != nil && len(options.Args) == 0 {
		t.AtLaunch = root(atLaunch)
	}
	t.Root.Written, t.Unrunnable = b.Node("Ds Fs", span, declared, functions), misuse
	return t
}

func header(main function) string {
	var names []string
	for _, x := range main.Parameters {
		names = append(names, x.Token.Value)
	}
	return "main(" + strings.Join(names, ", ") + ")"
}

// arguments makes a number of each word of the command line, placed at the parameter that takes it.
func (b *builder) arguments(main function, words []string) ([]*tree.Node, error) {
	if len(words) != len(main.Parameters) {
		return nil, &kit.UsageError{Message: fmt.Sprintf("wrong number of arguments: %s takes %d, and the command line gives %d",
			source.Quote(header(main)), len(main.Parameters), len(words))}
	}
	var numbers []*tree.Node
	for i, word := range words {
		digits := strings.TrimFunc(word, typeset.IsBlank)
		if sign := typeset.Spelling(digits, "-"); sign > 0 {
			digits = "-" + digits[sign:]
		}
		n, err := strconv.ParseInt(digits, 10, 32)
		if err != nil {
			return nil, &kit.UsageError{Message: "the argument " + source.Quote(word) + " is not a 32-bit integer"}
		}
		t := main.Parameters[i].Token
		t.Type, t.Value = kit.Integer, strconv.FormatInt(n, 10)
		numbers = append(numbers, b.Node("n", kit.Over(t), b.Constant("n", t)))
	}
	return numbers, nil
}
