package kit

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"lsem/grammar/tree"
	"lsem/internal/syntax"
)

// Forms is a language's syntax, with its forms found by their patterns.
// The zero value is ready for declarations: first the sorts, the program's before the others, then the forms.
type Forms struct {
	Syntax tree.Syntax // what equations are about

	all       tree.Syntax // with the hidden sorts
	byPattern map[string]*tree.Form
	patterns  map[*tree.Form]string
	bare      map[*tree.Sort]*tree.Form // a leaf's form, or an empty sequence's
	cons      map[*tree.Sort]*tree.Form

	parsed []*tree.Form // those that the grammar has
	specs  map[*tree.Form]syntax.Spec
	adders map[*tree.Sort]func(*syntax.Grammar) // of the sorts that are not of phrases
}

// Sort declares a sort, with its metavariables separated by spaces.
func (f *Forms) Sort(metavariables, noun string, class tree.Class) *tree.Sort {
	sort := f.Hidden(metavariables, noun)
	if sort.Class = class; class == tree.Names {
		sort.Separator = ", "
	}
	if f.Syntax.Sorts = append(f.Syntax.Sorts, sort); f.Syntax.Program == nil {
		f.Syntax.Program = sort
	}
	return sort
}

// Hidden declares a sort of phrases that serves for reading and printing alone.
func (f *Forms) Hidden(metavariables, noun string) *tree.Sort {
	if f.byPattern == nil {
		f.byPattern, f.bare, f.cons = map[string]*tree.Form{}, map[*tree.Sort]*tree.Form{}, map[*tree.Sort]*tree.Form{}
		f.patterns, f.specs, f.adders = map[*tree.Form]string{}, map[*tree.Form]syntax.Spec{}, map[*tree.Sort]func(*syntax.Grammar){}
	}
	sort := &tree.Sort{Metavariables: strings.Fields(metavariables), Noun: noun}
	f.all.Sorts, f.bare[sort] = append(f.all.Sorts, sort), &tree.Form{Sort: sort}
	return sort
}

// Sequence makes a sort one of sequences, with two forms such as "" and "S Ss". It is read by some rows: see Rows.
func (f *Forms) Sequence(sort, element *tree.Sort, separator string, rows ...string) *tree.Sort {
	sort.Element, sort.Separator = element, separator
	f.cons[sort] = &tree.Form{Sort: sort, Items: []tree.Item{{Hole: element}, {Hole: sort}}}
	if f.Syntax.SortOf(sort.Metavariables[0]) == sort {
		f.Syntax.Forms = append(f.Syntax.Forms, f.bare[sort], f.cons[sort])
	}
	f.Rows(sort, rows...)
	return sort
}

// Form declares a form, written as it prints, and gives its layout so that a precedence can be set.
// Between items stands nothing, a space, \n, → (Indent), ← (Dedent) or ↳ (Body); ‹text› after an item is its Extra.
// The form's pattern is its items with one space between them: that of "p(Es‹, ›)" is "p ( Es )".
func (f *Forms) Form(sort *tree.Sort, text string) *tree.Layout {
	return f.With(syntax.Ordinary, sort, text)
}

// With is Form for a form of any role.
func (f *Forms) With(role syntax.Role, sort *tree.Sort, text string) *tree.Layout {
	form := f.declare(sort, text)
	if f.parsed, f.specs[form] = append(f.parsed, form), (syntax.Spec{Role: role}); role == syntax.Ordinary || role == syntax.Implied {
		f.Syntax.Forms = append(f.Syntax.Forms, form)
	}
	return form.Layout
}

// Sugar declares a form that is rewritten, into the one with some pattern if that is always the same.
func (f *Forms) Sugar(sort *tree.Sort, text, pattern string, rewrite Rewrite) {
	form := f.declare(sort, text)
	spec := syntax.Spec{Role: syntax.Sugar}
	if pattern != "" {
		spec.For = f.Find(pattern)
	}
	f.parsed, f.specs[form] = append(f.parsed, form), f.Spec(spec, rewrite)
}

// Printed declares a form that is never read, for the Written of a node. The form "" prints nothing.
func (f *Forms) Printed(sort *tree.Sort, text string) { f.declare(sort, text) }

// Find gives the form with some pattern.
func (f *Forms) Find(pattern string) *tree.Form {
	form := f.byPattern[pattern]
	if form == nil {
		panic("no form has the pattern " + pattern)
	}
	return form
}

// Pattern gives that of a form, or "" for one that a semantics has added.
func (f *Forms) Pattern(form *tree.Form) string { return f.patterns[form] }

// Has reports whether a form has some pattern.
func (f *Forms) Has(pattern string) bool { return f.byPattern[pattern] != nil }

func (f *Forms) declare(sort *tree.Sort, text string) *tree.Form {
	form, pattern := f.read(sort, text)
	if f.Has(pattern) {
		panic("two forms have the pattern " + pattern)
	}
	f.byPattern[pattern], f.patterns[form] = form, pattern
	return form
}

var gaps = map[rune]tree.Gap{' ': tree.Space, '\n': tree.Newline, '→': tree.Indent, '←': tree.Dedent, '↳': tree.Body}

func (f *Forms) read(sort *tree.Sort, text string) (form *tree.Form, pattern string) {
	form = &tree.Form{Sort: sort, Layout: &tree.Layout{}}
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
		item := tree.Item{Hole: f.all.SortOf(word)}
		if item.Hole == nil {
			item.Word = word
		}
		words = append(words, word)
		form.Items = append(form.Items, item)
		form.Layout.Spacing = append(form.Layout.Spacing, spacing)
	}
	return form, strings.Join(words, " ")
}

// itemLength measures a word, a run of operator signs, or else one character.
func itemLength(text string) int {
	if StartsName(text) {
		return nameLength(text)
	}
	rest := strings.TrimLeftFunc(text, func(r rune) bool {
		return r <= unicode.MaxASCII && strings.ContainsRune(":=<>!?&|+-*/%", r)
	})
	return max(len(text)-len(rest), 1)
}
