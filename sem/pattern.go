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

// A hole is a metavariable of a pattern, such as E1.
type hole struct {
	name string
	sort *tree.Sort
}

// addEquations puts the equations of f in force, each in place of any that it inherits for its shape.
func (s *Semantics) addEquations(f *file, found *problems) {
	for _, e := range f.equations {
		items := s.readPattern(e, found)
		fn := s.functionFor(e, items, found)
		if fn == nil {
			continue
		}
		if e.form = s.formFor(e, fn, items, found); e.form == nil {
			continue
		}
		if first := fn.equations[e.form]; first != nil && first.pos.File == e.pos.File {
			found.add(e.pos, "a second equation for "+fn.name+"⟦"+spell(e.form)+"⟧", "",
				source.Note{Pos: first.pos, Message: "the first is here"})
		}
		fn.equations[e.form] = e
	}
}

// readPattern cuts e's pattern into keywords, punctuation and holes, and records the holes.
func (s *Semantics) readPattern(e *equation, found *problems) []tree.Item {
	var items []tree.Item
	named := map[string]bool{}
	for rest := trim(e.pattern); rest != ""; rest = trim(rest) {
		word, size := leadingWord(rest)
		item := tree.Item{Word: word}
		if sort := s.syntax.SortOf(word); sort != nil {
			if named[word] {
				stem := sort.Metavariables[0]
				found.add(e.pos, "two holes are named "+source.Quote(word), "number them: "+stem+"1, "+stem+"2")
			}
			named[word], item = true, tree.Item{Hole: sort}
			e.holes = append(e.holes, hole{word, sort})
		}
		items, rest = append(items, item), rest[size:]
	}
	return items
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

// spell writes a form as a pattern.
func spell(form *tree.Form) string {
	return strings.NewReplacer("( ", "(", " )", ")", " ;", ";", " ,", ",").Replace(form.String())
}

func (s *Semantics) formsLike(items []tree.Item) []*tree.Form {
	wanted := shape(items)
	return slices.DeleteFunc(s.allForms(), func(form *tree.Form) bool { return shape(form.Items) != wanted })
}

// functionFor gives e's semantic function, which its first equation declares. A function that is
// named after a sort applies to that sort; any other, to the sort of that first pattern.
func (s *Semantics) functionFor(e *equation, items []tree.Item, found *problems) *function {
	if fn := s.function(e.function); fn != nil {
		return fn
	}
	sort := s.syntax.SortOf(e.function)
	if e.function == programFunction {
		sort = s.syntax.Program
	} else if sort == nil || sort.Class != tree.Phrase {
		forms := s.formsLike(items)
		if len(forms) != 1 {
			found.add(e.pos, "unknown semantic function "+source.Quote(e.function),
				s.functionsHint()+"; a new one starts with an equation for a construct of just one sort")
			return nil
		}
		sort = forms[0].Sort
	}
	fn := &function{name: e.function, sort: sort, equations: map[*tree.Form]*equation{}}
	s.functions = append(s.functions, fn)
	return fn
}

func (s *Semantics) functionsHint() string {
	names := make([]string, len(s.functions))
	for i, fn := range s.functions {
		names[i] = fn.name
	}
	return "the functions are: " + strings.Join(names, " ")
}

// formFor finds the form that e is about, or adds it to the language.
func (s *Semantics) formFor(e *equation, fn *function, items []tree.Item, found *problems) *tree.Form {
	like := s.formsLike(items)
	if i := slices.IndexFunc(like, func(form *tree.Form) bool { return form.Sort == fn.sort }); i >= 0 {
		return like[i]
	}
	pattern := source.Quote(e.pattern)
	if len(like) > 0 {
		found.add(e.inside, pattern+" is "+like[0].Sort.Noun+", but "+fn.name+" applies to "+fn.sort.Noun, "")
		return nil
	}
	form := &tree.Form{Sort: fn.sort, Items: items}
	keyword := leadingKeyword(items)
	rivals := slices.DeleteFunc(slices.Clone(s.syntax.Forms), func(rival *tree.Form) bool {
		return rival.Sort != fn.sort || !strings.EqualFold(leadingKeyword(rival.Items), keyword)
	})
	if keyword == "" || len(rivals) > 0 {
		hint := "a new construct starts with a new keyword"
		if len(rivals) > 0 {
			hint += "; to replace an equation, keep its pattern: " + fn.patterns(rivals)
		}
		found.add(e.inside, "no construct of "+s.Language()+" has the shape "+pattern, hint)
		return nil
	}
	if problem := s.cannotAdd(form); problem != "" {
		found.add(e.inside, "cannot add "+pattern+": "+problem, "")
		return nil
	}
	s.added = append(s.added, form)
	return form
}

// patterns lists the left sides of f's equations for some forms, as they are written, so that one can be copied.
func (f *function) patterns(forms []*tree.Form) string {
	sides := make([]string, len(forms))
	for i, form := range forms {
		pattern := spell(form)
		if e := f.equations[form]; e != nil {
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
