package imp

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"lsem/grammar/internal/kit"
	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/syntax"
	"lsem/internal/text/typeset"
)

// Parse reads a program, and gives its main the arguments of the options.
func Parse(g *syntax.Grammar, file *source.File, options kit.Options) (*tree.Tree, error) {
	if options.Sort != nil && options.Sort != g.Syntax.Program {
		return g.Parse(file, options.Sort)
	}
	if strings.TrimFunc(file.Text, typeset.IsBlank) == "" {
		return nil, source.Diagnostics{{Pos: source.Pos{File: file}, Message: "the file is empty: it holds no program", Incomplete: true}}
	}
	t, err := g.Parse(file, g.Syntax.Program)
	if err != nil {
		return nil, err
	}
	b := &kit.Builder{Forms: kit.Index(g), File: file}
	switch text := t.Root; text.Form {
	case b.Forms.Find(script):
		t.Root = b.Instead(text, wholeScript, globals(b, text), text.Parts[0])
		if len(options.Args) > 0 {
			t.Unrunnable = &kit.UsageError{Message: "unexpected argument " + source.Quote(options.Args[0]) + ": only a program with a function `main` takes any"}
		}
	case b.Forms.Find(withFunctions):
		callMain(b, t, options.Args)
	}
	return t, nil
}

// globals declares each variable that no function has for its own, at its first appearance.
func globals(b *kit.Builder, program *tree.Node) *tree.Node {
	var (
		declarations []*tree.Node
		routine      *tree.Node // the name of the last function that was declared or called
		locals       map[string]bool
		localsEnd    int
	)
	seen, functionForm, callForm := map[string]bool{}, b.Forms.Find(function), b.Forms.Find(call)
	kit.Walk(program, func(n *tree.Node) {
		switch {
		case n.Form == functionForm:
			routine, locals, localsEnd = n.Parts[0], map[string]bool{}, n.End
			for _, declares := range n.Parts[1:3] {
				kit.Walk(declares, func(x *tree.Node) { locals[x.Text] = true })
			}
		case n.Form == callForm:
			routine = n.Parts[0]
		case n.Form.Sort.Class == tree.Name && n != routine && !seen[n.Text] && (n.Start >= localsEnd || !locals[n.Text]):
			global := b.Node(declaration, kit.Of(n), n)
			global.Shown, seen[n.Text], declarations = true, true, append(declarations, global)
		}
	})
	return b.Sequence("Ds", kit.Of(program), declarations)
}

// callMain completes a program that has functions.
func callMain(b *kit.Builder, t *tree.Tree, words []string) {
	text, declared := t.Root, globals(b, t.Root)
	root := func(arguments []*tree.Node) *tree.Node {
		return b.Instead(text, wholeWithMain, declared, text.Parts[1], b.Sequence("Es", kit.Of(text), arguments))
	}
	functions := text.Parts[1].Members()
	i := slices.IndexFunc(functions, func(f *tree.Node) bool { return f.Form == b.Forms.Find(function) && f.Parts[0].Text == "main" })
	var numbers []*tree.Node
	if i >= 0 {
		parameters := functions[i].Parts[1]
		if numbers, t.Unrunnable = arguments(b, parameters.Parts, words); t.Unrunnable != nil && len(words) == 0 {
			t.AtLaunch = root(b.AtLaunch("n", "integerArgument", parameters, header(parameters.Parts)))
		}
	}
	t.Root = root(numbers)
}

func header(parameters []*tree.Node) string {
	var names []string
	for _, x := range parameters {
		names = append(names, x.Text)
	}
	return "main(" + strings.Join(names, ", ") + ")"
}

// arguments makes a number of each word of the command line, placed at the parameter that takes it.
func arguments(b *kit.Builder, parameters []*tree.Node, words []string) ([]*tree.Node, error) {
	if len(words) != len(parameters) {
		return nil, &kit.UsageError{Message: fmt.Sprintf("wrong number of arguments: %s takes %d, and the command line gives %d",
			source.Quote(header(parameters)), len(parameters), len(words))}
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
		at := kit.Of(parameters[i])
		numbers = append(numbers, b.Node("n", at, b.Integer("n", at, strconv.FormatInt(n, 10))))
	}
	return numbers, nil
}
