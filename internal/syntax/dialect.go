package syntax

import (
	"slices"

	"lsem/grammar/tree"
	"lsem/internal/syntax/lex"
)

// A Dialect is what one of the five first languages has beyond its forms. A declared language has the zero one.
//
// Those languages say less in their text than in their trees, or say it in several ways. The methods of this file
// let their Go packages tell a grammar so. After that, a semantics extends it as it does any other.
type Dialect struct {
	Name string
	// Lexicon gives the comments, the letter case, the brackets and the special signs. Its classes are the usual
	// spellings of @name and @integer.
	Lexicon lex.Lexicon
	// Soft keywords are names wherever they do not fit as keywords.
	Soft []string
	// AtOperator makes messages about an operation point at its operator.
	AtOperator bool
	// Terminator, at the end of a phrase, is not counted in its extent.
	Terminator string
	// Readings, if set, gives those of a form that a semantics declares.
	Readings func(*tree.Form) [][]tree.Item
	// Explain words a syntax error.
	Explain func(*lex.Text, lex.Mistake) error
}

// A Role says what becomes of a form.
type Role int

// The roles.
const (
	Ordinary Role = iota
	Grouping      // it makes no node
	Sugar         // it is gone from a finished tree, so it needs no equation
	Implied       // only the dialect makes its nodes, and only patterns spell it
	added         // a pattern has added it, as in the first release
)

// A Spec says how a form of a dialect is read.
type Spec struct {
	Role Role
	// Readings are read in place of the form's items. They have its holes, or views of their sorts.
	Readings [][]tree.Item
	// Rewrite gives the nodes that stand for one of this form, in programs and in patterns. Several may stand only in a sequence.
	Rewrite func(*tree.Node) ([]*tree.Node, error)
	// For is the form of which this one is sugar. They leave the language together.
	For *tree.Form
	// ByLevel keeps a form that starts with a token out of the last holes that its level does not reach.
	ByLevel bool
}

// A view is a sort that has only some of the forms of another, and the same nodes.
type view struct {
	of    *tree.Sort
	noun  string
	takes func(*tree.Form) bool
}

// Restart empties g, for a dialect to be declared in it.
func (g *Grammar) Restart(d *Dialect) {
	g.Syntax, g.order, g.declared, g.gone, g.extended, g.complete = tree.Syntax{}, nil, nil, nil, false, false
	g.dialect, g.comments, g.anyCase = d, slices.Clip(d.Lexicon.Comments), d.Lexicon.AnyCase
	g.sorts, g.metavariables, g.forms, g.views = map[*tree.Sort]*sortInfo{}, map[string]*tree.Sort{}, map[*tree.Form]formInfo{}, map[*tree.Sort]*view{}
	g.changed()
}

// Complete ends the declaration of a dialect. Syntax lists only the sorts and forms that equations are about.
func (g *Grammar) Complete(syntax tree.Syntax) {
	g.Syntax, g.extended, g.complete = syntax, false, true
	for _, sort := range syntax.Sorts {
		for _, metavariable := range sort.Metavariables {
			g.metavariables[metavariable] = sort
		}
	}
}

// Dialect names the first language that g is or extends, or gives "".
func (g *Grammar) Dialect() string { return g.dialect.Name }

// Extended reports whether a semantics has declared anything in g, beyond its dialect.
func (g *Grammar) Extended() bool { return g.extended }

// AddPhrases adds a sort of phrases, with the sides of its levels but for the tightest.
func (g *Grammar) AddPhrases(sort *tree.Sort, sides []tree.Side) {
	info := &sortInfo{levels: []Level{{Side: tree.Right}}}
	for _, side := range sides {
		info.levels = append(info.levels, Level{Side: side})
	}
	g.addSort(sort, info)
}

// AddTokens adds the sort of a leaf's form, with its classes and its words.
func (g *Grammar) AddTokens(leaf *tree.Form, classes []*lex.Class, words []Operator) {
	info := &sortInfo{bare: leaf, classes: classes, operators: words}
	if len(words) == 0 {
		info.class, info.classes = classes[0], nil
	}
	g.addSort(leaf.Sort, info)
}

// AddSequence adds a sort of sequences, whose nodes have the forms bare and cons; or, with no cons, a list of names.
// Each row is a way to start one or, after a first hole of the sort itself, to go on with it.
func (g *Grammar) AddSequence(sort *tree.Sort, bare, cons *tree.Form, rows [][]tree.Item, mayBeEmpty bool) {
	element := rows[0][0].Hole
	if v := g.views[element]; v != nil {
		element = v.of
	}
	g.addSort(sort, &sortInfo{bare: bare, cons: cons, element: element, rows: rows, mayBeEmpty: mayBeEmpty})
}

// AddView makes a sort stand, in readings, for some of the forms of another.
func (g *Grammar) AddView(sort, of *tree.Sort, takes func(*tree.Form) bool) {
	g.views[sort] = &view{of, sort.Noun, takes}
}

// AddForm puts a form on a level of its sort.
func (g *Grammar) AddForm(form *tree.Form, level int, spec Spec) {
	info := formInfo{Spec: spec, operation: g.operation(form)}
	if info.operation != nil {
		info.Role = Sugar
	}
	g.addForm(form, level, info)
}

// Specify says how a form that a clause has declared is read.
func (g *Grammar) Specify(form *tree.Form, spec Spec) {
	g.forms[form] = formInfo{Spec: spec, pos: g.forms[form].pos}
	if spec.Role == Sugar {
		g.Syntax.Forms = slices.DeleteFunc(g.Syntax.Forms, func(f *tree.Form) bool { return f == form })
	}
	g.changed()
}

// Add adds a form that starts with a new keyword, as a pattern of the first release does. Syntax does not list it.
func (g *Grammar) Add(form *tree.Form) { g.addForm(form, 0, formInfo{Spec: Spec{Role: added}}) }

// readings lists the items by which a form is read.
func (g *Grammar) readings(form *tree.Form) [][]tree.Item {
	switch info := g.forms[form]; {
	case info.Readings != nil:
		return info.Readings
	case g.dialect.Readings != nil && (info.Role == added || info.pos.IsValid()):
		return g.dialect.Readings(form)
	}
	return [][]tree.Item{form.Items}
}

// soft lists the keywords that may be names too. A pattern that adds a form reserves only the first of its words.
func (g *Grammar) soft() []string {
	soft := slices.Clone(g.dialect.Soft)
	for form, info := range g.forms {
		for i, item := range form.Items {
			if info.Role == added && i > 1 && lex.IsKeyword(item.Word) {
				soft = append(soft, item.Word)
			}
		}
	}
	for form, info := range g.forms {
		for i, item := range form.Items {
			if len(soft) > len(g.dialect.Soft) && (info.Role != added || i <= 1) {
				soft = slices.DeleteFunc(soft, func(word string) bool { return g.sameItem(item, tree.Item{Word: word}) })
			}
		}
	}
	return soft
}

// CheckRemoved refuses a tree in which a dialect has put a form that the language no longer has.
func (g *Grammar) CheckRemoved(root *tree.Node) error {
	for pending := []*tree.Node{root}; len(pending) > 0 && g.gone != nil; {
		n := pending[len(pending)-1]
		if pending = append(pending[:len(pending)-1], n.Parts...); n.Form != nil && g.Removed(n.Form) {
			return refuse(n.Pos, "this needs ⟦"+g.Spell(n.Form)+"⟧, which the semantics has taken out of the language", "")
		}
	}
	return nil
}

// AllForms lists the forms of every role, even those that have been removed. Those of the dialect come first.
func (g *Grammar) AllForms() []*tree.Form { return g.declared }
