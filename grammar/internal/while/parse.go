package while

import (
	"cmp"
	"slices"
	"strings"

	"lsem/grammar/internal/kit"
	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/syntax"
	"lsem/internal/syntax/lex"
)

// Parse reads a program, and applies one of its functions to the options' arguments.
func Parse(g *syntax.Grammar, file *source.File, options kit.Options) (*tree.Tree, error) {
	t, err := read(g, file, cmp.Or(options.Sort, g.Syntax.Program))
	if err != nil || t.Root.Form != forms().Find("Fs") {
		return t, err
	}
	return addCall(g, t, options)
}

func read(g *syntax.Grammar, file *source.File, sort *tree.Sort) (*tree.Tree, error) {
	text, err := g.Lexer().Scan(file)
	if err != nil {
		return nil, err
	}
	findSymbols(text)
	t, err := g.ParseTokens(text, sort)
	if err != nil {
		return nil, err
	}
	b := &kit.Builder{File: file}
	for _, token := range text.Tokens {
		if text.Class(token.Terminal) == symbols && strings.HasPrefix(file.Text[token.Start:], "_") {
			b.Refuse(int(token.Start), "a name cannot start or end with `_`", "it may only join letters and digits")
		}
	}
	if err := b.Err(); err != nil {
		return nil, err
	}
	return t, nil
}

// findSymbols marks the words not, and and or where they are symbols, although an operator would fit too.
// not is one unless an operand follows. And after a parenthesis, a symbol is applied to what follows it,
// unless a =? shows that they hold an expression, as in (not a =? X).
func findSymbols(text *lex.Text) {
	tokens, symbol := text.Tokens, text.ClassTerminal(symbols)
	word := func(i int) string { return text.Spell(tokens[min(i, len(tokens)-1)].Terminal) }
	comparing := map[int]bool{}
	var open []int
	for i := range tokens {
		switch last := len(open) - 1; {
		case word(i) == "(":
			open = append(open, i)
		case last >= 0 && word(i) == ")":
			open = open[:last]
		case last >= 0 && word(i) == "=?":
			comparing[open[last]] = true
		}
	}
	applies := func(i int) bool { return i >= 0 && word(i) == "(" && !comparing[i] }
	for i := range tokens {
		if slices.Contains(connectives, word(i)) && (applies(i-1) || applies(i-2) && tokens[i-1].Terminal == symbol ||
			word(i) == "not" && (!startsBase(asName(text.Word(i+1))) || word(i+2) == ":=")) {
			tokens[i].Terminal = symbol
		}
	}
}

// asName takes a connective for the symbol that it may be.
func asName(w lex.Word) lex.Word {
	if slices.Contains(connectives, w.Value) {
		w.Type = lex.Name
	}
	return w
}

func startsBase(w lex.Word) bool {
	return w.Type == lex.Variable || w.Type == lex.Name || w.Value == "nil" || w.Value == "("
}
