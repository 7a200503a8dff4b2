package kit

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"lsem/grammar/tree"
)

// Forms is a language's syntax, with its forms found by their patterns.
// The zero value is ready for declarations: first the sorts, the program's before the others, then the forms.
type Forms struct {
	Syntax tree.Syntax

	byPattern map[string]*tree.Form
	bare      map[*tree.Sort]*tree.Form // a leaf's form, or an empty sequence's
	cons      map[*tree.Sort]*tree.Form
}

// Sort declares a sort, with its metavariables separated by spaces.
func (f *Forms) Sort(metavariables, noun string, class tree.Class) *tree.Sort {
	sort := &tree.Sort{Metavariables: strings.Fields(metavariables), Noun: noun, Class: class}
	if class == tree.Names {
		sort.Separator = ", "
	}
	if f.Syntax.Program == nil {
		f.Syntax.Program = sort
		f.byPattern, f.bare, f.cons = map[string]*tree.Form{}, map[*tree.Sort]*tree.Form{}, map[*tree.Sort]*tree.Form{}
	}
	f.Syntax.Sorts = append(f.Syntax.Sorts, sort)
	f.bare[sort] = &tree.Form{Sort: sort}
	return sort
}

// Sequence declares a sort of sequences with its two forms, such as "" and "S Ss".
func (f *Forms) Sequence(metavariables, noun string, element *tree.Sort, separator string) *tree.Sort {
	sort := f.Sort(metavariables, noun, tree.Phrase)
	sort.Element, sort.Separator = element, separator
	f.cons[sort] = &tree.Form{Sort: sort, Items: []tree.Item{{Hole: element}, {Hole: sort}}}
	f.Syntax.Forms = append(f.Syntax.Forms, f.bare[sort], f.cons[sort])
	return sort
}

// Form declares a form, written as it prints, and gives its layout so that a precedence can be set.
// Between items stands nothing, a space, \n, → (Indent), ← (Dedent) or ↳ (Body); ‹text› after an item is its Extra.
// The form's pattern is its items with one space between them: that of "p(Es‹, ›)" is "p ( Es )".
func (f *Forms) Form(sort *tree.Sort, text string) *tree.Layout {
	form := f.declare(sort, text)
	f.Syntax.Forms = append(f.Syntax.Forms, form)
	return form.Layout
}

// Sugar declares a form that has no equation, for the Written of a node. The form "" prints nothing.
func (f *Forms) Sugar(sort *tree.Sort, text string) *tree.Layout { return f.declare(sort, text).Layout }

func (f *Forms) declare(sort *tree.Sort, text string) *tree.Form {
	gaps := map[rune]tree.Gap{' ': tree.Space, '\n': tree.Newline, '→': tree.Indent, '←': tree.Dedent, '↳': tree.Body}
	form := &tree.Form{Sort: sort, Layout: &tree.Layout{}}
	var words []string
	for text != "" {
		var spacing tree.Spacing
		if r, size := utf8.DecodeRuneInString(text); gaps[r] != tree.Touch {
			spacing.Before, text = gaps[r], text[size:]
		}
		word := text[:itemLength(text)]
		text = text[len(word):]
		if extra, ok := strings.CutPrefix(text, "‹"); ok {
			spacing.Extra, text, _ = strings.Cut(extra, "›")
		}
		item := tree.Item{Hole: f.Syntax.SortOf(word)}
		if item.Hole == nil {
			item.Word = word
		}
		words = append(words, word)
		form.Items = append(form.Items, item)
		form.Layout.Spacing = append(form.Layout.Spacing, spacing)
	}
	pattern := strings.Join(words, " ")
	if f.byPattern[pattern] != nil {
		panic("two forms have the pattern " + pattern)
	}
	f.byPattern[pattern] = form
	return form
}

// itemLength measures a word, a run of operator signs, or else one character.
func itemLength(text string) int {
	if IsWord(text) {
		return NameLength(text)
	}
	rest := strings.TrimLeftFunc(text, func(r rune) bool {
		return r <= unicode.MaxASCII && strings.ContainsRune(":=<>!?&|+-*/%", r)
	})
	return max(len(text)-len(rest), 1)
}
