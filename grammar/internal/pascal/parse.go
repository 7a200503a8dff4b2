package pascal

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"lsem/grammar/internal/kit"
	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/syntax"
	"lsem/internal/syntax/lex"
)

// Parse reads a program.
func Parse(g *syntax.Grammar, file *source.File, options kit.Options) (*tree.Tree, error) {
	text, err := g.Lexer().Scan(file)
	if err != nil {
		return nil, err
	}
	t, err := g.ParseTokens(text, cmp.Or(options.Sort, g.Syntax.Program))
	if err != nil {
		return nil, err
	}
	b := &kit.Builder{Forms: forms(), File: file}
	for i, token := range text.Tokens {
		if text.Class(token.Terminal) == integers && token.End-token.Start >= int32(len("2147483648")) {
			checkRange(b, text.Word(i), i > 0 && text.Word(i-1).Value == "-")
		}
	}
	if t.Root.Form == b.Forms.Find(program) {
		for _, d := range t.Root.Parts[0].Members() {
			d.Shown = d.Form == b.Forms.Find(variable)
		}
		findPredefined(b, t.Root, t.Root.Parts[1].Members())
	} else if options.Sort != nil {
		findPredefined(b, t.Root, nil)
	}
	if err := b.Err(); err != nil {
		return nil, err
	}
	return t, nil
}

// checkRange lets 2147483648 follow a minus. It wraps to the least integer, which is its own opposite.
func checkRange(b *kit.Builder, w lex.Word, afterMinus bool) {
	base, greatest, hint := 10, uint64(math.MaxInt32), "integers go from -2147483648 to 2147483647"
	switch {
	case strings.ContainsAny(w.Value, "xXoObB"):
		base, greatest, hint = 0, math.MaxUint32, "a literal with a prefix goes up to 0xFFFFFFFF"
	case afterMinus:
		greatest++
	}
	if value, err := strconv.ParseUint(w.Value, base, 32); err != nil || value > greatest {
		b.Refuse(w.Start, "the integer "+source.Quote(w.Value)+" does not fit in 32 bits", hint)
	}
}

// findPredefined gives the calls of write, writeln and readln their own forms, unless the program declares those names.
// Any other use of a predefined routine is left for the type checker to refuse.
func findPredefined(b *kit.Builder, root *tree.Node, routines []*tree.Node) {
	declared := map[string]bool{}
	for _, r := range routines {
		if len(r.Parts) > 0 {
			declared[r.Parts[0].Text] = true
		}
	}
	statement, expression := b.Forms.Find("p ( Es )"), b.Forms.Find("f ( Es )")
	kit.Walk(root, func(n *tree.Node) {
		if n.Form != statement && n.Form != expression || declared[n.Parts[0].Text] {
			return
		}
		name, values := strings.ToLower(n.Parts[0].Text), n.Parts[1].Members()
		if n.Form == statement && len(values) == 1 && (name == "write" || name == "writeln") || n.Form == expression && len(values) == 0 && name == "readln" {
			written := *n
			*n = *b.Instead(&written, name+" ("+strings.Repeat(" E", len(values))+" )", values...)
		}
	})
}
