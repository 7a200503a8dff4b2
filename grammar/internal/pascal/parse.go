package pascal

import (
	"lsem/grammar/internal/kit"
	"lsem/grammar/source"
	"lsem/grammar/tree"
)

// Parse reads a program.
func Parse(file *source.File, _ kit.Options) (*tree.Tree, error) {
	k := kit.NewParser(file, lexicon())
	k.Hint = hint
	k.Nouns = map[string]string{"name": "a name", "binding": "a name", "heading": "a name", "block": "`begin`"}
	c := &climber{
		Parser: k, group: kit.Sub[group](k), allocation: kit.Sub[allocation](k),
		arguments: kit.Sub[arguments](k), subscript: kit.Sub[subscript](k),
	}
	kit.Nest[typeName](k, "a type")
	kit.Nest[statement](k, "a statement")
	kit.Custom(k, "", c.simple)
	kit.Custom(k, "an expression", c.expression)

	parsed, nodes, err := kit.Parse[program](k, "`program`")
	if err != nil {
		return nil, err
	}
	nodes.Forms = forms()
	b := &builder{Builder: nodes, declared: map[string]bool{}}
	root := b.program(parsed)
	if b.errors != nil {
		return nil, b.errors
	}
	return b.Tree(root), nil
}
