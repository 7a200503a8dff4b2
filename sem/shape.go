package sem

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/text/notation"
	"lsem/internal/text/typeset"
)

// In the five built-in languages a pattern is first compared with the forms by its shape, which
// forgives the case of keywords and a last semicolon. One that starts with a new keyword adds a form.

// items cuts e's pattern into keywords, punctuation and holes.
func (s *Semantics) items(e *equation) (items []tree.Item, holes []hole) {
	for rest := trim(e.pattern); rest != ""; rest = trim(rest) {
		word, size := leadingWord(rest)
		item := tree.Item{Word: word}
		if sort := s.syntax.SortOf(notation.PlainDigits(word)); sort != nil {
			item, holes = tree.Item{Hole: sort}, append(holes, hole{name: word, sort: sort})
		}
		items, rest = append(items, item), rest[size:]
	}
	return items, holes
}

func trim(text string) string { return strings.TrimFunc(text, typeset.IsBlank) }

// leadingWord gives the name, the separator or the run of other signs with which text starts, in
// its plain spelling, and its size in text.
func leadingWord(text string) (word string, size int) {
	const separators = "()[]{},;"
	if name := notation.LeadingName(text); name != "" {
		return typeset.NormalName(name), len(name)
	}
	size = strings.IndexFunc(text, func(r rune) bool {
		return typeset.IsBlank(r) || unicode.IsNumber(r) || notation.StartsName(r) || strings.ContainsRune(separators, r)
	})
	if size < 0 {
		size = len(text)
	}
	size = max(size, 1)
	if plain, n := notation.LeadingSign(text); n >= size {
		return plain, n
	}
	return text[:size], size
}

// shape is what a pattern and a form must share: keywords in any case, punctuation less a last
// semicolon, and the sorts of the holes.
func shape(items []tree.Item) string {
	var b strings.Builder
	for _, item := range items {
		switch {
		case item.Hole != nil:
			b.WriteString("⟦" + item.Hole.Metavariables[0] + "⟧")
		case isKeyword(item):
			b.WriteString(" " + strings.ToLower(item.Word) + " ")
		default:
			b.WriteString(item.Word)
		}
	}
	return strings.TrimRight(b.String(), ";")
}

func isKeyword(item tree.Item) bool {
	first, _ := utf8.DecodeRuneInString(item.Word)
	return unicode.IsLetter(first)
}

func (s *Semantics) formsLike(items []tree.Item) []*tree.Form {
	wanted := shape(items)
	return slices.DeleteFunc(s.allForms(), func(form *tree.Form) bool { return shape(form.Items) != wanted })
}

// formLike finds the form of a sort that has the shape of items, or gives nil.
func (s *Semantics) formLike(items []tree.Item, sort *tree.Sort) *tree.Form {
	wanted := shape(items)
	for _, form := range s.formsOf(sort) {
		if shape(form.Items) == wanted {
			return form
		}
	}
	return nil
}

// sortByShape is the sort of the one form that has the shape of a function's first pattern, or nil.
// It is sure if each of the other patterns is a form of that sort too, or may become one.
func (s *Semantics) sortByShape(equations []*equation) (sort *tree.Sort, sure bool) {
	items, _ := s.items(equations[0])
	forms := s.formsLike(items)
	if len(forms) != 1 {
		return nil, false
	}
	sort = forms[0].Sort
	if len(equations) == 1 && len(items) == 1 && items[0].Hole != nil && items[0].Hole.Class != tree.Phrase {
		return sort, len(s.formsOf(sort)) == 1 // or else it is a function on tokens
	}
	return sort, !slices.ContainsFunc(equations, func(e *equation) bool {
		items, _ := s.items(e)
		return s.formLike(items, sort) == nil && !s.startsAnew(items, sort)
	})
}

// rivals lists the forms of a sort that start as items do, less those that a pattern has added.
func (s *Semantics) rivals(items []tree.Item, sort *tree.Sort) []*tree.Form {
	return slices.DeleteFunc(slices.Clone(s.syntax.Forms), func(rival *tree.Form) bool {
		return rival.Sort != sort || !strings.EqualFold(leadingKeyword(rival.Items), leadingKeyword(items))
	})
}

func (s *Semantics) startsAnew(items []tree.Item, sort *tree.Sort) bool {
	return leadingKeyword(items) != "" && len(s.rivals(items, sort)) == 0
}

// readByShape finds the form that e is about, or adds it to the language. If it can do neither, it says why.
func (s *Semantics) readByShape(e *equation, fn *function) *source.Diagnostic {
	items, holes := s.items(e)
	e.holes = holes
	form := s.formLike(items, fn.sort)
	if form == nil {
		form = &tree.Form{Sort: fn.sort, Items: items}
		if problem := s.addForm(form, e, fn); problem != nil {
			return problem
		}
	}
	e.left = plainPattern(form)
	if fn.sort.Element != nil && len(holes) == 2 {
		holes[1].tail = true
	}
	return nil
}

func (s *Semantics) addForm(form *tree.Form, e *equation, fn *function) *source.Diagnostic {
	pattern := source.Quote(e.pattern)
	if like := s.formsLike(form.Items); len(like) > 0 {
		return &source.Diagnostic{Pos: e.inside, Message: fn.misapplied(pattern, like[0].Sort)}
	}
	if !s.startsAnew(form.Items, fn.sort) {
		hint := "a new construct starts with a new keyword"
		if rivals := s.rivals(form.Items, fn.sort); len(rivals) > 0 {
			hint += "; to replace an equation, keep its pattern: " + s.patterns(fn, rivals)
		}
		return &source.Diagnostic{Pos: e.inside, Message: "no construct of " + s.Language() + " has the shape " + pattern, Hint: hint}
	}
	if problem := s.cannotAdd(form); problem != "" {
		return &source.Diagnostic{Pos: e.inside, Message: "cannot add " + pattern + ": " + problem}
	}
	s.added = append(s.added, form)
	s.grammar().Add(form)
	return nil
}

// patterns lists the left sides of f's equations for some forms, as they are written, so that one can be copied.
func (s *Semantics) patterns(f *function, forms []*tree.Form) string {
	sides := make([]string, len(forms))
	for i, form := range forms {
		pattern := s.spell(plainPattern(form))
		if e := f.equationFor(plainPattern(form)); e != nil {
			pattern = trim(e.pattern)
		}
		sides[i] = f.name + "⟦" + pattern + "⟧"
	}
	return strings.Join(sides, ", ")
}

// leadingKeyword is the keyword with which items start, perhaps after a parenthesis, or "".
func leadingKeyword(items []tree.Item) string {
	if len(items) > 0 && items[0].Word == "(" {
		items = items[1:]
	}
	if len(items) == 0 || !isKeyword(items[0]) {
		return ""
	}
	return items[0].Word
}

// cannotAdd says why a keyword-led form cannot join the grammar, or gives "". A new form has to be
// enclosed as the keyword-led forms of its sort are.
func (s *Semantics) cannotAdd(form *tree.Form) string {
	if !s.language.Extensible {
		return "the syntax of " + s.Language() + " is fixed, and only its equations can be replaced"
	}
	i := slices.IndexFunc(s.syntax.Forms, func(f *tree.Form) bool { return f.Sort == form.Sort && leadingKeyword(f.Items) != "" })
	if i < 0 {
		return "there can be no new form of " + form.Sort.Noun
	}
	opens, closes := form.Items[0].Word == "(", form.Items[len(form.Items)-1].Word == ")"
	switch enclosed := s.syntax.Forms[i].Items[0].Word == "("; {
	case enclosed && !(opens && closes):
		return form.Sort.Noun + " is written between parentheses"
	case !enclosed && opens:
		return form.Sort.Noun + " starts with its keyword"
	}
	if slices.ContainsFunc(form.Items, func(item tree.Item) bool { return item.Hole == s.syntax.Program }) {
		return s.syntax.Program.Noun + " cannot be part of a construct"
	}
	return ""
}
