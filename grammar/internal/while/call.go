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
	"lsem/internal/syntax"
	"lsem/internal/text/typeset"
)

// addCall completes the functions with the call that the options ask for.
func addCall(g *syntax.Grammar, parsed *tree.Tree, options kit.Options) (*tree.Tree, error) {
	text := parsed.Root
	b := &kit.Builder{Forms: forms(), File: text.Pos.File}
	functions := slices.DeleteFunc(text.Parts[0].Members(), func(f *tree.Node) bool {
		return f.Form != b.Forms.Find(function) || f.Parts[4].Form != b.Forms.Find("write Es")
	})
	if len(functions) == 0 {
		b.Refuse(text.Start, "the program has no function that the command line could call", "")
		return nil, b.Err()
	}
	span := kit.Of(text)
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
	at := kit.Of(name)
	arguments := kit.Each(parameters, func(*tree.Node) *tree.Node { return b.Node("nil", at) })
	for i, text := range options.Args {
		if arguments[i], err = argument(g, fmt.Sprint("argument ", i+1), text); err != nil {
			return nil, err
		}
	}
	results := kit.Each(write.Parts[0].Members(), func(result *tree.Node) *tree.Node { return result.Parts[0] })
	root := func(arguments []*tree.Node) *tree.Node {
		call := b.Node("( f Es )", at, name, b.Sequence("Es", at, arguments))
		return b.Instead(text, "Fs print Xs := E", text.Parts[0], b.Sequence("Xs", span, results), call)
	}
	parsed.Root, parsed.Unrunnable = root(arguments), missing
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
func argument(g *syntax.Grammar, name, text string) (*tree.Node, error) {
	node, err := parseArgument(g, name, text)
	if refusal, ok := errors.AsType[source.Diagnostics](err); ok {
		return nil, &kit.UsageError{Message: sentences(name+", "+source.Quote(text)+": "+refusal[0].Message, refusal[0].Hint)}
	}
	return node, err
}

func parseArgument(g *syntax.Grammar, name, text string) (*tree.Node, error) {
	file, err := source.Decode(name, []byte(text))
	if err != nil {
		return nil, err
	}
	if digits := strings.TrimFunc(file.Text, typeset.IsBlank); strings.Trim(digits, "0123456789") == "" {
		return number(&source.File{Name: name, Text: digits})
	}
	parsed, err := read(g, file, g.SortOf("E"))
	if refusal, ok := errors.AsType[source.Diagnostics](err); ok && refusal[0].Pos.Offset == 0 {
		refusal[0].Message = strings.Replace(refusal[0].Message, "expected an expression", "expected a number or an expression", 1)
	}
	if err != nil {
		return nil, err
	}
	if free := variables(&kit.Builder{Forms: forms()}, parsed.Root, map[string]bool{}); free != nil {
		return nil, source.Diagnostics{{Message: source.Quote(free[0].Text) + " is a variable, which has no value here", Hint: "a symbol starts with a small letter"}}
	}
	return parsed.Root, nil
}

// number keeps a decimal as one constant, from which the equations grow the tree.
func number(file *source.File) (*tree.Node, error) {
	value, err := strconv.ParseInt(file.Text, 10, 32)
	if err != nil {
		return nil, source.Diagnostics{{Message: fmt.Sprintf("expected an expression, or a number up to %d", math.MaxInt32)}}
	}
	b, whole := &kit.Builder{Forms: forms(), File: file}, kit.Span{End: len(file.Text)}
	return b.Node("n", whole, b.Integer("n", whole, strconv.FormatInt(value, 10))), nil
}

func texts(names []*tree.Node) []string {
	all := make([]string, len(names))
	for i, name := range names {
		all[i] = name.Text
	}
	return all
}

func sentences(message, hint string) string { return strings.TrimSuffix(message+"; "+hint, "; ") }
