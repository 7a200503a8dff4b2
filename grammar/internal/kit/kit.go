// Package kit is what the five first languages share. Each has a syntax.Grammar, so that a semantics extends it and
// spells patterns in it as in any declared language. What the notation of those cannot say is written in Go:
//
//   - Forms, declared from texts that also give their layout, or read from the language's semantics file;
//   - rewrites, which remove the sugar that the language has always had, and a last pass over the whole tree,
//     both with a Builder;
//   - hints for the usual mistakes.
package kit

import "lsem/grammar/tree"

// Options are what a parse depends on besides the text.
type Options struct {
	// Extra holds the keyword-led forms that a semantics adds. Their nodes have these very forms.
	Extra []*tree.Form
	// Args and Main are the program's arguments and the function to call, for the languages that have them.
	Args []string
	Main string
	// Sort is what the text must be, if not a whole program, and Declared holds the names in scope around it.
	Sort     *tree.Sort
	Declared []string
	// Entry says that the text is what one types in a session: phrases of any sorts. They are the
	// parts of a root that has no form.
	Entry bool
}

// A UsageError says that Options.Args or Options.Main do not suit the program.
type UsageError struct{ Message string }

func (e *UsageError) Error() string { return e.Message }
