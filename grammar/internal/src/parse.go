package src

import (
	"cmp"

	"github.com/alecthomas/participle/v2"

	"lsem/grammar/internal/kit"
	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/syntax"
	"lsem/internal/syntax/lex"
)

// large is the size from which a program is first read by the forms, which give the same tree several times sooner.
const large = 32 << 10

// Parse reads a program, or a phrase of the sort that the options name.
func Parse(g *syntax.Grammar, file *source.File, options kit.Options) (*tree.Tree, error) {
	sort := cmp.Or(options.Sort, g.Syntax.Program)
	by := func(read func(*builder) (*tree.Tree, error)) (*tree.Tree, error) {
		b := &builder{Builder: &kit.Builder{Forms: forms(), File: file}, scope: scope{bindings: map[string][]*binding{}, open: options.Entry}}
		for _, name := range options.Declared {
			b.declare(&tree.Node{Text: name})
		}
		t, err := read(b)
		if err = cmp.Or(err, b.Err()); err != nil {
			return nil, err
		}
		return t, nil
	}
	if g.Extended() || len(file.Text) >= large && len(options.Extra) == 0 && !options.Entry {
		t, err := by(func(b *builder) (*tree.Tree, error) { return parseByForms(g, sort, b, options.Entry) })
		if err == nil || g.Extended() {
			return t, err
		}
	}
	return by(func(b *builder) (*tree.Tree, error) { return parse(file, sort, b, options) })
}

func parse(file *source.File, sort *tree.Sort, b *builder, options kit.Options) (*tree.Tree, error) {
	text, err := lex.New(lexicon(options.Extra)).Scan(file)
	if err == nil {
		err = checkRows(text)
	}
	if err != nil {
		return nil, err
	}
	p := &parser{
		text:    text,
		options: []participle.Option{participle.Lexer(classes{}), participle.UseLookahead(0)},
		nouns: map[string]string{
			"name": "a name", "constant": "a name", "function": "a name", "procedure": "a name",
			"conditional": "an expression", "compound": "an operator or a function's name",
		},
	}
	p.holes = holeParsers(p)
	nest[declaration](p, "a declaration")
	nest[statement](p, "a statement")
	custom(p, "an expression", expressions(p))
	custom(p, "", parseHead)
	custom(p, "", hook[addedDeclaration](p, "D", options.Extra))
	custom(p, "", hook[addedStatement](p, "S", options.Extra))
	custom(p, "", hook[addedExpression](p, "E", options.Extra))

	read := p.holes[sort.Metavariables[0]]
	if options.Entry {
		read = p.entry
	}
	whole, err := p.whole(sort.Noun, read)
	if err != nil {
		return nil, err
	}
	return &tree.Tree{Root: whole(b, kit.Span{}), Comments: text.Remarks}, nil
}
