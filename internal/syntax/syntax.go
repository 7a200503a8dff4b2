// Package syntax reads the grammar that a semantics file declares, and parses programs and patterns by it.
//
// A Grammar is plain data: sorts, their forms, and the levels of those. It grows file by file, through Declare.
// A parse goes through four stages, each built when it is first needed:
//
//   - rules.go makes productions of the forms. Precedence is a filter on each end hole, which takes only some of them;
//   - automaton.go gives their LR(0) automaton, one state at a time;
//   - parser.go follows every reading at once on a graph of stacks, as Tomita's GLR parser does, so a grammar may need
//     any look-ahead. Where two readings meet, choose.go prefers the longer phrase;
//   - build.go makes the tree of the reading that is left, and expected.go says what was wanted if none is.
package syntax

import (
	"maps"
	"slices"
	"strings"
	"sync"
	"unicode"

	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/syntax/lex"
)

// A Grammar is the syntax of a language. Once it is declared, any number of goroutines may parse by it.
type Grammar struct {
	// Syntax lists the sorts, and the forms that need a meaning. Whoever knows the sort of a program sets it.
	Syntax tree.Syntax

	dialect  *Dialect
	complete bool // the dialect has been declared
	extended bool // and something else since

	order         []*tree.Sort // with those that only serve a dialect's reading
	declared      []*tree.Form
	views         map[*tree.Sort]*view
	sorts         map[*tree.Sort]*sortInfo
	metavariables map[string]*tree.Sort
	forms         map[*tree.Form]formInfo
	gone          []string // the patterns of without clauses
	comments      []lex.Comment
	anyCase       bool

	mutex    sync.Mutex // over what is built on demand
	lexer    *lex.Lexer
	automata [2]*automaton // for programs, and for patterns
}

type sortInfo struct {
	name string
	pos  source.Pos

	levels []Level // of a sort of phrases

	class     *lex.Class   // of a sort of tokens
	operators []Operator   // of a sort of operators, or of constants
	classes   []*lex.Class // of that too

	element    *tree.Sort // of a sequence
	separator  string
	rows       [][]tree.Item // how its text starts, and how it goes on
	mayBeEmpty bool

	bare, cons, hole *tree.Form // of a leaf or an empty sequence; of any other sequence; of a pattern's hole
}

type formInfo struct {
	Spec
	pos     source.Pos
	removed bool
	// operation is the form E op E, if this one is E + E and + is an op.
	operation *tree.Form
}

// A Level holds forms that bind alike.
type Level struct {
	Side  tree.Side // Left, Right or Neither
	Forms []*tree.Form
}

// New gives a grammar with no sorts.
func New() *Grammar {
	g := &Grammar{}
	g.Restart(&Dialect{})
	g.complete = true
	return g
}

// Clone gives a grammar that can grow apart from g. They share their sorts and forms.
func (g *Grammar) Clone() *Grammar {
	c := &Grammar{
		Syntax:  tree.Syntax{Program: g.Syntax.Program, Sorts: slices.Clone(g.Syntax.Sorts), Forms: slices.Clone(g.Syntax.Forms)},
		dialect: g.dialect, complete: g.complete, extended: g.extended, order: slices.Clone(g.order), declared: slices.Clone(g.declared), views: g.views,
		gone: slices.Clone(g.gone), comments: slices.Clone(g.comments), anyCase: g.anyCase,
		sorts: map[*tree.Sort]*sortInfo{}, metavariables: maps.Clone(g.metavariables), forms: maps.Clone(g.forms),
	}
	for sort, info := range g.sorts {
		own := *info
		own.levels = nil
		for _, level := range info.levels {
			own.levels = append(own.levels, Level{level.Side, slices.Clone(level.Forms)})
		}
		c.sorts[sort] = &own
	}
	return c
}

// changed drops what was built from the forms.
func (g *Grammar) changed() { g.lexer, g.automata = nil, [2]*automaton{} }

// SortOf finds the sort of a metavariable, which may end in digits, subscripts and primes, or gives nil.
func (g *Grammar) SortOf(word string) *tree.Sort {
	if sort := g.metavariables[word]; sort != nil {
		return sort
	}
	return g.metavariables[strings.TrimRightFunc(word, func(r rune) bool { return r == '\'' || unicode.IsNumber(r) })]
}

// SortNamed finds a sort by the name that follows its metavariables, or gives nil.
func (g *Grammar) SortNamed(name string) *tree.Sort {
	for _, sort := range g.Syntax.Sorts {
		if name != "" && g.sorts[sort].name == name {
			return sort
		}
	}
	return nil
}

// Name gives the name that follows a sort's metavariables, or "".
func (g *Grammar) Name(sort *tree.Sort) string { return g.sorts[sort].name }

// Declared gives the place of the clause that declares a sort, if one does.
func (g *Grammar) Declared(sort *tree.Sort) source.Pos { return g.sorts[sort].pos }

// Written gives the place at which a form is declared, if it is.
func (g *Grammar) Written(form *tree.Form) source.Pos { return g.forms[form].pos }

// Levels lists the forms of a sort of phrases, from the tightest. The caller must not change them.
func (g *Grammar) Levels(sort *tree.Sort) []Level {
	if info := g.sorts[sort]; info != nil {
		return info.levels
	}
	return nil
}

// Class gives the tokens of a sort, or nil if it holds phrases or operators.
func (g *Grammar) Class(sort *tree.Sort) *lex.Class { return g.sorts[sort].class }

// Operators lists the tokens of a sort of operators.
func (g *Grammar) Operators(sort *tree.Sort) []Operator { return g.sorts[sort].operators }

// Element gives the sort of the members of a sequence, or of a list of names, or else nil.
func (g *Grammar) Element(sort *tree.Sort) *tree.Sort { return g.sorts[sort].element }

// Separator gives the token between the members of a sequence, or "".
func (g *Grammar) Separator(sort *tree.Sort) string { return g.sorts[sort].separator }

// MayBeEmpty reports whether the text of a sequence may have no member.
func (g *Grammar) MayBeEmpty(sort *tree.Sort) bool { return g.sorts[sort].mayBeEmpty }

// Bare gives the form of a sort's tokens, or of its empty sequence.
func (g *Grammar) Bare(sort *tree.Sort) *tree.Form { return g.sorts[sort].bare }

// Cons gives the form of a sequence that has a first member and a rest.
func (g *Grammar) Cons(sort *tree.Sort) *tree.Form { return g.sorts[sort].cons }

// Removed reports whether a without clause has taken a form out.
func (g *Grammar) Removed(form *tree.Form) bool { return g.forms[form].removed }

// Grouping gives the form (E) of a sort, if it has that and it makes no node.
func (g *Grammar) Grouping(sort *tree.Sort) *tree.Form {
	for form := range g.formsOf(sort) {
		if g.forms[form].Role == Grouping && isParentheses(form) {
			return form
		}
	}
	return nil
}

func isParentheses(form *tree.Form) bool {
	return slices.Equal(form.Items, []tree.Item{{Word: "("}, {Hole: form.Sort}, {Word: ")"}})
}

// formsOf yields each form of a sort of phrases, with its level.
func (g *Grammar) formsOf(sort *tree.Sort) func(yield func(*tree.Form, int) bool) {
	return func(yield func(*tree.Form, int) bool) {
		if info := g.sorts[sort]; info != nil {
			for i, level := range info.levels {
				for _, form := range level.Forms {
					if !yield(form, i) {
						return
					}
				}
			}
		}
	}
}

// Spell writes a form as a pattern, spaced as it was declared.
func (g *Grammar) Spell(form *tree.Form) string {
	var text strings.Builder
	for i, item := range form.Items {
		if i > 0 && (form.Layout == nil || form.Layout.Spacing[i].Before != tree.Touch) {
			text.WriteByte(' ')
		}
		if item.Hole != nil {
			text.WriteString(item.Hole.Metavariables[0])
		} else {
			text.WriteString(g.Quoted(item.Word))
		}
	}
	return text.String()
}
