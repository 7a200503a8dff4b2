package syntax

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/syntax/lex"
)

// Declare adds the clauses of one file, and checks the grammar that results. Its error is a source.Diagnostics.
func (g *Grammar) Declare(clauses []*Clause) error {
	if len(clauses) == 0 {
		return nil
	}
	defer g.changed()
	// A form may use a sort that is declared further down.
	for _, c := range clauses {
		g.extended = g.extended || c.Extensions == nil
		g.anyCase = g.anyCase || c.anyCase
		if err := g.declareSort(c); err != nil {
			return err
		}
	}
	for _, c := range clauses {
		var err error
		switch {
		case c.comment != nil:
			err = g.declareComment(c)
		case c.groups != nil:
			err = g.declareForms(c)
		case c.Without:
			err = g.without(c)
		}
		if err != nil {
			return err
		}
	}
	return g.check(clauses)
}

func (g *Grammar) declareComment(c *Clause) error {
	switch i := slices.IndexFunc(g.comments, func(other lex.Comment) bool { return other.Open == c.comment.Open }); {
	case i < 0:
		g.comments = append(g.comments, *c.comment)
	case g.comments[i] != *c.comment:
		return refuse(c.Pos, source.Quote(c.comment.Open)+" opens another kind of comment already", "")
	}
	return nil
}

func (g *Grammar) declareSort(c *Clause) error {
	if c.metavariables == nil {
		return nil
	}
	first := c.metavariables[0].text
	sort := g.metavariables[first]
	switch {
	case c.extends && sort == nil:
		return refuse(c.Pos, "there is no sort "+source.Quote(first)+" whose forms `…` could keep", "the sorts are "+g.listSorts())
	case c.operators != nil && g.dialect.Name == "":
		return refuse(c.Pos, "unknown mark `@operator`", "give each operator a form of its own, as in E + E | E - E")
	case !c.extends:
		sort = newSort(c)
		g.addSort(sort, &sortInfo{name: c.name, pos: c.Pos, class: g.class(c.class), operators: c.operators})
	}
	for _, w := range c.metavariables {
		pos := source.Pos{File: c.Pos.File, Offset: w.start}
		first, _ := utf8.DecodeRuneInString(w.text)
		switch other := g.metavariables[w.text]; {
		case unicode.IsNumber(first) || w.isEmpty():
			return refuse(pos, source.Quote(w.text)+" cannot be a metavariable", "")
		case other != nil && other != sort:
			var notes []source.Note
			if at := g.sorts[other].pos; at.IsValid() {
				notes = []source.Note{{Pos: at, Message: "it is declared here"}}
			}
			return refuse(pos, source.Quote(w.text)+" stands for a sort already", "to add forms to it, write "+w.text+" ::= … | form", notes...)
		case other == nil && c.extends && g.dialect.Name == "":
			sort.Metavariables = append(sort.Metavariables, w.text)
		}
		g.metavariables[w.text] = sort
	}
	return nil
}

// class gives the dialect's own class for one that has the usual spelling.
func (g *Grammar) class(declared *lex.Class) *lex.Class {
	for _, own := range g.dialect.Lexicon.Classes {
		if declared != nil && declared.Spelling == nil && declared.Kind == own.Kind && !declared.Raw {
			return own
		}
	}
	return declared
}

func (g *Grammar) listSorts() string {
	names := make([]string, len(g.Syntax.Sorts))
	for i, sort := range g.Syntax.Sorts {
		names[i] = sort.Metavariables[0]
	}
	return strings.Join(names, " ")
}

func newSort(c *Clause) *tree.Sort {
	sort := &tree.Sort{}
	for _, w := range c.metavariables {
		sort.Metavariables = append(sort.Metavariables, w.text)
	}
	switch {
	case c.operators != nil:
		sort.Class, sort.Noun = tree.Operator, "an operator"
	case c.class == nil:
		sort.Noun = "a phrase of sort " + sort.Metavariables[0]
	case c.class.Kind == lex.Name:
		sort.Class, sort.Noun = tree.Name, "a name"
	case c.class.Kind == lex.Integer:
		sort.Class, sort.Noun = tree.Constant, "an integer"
	default:
		sort.Class, sort.Noun = tree.Constant, "a string"
	}
	if c.name != "" {
		sort.Noun = noun(c.name)
	}
	return sort
}

// noun words the name of a sort: TypeName is "a type name", and AExp "an AExp".
func noun(name string) string {
	var words []rune
	for i, r := range []rune(name) {
		if unicode.IsUpper(r) && i > 0 {
			if last := []rune(name)[i-1]; unicode.IsUpper(last) {
				words = []rune(name)
				break
			} else if last != ' ' {
				words = append(words, ' ')
			}
		}
		words = append(words, unicode.ToLower(r))
	}
	text := string(words)
	if lower := strings.ToLower(text); strings.IndexAny(lower, "aeiouéè") == 0 && !strings.HasPrefix(lower, "uni") && !strings.HasPrefix(lower, "us") {
		return "an " + text
	}
	return "a " + text
}

var holeLayout = &tree.Layout{}

func (g *Grammar) addSort(sort *tree.Sort, info *sortInfo) {
	info.hole = &tree.Form{Sort: sort, Layout: holeLayout}
	if info.bare == nil {
		info.bare = &tree.Form{Sort: sort}
	}
	g.sorts[sort], g.order, g.Syntax.Sorts = info, append(g.order, sort), append(g.Syntax.Sorts, sort)
}

func (g *Grammar) declareForms(c *Clause) error {
	sort := g.metavariables[c.metavariables[0].text]
	info := g.sorts[sort]
	if info.class != nil || info.operators != nil {
		return refuse(c.Pos, source.Quote(sort.Metavariables[0])+" is a class of tokens, and cannot gain forms", "")
	}
	if info.element != nil || slices.ContainsFunc(c.groups, func(gr group) bool { return slices.ContainsFunc(gr.forms, hasEllipsis) }) {
		return g.declareSequence(c, sort)
	}
	for _, gr := range c.groups {
		level, err := g.openLevel(sort, gr)
		if err != nil {
			return err
		}
		for _, words := range gr.forms {
			pos := source.Pos{File: c.Pos.File, Offset: words[0].start}
			form, err := g.newForm(sort, words, c.Pos.File)
			if err != nil {
				return err
			}
			if starts, ends := EndHoles(form); starts && ends && len(form.Items) > 1 && !gr.marked && gr.place != "like" {
				return refuse(pos, source.Quote(g.Spell(form))+" starts and ends with its own sort, so it must follow a mark",
					"write @left, @right or @none before it, to say how it groups")
			}
			if err := g.declareForm(form, level, pos); err != nil {
				return err
			}
		}
	}
	return nil
}

func hasEllipsis(words []word) bool {
	return slices.ContainsFunc(words, func(w word) bool { return w.kind == ellipsis })
}

func (g *Grammar) item(w word) tree.Item {
	if sort := g.SortOf(w.text); w.kind == plain && sort != nil {
		return tree.Item{Hole: sort}
	}
	return tree.Item{Word: w.text}
}

func (g *Grammar) newForm(sort *tree.Sort, words []word, file *source.File) (*tree.Form, error) {
	form := &tree.Form{Sort: sort, Layout: &tree.Layout{Grammar: g}}
	for i, w := range words {
		if w.isEmpty() && len(words) > 1 {
			return nil, refuse(source.Pos{File: file, Offset: w.start}, "the empty form stands alone", "set it apart with |")
		} else if w.isEmpty() {
			break
		}
		var spacing tree.Spacing
		if i > 0 && w.spaced {
			spacing.Before = tree.Space
		}
		form.Items, form.Layout.Spacing = append(form.Items, g.item(w)), append(form.Layout.Spacing, spacing)
	}
	return form, nil
}

func (g *Grammar) sameItem(a, b tree.Item) bool {
	return a == b || g.anyCase && a.Hole == b.Hole && strings.EqualFold(a.Word, b.Word)
}

// Find gives the form of a sort that has some items, or nil.
func (g *Grammar) Find(sort *tree.Sort, items []tree.Item) *tree.Form {
	for form := range g.formsOf(sort) {
		if slices.EqualFunc(form.Items, items, g.sameItem) {
			return form
		}
	}
	return nil
}

// declareForm puts a form on a level. One that another file has declared, as two bases may, only moves there.
func (g *Grammar) declareForm(form *tree.Form, level int, pos source.Pos) error {
	if old := g.Find(form.Sort, form.Items); old != nil {
		if first := g.forms[old].pos; first.File == pos.File {
			return refuse(pos, "a second form "+source.Quote(g.Spell(form)), "", source.Note{Pos: first, Message: "the first is here"})
		}
		g.unplace(old)
		g.place(old, level)
		return nil
	}
	info := formInfo{pos: pos, operation: g.operation(form)}
	switch {
	case isParentheses(form):
		info.Role = Grouping
	case info.operation != nil:
		info.Role = Sugar
	}
	g.addForm(form, level, info)
	return nil
}

func (g *Grammar) addForm(form *tree.Form, level int, info formInfo) {
	g.forms[form], g.declared = info, append(g.declared, form)
	if g.place(form, level); info.Role == Ordinary || info.Role == Implied {
		g.Syntax.Forms = append(g.Syntax.Forms, form)
	}
}
