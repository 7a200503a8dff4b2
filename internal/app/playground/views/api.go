// Package views answers the playground's questions: it runs the driver as the command would (view.go),
// and ties what comes out to the program's text (marks.go). It runs in a child of lsem --serve, and
// in the browser itself on the static site.
//
// The types of this file are sent as JSON. A field may be added, and none may go or change its meaning.
package views

import "lsem/internal/pipeline/inspect"

// A Catalog is what the binary holds.
type Catalog struct {
	Languages []Language        `json:"languages"`
	Semantics []Semantics       `json:"semantics"`
	Signs     map[string]string `json:"signs"`    // what an editor types for a backslash and a name
	Examples  []Example         `json:"examples"` // in the order of a menu
}

// A Language is one in which programs can be written.
type Language struct {
	Name      string `json:"name"`
	Extension string `json:"extension"` // with its dot
	Views     []View `json:"views"`     // those that apply
	Arguments bool   `json:"arguments"` // its programs may take some
}

// A Semantics is a shipped one. Each language but lambda has one of its own name.
type Semantics struct {
	Name      string   `json:"name"`
	Language  string   `json:"language"`
	Equations string   `json:"equations"` // all those in force, as one file that extends no other
	File      string   `json:"file"`      // the shipped file, to which a Place may point
	Lexicon   *Lexicon `json:"lexicon"`
}

// A Lexicon is what it takes to colour the programs of a semantics.
type Lexicon struct {
	Language string    `json:"language"`
	Keywords []string  `json:"keywords,omitempty"`
	AnyCase  bool      `json:"anyCase,omitempty"`
	Comments []Comment `json:"comments,omitempty"`
}

// A Comment is a kind of comment. Without a Close, it ends with its line.
type Comment struct {
	Open   string `json:"open"`
	Close  string `json:"close,omitempty"`
	Nested bool   `json:"nested,omitempty"`
}

// An Example is a program with all that it needs to run.
type Example struct {
	Name        string   `json:"name"`  // its path under examples/, such as "pascal/gcd.p"
	Group       string   `json:"group"` // its folder, or "src" or "lambda"
	Language    string   `json:"language"`
	Program     string   `json:"program"`
	Semantics   string   `json:"semantics"` // the shipped one that it uses or extends; "" for lambda
	Equations   string   `json:"equations"` // its own short file, or "" if Semantics is all it needs
	Arguments   []string `json:"arguments"`
	Input       string   `json:"input"`
	Calculation bool     `json:"calculation,omitempty"` // Program is one, for the view "verdict"
}

// A View is one way to look at a program.
type View string

// The views, and the fields of an Answer that each fills, besides Result, Diagnostics and Phrases.
const (
	ResultView          View = "result"           // Output
	TreeView            View = "tree"             // Text, Marks
	DerivationView      View = "derivation"       // Text, Marks; for lambda, the reductions to the normal form
	TermView            View = "term"             // Text, Marks, Folds
	CoreView            View = "core"             // Text, Marks
	MIPSView            View = "mips"             // Text, Marks, and the simulator's Output and Instructions
	StepsView           View = "steps"            // Steps, Output
	NormalFormView      View = "normal-form"      // Text; for lambda only
	VerdictView         View = "verdict"          // Output; the program is a calculation, which is verified
	EquationsView       View = "equations"        // Text: those in force, as one file; ignores the program
	EquationsLaTeXView  View = "equations-latex"  // Text: a document; ignores the program
	DerivationLaTeXView View = "derivation-latex" // Text: a document
)

// A Question asks for one view of a program.
type Question struct {
	View     View   `json:"view"`
	Language string `json:"language"`
	Program  string `json:"program"`
	// Equations is a whole .sem file, or one that extends a shipped name. If blank, it is the language's own.
	// Otherwise the program is read in the file's language, which may be a new one.
	Equations string   `json:"equations"`
	Arguments []string `json:"arguments"`
	Input     string   `json:"input"`
}

// An Answer is a view, or as much of it as there was before a failure. Empty fields are left out,
// except for the first four.
type Answer struct {
	// Result is "done", "failed" (at run time), "refused" (before it), "limit", "misused" or "internal".
	Result      string       `json:"result"`
	Diagnostics []Diagnostic `json:"diagnostics"`
	Text        string       `json:"text"`   // what the view prints
	Output      string       `json:"output"` // what the program prints

	Cut          bool   `json:"cut,omitempty"`          // the derivation, or Steps, is only the start of a long one
	Instructions *int64 `json:"instructions,omitempty"` // executed, until the end or the failure

	Lexicon *Lexicon `json:"lexicon,omitempty"` // of the equations, if they have loaded

	Phrases []Phrase `json:"phrases,omitempty"` // by their start, each before those inside it
	Marks   []Mark   `json:"marks,omitempty"`   // by their start
	Folds   []Mark   `json:"folds,omitempty"`   // by their start; two are nested or apart
	Steps   []Step   `json:"steps,omitempty"`
}

// A Span is a piece of a text. Its offsets count UTF-16 units, as JavaScript does, in the text
// exactly as it was sent or answered. To is the first offset after it.
type Span struct {
	From int `json:"from"`
	To   int `json:"to"`
}

// A Place is a span of a named text.
type Place struct {
	// In is "program", "equations", or the name of a shipped Semantics, for its File.
	In string `json:"in"`
	Span
	Line int `json:"line"` // of From, counted from 1
}

// A Diagnostic is an error or a warning. Its place is the word or sign at fault, and is empty at the end of a line.
type Diagnostic struct {
	Place    *Place `json:"place"`    // null if it has none, as for a limit
	Severity string `json:"severity"` // "error" or "warning"
	Message  string `json:"message"`
	Hint     string `json:"hint,omitempty"`
	Notes    []Note `json:"notes,omitempty"`
}

// A Note is a second place that helps to understand a diagnostic.
type Note struct {
	Place   *Place `json:"place"`
	Message string `json:"message"`
}

// A Phrase is a piece of the program that has a denotation.
type Phrase struct {
	Span            // in the program
	Function string `json:"function"` // the semantic function: "S", "E"
	Kind     string `json:"kind"`     // "statement" (what Steps follows), "sequence" or "other"
	Parent   int    `json:"parent"`   // the index of the phrase around it, or -1
	Equation Place  `json:"equation"` // the whole of the one that applies
}

// A Mark is a span of an Answer's Text that comes from a phrase.
//
// Among Marks, it is the phrase's own: a line of the tree, a binding of the term or a small λ
// inside one, a run of lines of assembly. Among Folds, it is several lines of the term: the
// phrase's binding, and before it those of the phrases inside it.
type Mark struct {
	Span
	Phrase int `json:"phrase"` // an index in Phrases
}

// A Step is a statement and the state that it leaves, or that it has reached when the next one starts.
type Step struct {
	Span         // in the program
	Resumed bool `json:"resumed,omitempty"` // it started earlier, and goes on after others have run
	Printed int  `json:"printed"`           // how much of Output there is so far, in UTF-16 units

	// Environment has the latest name first: {name, kind, value?, address?}, where kind is
	// "constant", "variable", "function", "procedure" or "value".
	Environment []inspect.Binding `json:"environment"`
	// Memory is by address: {address, name?, value}. A variable with no cell is not assigned yet.
	Memory []inspect.Cell `json:"memory"`
	// Changes are the cells that the step wrote, with an index for an element of an array.
	Changes []inspect.Change `json:"changes,omitempty"`
	Value   string           `json:"value,omitempty"` // of the phrase, in a language of expressions
}
