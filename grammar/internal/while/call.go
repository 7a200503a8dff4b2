package while

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"lsem/grammar/internal/kit"
	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/text/typeset"
)

// program completes the functions with the call that the options ask for.
func (b *builder) program(span kit.Span, functions []*tree.Node, options kit.Options) (*tree.Tree, error) {
	called, err := entry(functions, typeset.NormalName(options.Main))
	if err != nil {
		return nil, err
	}
	name, parameters, write := called.Parts[0], called.Parts[1].Members(), called.Parts[4]
	write.Shown = true

	var missing error
	if len(options.Args) != len(parameters) {
		missing = wrongCount(name.Text, parameters, len(options.Args))
		if len(options.Args) > 0 {
			return nil, missing
		}
	}
	at := kit.Between(name, name)
	arguments := kit.Each(parameters, func(*tree.Node) *tree.Node { return b.Node("nil", at) })
	for i, text := range options.Args {
		if arguments[i], err = argument(fmt.Sprint("argument ", i+1), text); err != nil {
			return nil, err
		}
	}
	results := kit.Each(write.Parts[0].Members(), func(result *tree.Node) *tree.Node { return result.Parts[0] })
	all := b.Sequence("Fs", span, functions)
	root := func(arguments []*tree.Node) *tree.Node {
		call := b.Node("( f Es )", at, name, b.Sequence("Es", at, arguments))
		return b.Node("Fs print Xs := E", span, all, b.Sequence("Xs", span, results), call)
	}
	parsed := b.Tree(root(arguments))
	parsed.Root.Written, parsed.Unrunnable = b.Node("Fs", span, all), missing
	if missing != nil { // E⟦s⟧ gives its leaf as it is, so that leaf may stand for any tree
		defined := b.Sequence("Xs", span, namesOf(functions))
		parsed.AtLaunch = root(b.AtLaunch("s", "treeArgument", called.Parts[1], header(name.Text, parameters), defined))
	}
	return parsed, nil
}

func namesOf(functions []*tree.Node) []*tree.Node {
	return kit.Each(functions, func(f *tree.Node) *tree.Node { return f.Parts[0] })
}

// entry finds the function to call: the one asked for, or else main, or else the last.
func entry(functions []*tree.Node, asked string) (*tree.Node, error) {
	names := texts(namesOf(functions))
	if i := slices.Index(names, cmp.Or(asked, "main")); i >= 0 {
		return functions[i], nil
	}
	if asked == "" {
		return functions[len(functions)-1], nil
	}
	return nil, &kit.UsageError{Message: sentences("--main: the program has no function "+source.Quote(asked), source.Suggest(asked, names))}
}

func header(name string, parameters []*tree.Node) string {
	return strings.TrimSpace("function " + name + ": read " + strings.Join(texts(parameters), ", "))
}

func wrongCount(name string, parameters []*tree.Node, given int) error {
	return &kit.UsageError{Message: fmt.Sprintf("wrong number of arguments: %s takes %d, and the command line has %d", source.Quote(header(name, parameters)), len(parameters), given)}
}

// argument reads a decimal number, or an expression without variables. A mistake in it is one of the command line.
func argument(name, text string) (*tree.Node, error) {
	node, err := parseArgument(name, text)
	if refusal, ok := errors.AsType[source.Diagnostics](err); ok {
		return nil, &kit.UsageError{Message: sentences(name+", "+source.Quote(text)+": "+refusal[0].Message, refusal[0].Hint)}
	}
	return node, err
}

func parseArgument(name, text string) (*tree.Node, error) {
	file, err := source.Decode(name, []byte(text))
	if err != nil {
		return nil, err
	}
	if digits := strings.TrimFunc(file.Text, typeset.IsBlank); strings.Trim(digits, "0123456789") == "" {
		return number(&source.File{Name: name, Text: digits})
	}
	parsed, nodes, err := kit.Parse[struct {
		Value kit.Nested[expression] `parser:"@@"`
	}](newParser(file), "a number or an expression")
	if err != nil {
		return nil, err
	}
	b := newBuilder(nodes)
	node := b.expression(parsed.Value)
	switch {
	case b.errors != nil:
		return nil, b.errors
	case b.variables != nil:
		return nil, source.Diagnostics{{Message: source.Quote(b.variables[0].Text) + " is a variable, which has no value here", Hint: "a symbol starts with a small letter"}}
	}
	return node, nil
}

// number keeps a decimal as one constant, from which the equations grow the tree.
func number(file *source.File) (*tree.Node, error) {
	if _, err := strconv.ParseInt(file.Text, 10, 32); err != nil {
		return nil, source.Diagnostics{{Message: fmt.Sprintf("expected an expression, or a number up to %d", math.MaxInt32)}}
	}
	digits := kit.Token{Type: kit.Integer, Value: file.Text}
	digits.Pos.Column = len(file.Text)
	b := newBuilder(&kit.Builder{File: file})
	return b.Node("n", kit.Over(digits), b.Constant("n", digits)), nil
}

func texts(names []*tree.Node) []string {
	all := make([]string, len(names))
	for i, name := range names {
		all[i] = name.Text
	}
	return all
}

func sentences(message, hint string) string { return strings.TrimSuffix(message+"; "+hint, "; ") }
