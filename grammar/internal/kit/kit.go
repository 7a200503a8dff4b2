// Package kit is what the grammars share. A language brings four things:
//
//   - a Lexicon, the table from which the one lexer works;
//   - Forms, declared from patterns that also give their layout;
//   - participle structs, which look one token ahead and never go back, so that parsing is linear.
//     Their tags name keywords and symbols as the Lexicon spells them, and the classes Name, Variable,
//     Integer and String. Every cycle among them goes through a Nested field, which bounds the depth;
//   - functions that turn those structs into nodes with a Builder.
//
// Parse runs the first three, and words any syntax error in the language's own terms.
package kit

import (
	"lsem/grammar/source"
	"lsem/grammar/tree"
)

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

func refuse(file *source.File, offset int, message, hint string) source.Diagnostics {
	return source.Diagnostics{{Pos: source.Pos{File: file, Offset: offset}, Message: message, Hint: hint}}
}
