package while

import (
	"lsem/grammar/internal/kit"
	"lsem/grammar/source"
	"lsem/grammar/tree"
)

// Parse reads a program, and applies one of its functions to the options' arguments.
func Parse(file *source.File, options kit.Options) (*tree.Tree, error) {
	parsed, nodes, err := kit.Parse[program](newParser(file), "`function`")
	if err != nil {
		return nil, err
	}
	b := newBuilder(nodes)
	functions := kit.Each(parsed.Functions, b.function)
	if b.errors != nil {
		return nil, b.errors
	}
	return b.program(kit.Over(parsed.Tokens...), functions, options)
}

func newParser(file *source.File) *kit.Parser {
	p := kit.NewParser(file, lexicon())
	p.Hint = hint
	p.Nouns = map[string]string{
		"variable": "a variable", "commands": "a command",
		"conditional": "an expression", "either": "an expression", "negation": "an expression",
	}
	kit.Nest[command](p, "a command")
	kit.Custom(p, "an expression", kit.Sub[expression](p))
	kit.Custom(p, "an expression", bases(p))
	kit.Custom(p, "", parseNot)
	return p
}
