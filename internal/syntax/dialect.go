package syntax

import (
	"slices"

	"lsem/grammar/tree"
	"lsem/internal/syntax/lex"
)

// A Dialect is what one of the five first languages has beyond its forms. A declared language has the zero one.
type Dialect struct {
	Name string

	complete bool
	sugarFor map[*tree.Form]*tree.Form
}

// operation gives the form E op E for E + E, if + is an operator of a sort op, and declares it the first time.
func (g *Grammar) operation(form *tree.Form) *tree.Form {
	if starts, ends := EndHoles(form); !starts || !ends || len(form.Items) != 3 {
		return nil
	}
	for _, sort := range g.Syntax.Sorts {
		if g.meaning(sort, form.Items[1].Word) == "" {
			continue
		}
		items := []tree.Item{form.Items[0], {Hole: sort}, form.Items[2]}
		general := g.Find(form.Sort, items)
		if general == nil {
			general = &tree.Form{Sort: form.Sort, Items: items, Layout: form.Layout}
			g.addForm(general, len(g.sorts[form.Sort].levels)-1, formInfo{pos: g.sorts[sort].pos, role: implied})
		}
		return general
	}
	return nil
}

func (g *Grammar) meaning(sort *tree.Sort, token string) string {
	operators := g.sorts[sort].operators
	if i := slices.IndexFunc(operators, func(op Operator) bool { return op.Token == token }); i >= 0 {
		return operators[i].Meaning
	}
	return ""
}

// Surface gives the form by which a node is read: E + E for one of the form E op E.
func (g *Grammar) Surface(n *tree.Node) *tree.Form {
	if len(n.Parts) == 3 && n.Parts[1].Form.Sort.Class == tree.Operator {
		for form := range g.formsOf(n.Form.Sort) {
			if len(form.Items) == 3 && form.Items[1].Word == n.Parts[1].Text && g.forms[form].operation == n.Form {
				return form
			}
		}
	}
	return n.Form
}

// Add adds a form that starts with a new keyword, as a pattern of the first release does. Syntax does not list it.
func (g *Grammar) Add(form *tree.Form) {
	if g.sorts[form.Sort] != nil {
		g.addForm(form, 0, formInfo{role: added})
	}
}

// Lexer gives the language's tokens: those of the forms that it has now.
func (g *Grammar) Lexer() *lex.Lexer {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	return g.lockedLexer()
}

func (g *Grammar) lockedLexer() *lex.Lexer {
	if g.lexer != nil {
		return g.lexer
	}
	l := lex.Lexicon{AnyCase: g.anyCase, Comments: g.comments}
	var forms []*tree.Form
	for _, sort := range g.Syntax.Sorts {
		info := g.sorts[sort]
		if info.class != nil {
			l.Classes = append(l.Classes, info.class)
		}
		if info.separator != "" {
			l.Words = append(l.Words, info.separator)
		}
		for _, op := range info.operators {
			l.Words = append(l.Words, op.Token)
		}
		for form := range g.formsOf(sort) {
			forms = append(forms, form)
			for _, item := range form.Items {
				if item.Hole == nil {
					l.Words = append(l.Words, item.Word)
				}
			}
		}
	}
	l.Brackets = brackets(forms)
	g.lexer = lex.New(l)
	return g.lexer
}

// brackets finds the tokens that pair up, such as ( and ), or if and fi: every form with the one has the other after it.
func brackets(forms []*tree.Form) map[string]string {
	pairs := map[string]string{"(": ")", "[": "]", "{": "}"}
	for _, form := range forms {
		if n := len(form.Items); n > 2 && pairs[form.Items[0].Word] == "" {
			first, last := form.Items[0].Word, form.Items[n-1].Word
			if first != "" && last != "" && first != last && lex.IsKeyword(first) == lex.IsKeyword(last) && last != ";" {
				pairs[first] = last
			}
		}
	}
	for opener, closer := range pairs {
		unpaired := func(form *tree.Form) bool {
			open := 0
			for _, item := range form.Items {
				if item.Word == opener {
					open++
				} else if item.Word == closer && open > 0 {
					open--
				}
			}
			return open > 0
		}
		if slices.ContainsFunc(forms, unpaired) {
			delete(pairs, opener)
		}
	}
	return pairs
}

// Highlight classifies the tokens and the comments of any text.
func (g *Grammar) Highlight(text string) []lex.Span { return g.Lexer().Highlight(text) }

// Dialect names the first language that g is or extends, or gives "".
func (g *Grammar) Dialect() string { return g.dialect.Name }

// Extended reports whether a semantics has declared anything in g, beyond its dialect.
func (g *Grammar) Extended() bool { return g.extended }
