package written

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"lsem/grammar/source"
	"lsem/internal/text/notation"
)

// A Scope tells what the names mean that a term does not bind.
type Scope struct {
	File    *source.File
	Plain   Words
	Defines func(name string) bool
	Closed  bool             // a name that nothing defines is an error, to be explained here if it can be
	Makers  map[string]Maker // the injections and the constants of sums
}

// A Maker is an injection or a constant. What it makes is a pair that starts with its tag.
type Maker struct {
	Tag      int
	Constant bool
}

// Resolve ties each name of e to its binder, and tells the constants in patterns from the names.
// The error is a [source.Diagnostics].
func (s *Scope) Resolve(e *Expr) (err error) {
	defer recoverRefusal(&err)
	newResolver(s).term(e)
	return nil
}

type resolver struct {
	*Scope
	binders map[string][]*Expr // of each name, the innermost last
	trail   []string           // the names in scope, in the order in which they were bound
	rows    [][]*Expr          // the bindings that come after those in hand
}

func newResolver(s *Scope) *resolver { return &resolver{Scope: s, binders: map[string][]*Expr{}} }

func (r *resolver) refuse(at *Expr, message, hint string) {
	panic(refusal{&source.Diagnostic{Pos: source.Pos{File: r.File, Offset: at.Start}, Message: message, Hint: hint}})
}

func (r *resolver) bind(names ...*Expr) {
	for _, name := range names {
		r.binders[name.Text], r.trail = append(r.binders[name.Text], name), append(r.trail, name.Text)
	}
}

// leave ends the scope of all but the first names of the trail.
func (r *resolver) leave(kept int) {
	for _, name := range r.trail[kept:] {
		r.binders[name] = r.binders[name][:len(r.binders[name])-1]
	}
	r.trail = r.trail[:kept]
}

func (r *resolver) term(e *Expr) {
	outer := len(r.trail)
	for ; e.Kind == Let; e = e.Last() {
		r.bindings(e.Leading())
		r.check(Groups(e.Leading(), true))
	}
	switch e.Kind {
	case Name:
		r.name(e)
	case Lambda, Fix:
		for _, pattern := range e.Leading() {
			r.bind(pattern.names()...)
		}
		r.term(e.Last())
	case Case:
		r.term(e.Parts[0])
		for arm := range slices.Chunk(e.Parts[1:], 2) {
			inner := len(r.trail)
			r.pattern(arm[0], map[string]bool{})
			r.bind(slices.DeleteFunc(arm[0].names(), func(name *Expr) bool { return name.Text == "_" })...)
			r.term(arm[1])
			r.leave(inner)
		}
	default:
		for _, part := range e.Parts {
			r.term(part)
		}
	}
	r.leave(outer)
}

// spellings lists the ways to write a name, its own first: x₁ is x1.
func spellings(name string) []string {
	return slices.Compact([]string{name, notation.PlainDigits(name), notation.Subscripted(name)})
}

func (r *resolver) name(e *Expr) {
	if r.find(e, e.Text) || e.IsDenotation() {
		return
	}
	for _, spelling := range spellings(e.Text)[1:] {
		if r.find(e, spelling) {
			return
		}
	}
	if e.Text == "bottom" && !r.Plain["bottom"] {
		e.Kind = Bottom
	} else if r.Closed {
		r.explainUnbound(e)
	}
}

// explainUnbound refuses a name whose binding has been written, but out of its reach.
func (r *resolver) explainUnbound(e *Expr) {
	isIt := func(name *Expr) bool { return name.Text == e.Text }
	for _, row := range r.rows {
		if slices.ContainsFunc(row, func(b *Expr) bool { return b.IsDefinition() && slices.ContainsFunc(b.Parts[0].names(), isIt) }) {
			r.refuse(e, "nothing defines "+source.Quote(e.Text)+" yet: it is bound only later",
				"bindings are evaluated in order, so move it up; only those with parameters may call later ones that have parameters")
		}
	}
	if strings.Contains(r.File.Text, "\nwhere "+e.Text+" ") {
		r.refuse(e, "nothing defines "+source.Quote(e.Text), "indent the line that starts with `where`: in column 1 it starts a definition of that name")
	}
}

func (r *resolver) find(e *Expr, spelling string) bool {
	if binders := r.binders[spelling]; len(binders) > 0 {
		e.Binder = binders[len(binders)-1]
	} else if !r.Defines(spelling) {
		return false
	}
	e.Text = spelling
	return true
}

// bindings takes them in sequence, but a function also sees itself, and the functions after it
// whose names no earlier binding has. A file's terms may stand among them.
func (r *resolver) bindings(row []*Expr) {
	var later map[string]*Expr // the functions whose names have not been bound yet
	for _, b := range slices.Backward(row) {
		if b.Kind == Function {
			if later == nil {
				later = map[string]*Expr{}
			}
			later[b.Parts[0].Text] = b.Parts[0]
		}
	}
	r.rows = append(r.rows, nil)
	defer func() { r.rows = r.rows[:len(r.rows)-1] }()
	for i, b := range row {
		if r.rows[len(r.rows)-1] = row[i+1:]; !b.IsDefinition() {
			r.term(b)
			continue
		}
		names := b.Parts[0].names()
		for _, name := range names {
			delete(later, name.Text)
		}
		if b.Kind == Binding {
			r.term(b.Last())
			r.bind(names...)
			continue
		}
		r.bind(names...)
		own := len(r.trail)
		r.bindMentioned(b.Last(), later)
		r.term(b.Last())
		r.leave(own)
	}
}

// bindMentioned binds only those of the later functions that e might mean, which keeps a long file linear.
func (r *resolver) bindMentioned(e *Expr, later map[string]*Expr) {
	if len(later) == 0 {
		return
	}
	e.Walk(func(e *Expr) {
		if e.Kind != Name {
			return
		}
		for _, spelling := range spellings(e.Text) {
			if function := later[spelling]; function != nil {
				r.bind(function)
			}
		}
	})
}

func (r *resolver) file(clauses []*Expr) [][]*Expr {
	r.bindings(clauses)
	groups := Groups(slices.DeleteFunc(slices.Clone(clauses), func(e *Expr) bool { return !e.IsDefinition() }), false)
	r.check(groups)
	return groups
}

// check refuses a value that is needed in order to compute itself.
func (r *resolver) check(groups [][]*Expr) {
	for _, group := range groups {
		if at := slices.IndexFunc(group, func(b *Expr) bool { return b.Kind == Binding }); at >= 0 && len(group) > 1 {
			r.refuse(group[at], "this value calls a function that needs the value itself, or a later one",
				"only functions may call each other: give it a parameter, or move it after what it needs")
		}
	}
}

func (r *resolver) maker(e *Expr) (Maker, bool) {
	for _, spelling := range spellings(e.Text) {
		if maker, found := r.Makers[spelling]; found {
			e.Text, e.Test = spelling, &Expr{Kind: Integer, Text: strconv.Itoa(maker.Tag), Start: e.Start, End: e.End}
			return maker, true
		}
	}
	return Maker{}, false
}

// pattern resolves that of an arm.
func (r *resolver) pattern(e *Expr, seen map[string]bool) {
	switch e.Kind {
	case Name:
		switch maker, isMaker := r.maker(e); {
		case isMaker && !maker.Constant:
			r.refuse(e, "the injection "+source.Quote(e.Text)+" needs a pattern after it", "write "+e.Text+" _ to match every value of its summand")
		case isMaker, e.Text == "true", e.Text == "false", e.Text == "nil":
			e.Kind = Constant
		case seen[e.Text] && e.Text != "_":
			r.refuse(e, source.Quote(e.Text)+" occurs twice in this pattern", "a pattern binds its names: give them different ones, and compare them in the arm")
		}
		seen[e.Text] = true
	case Injection:
		if maker, isMaker := r.maker(e); maker.Constant {
			r.refuse(e, source.Quote(e.Text)+" is a constant, so no pattern may follow it", "")
		} else if !isMaker {
			e.Test = &Expr{Kind: Name, Text: "is" + strings.TrimPrefix(e.Text, "in"), Start: e.Start, End: e.Start + len(e.Text)}
			if !r.find(e.Test, e.Test.Text) {
				r.refuse(e, "no sum has the injection "+source.Quote(e.Text), cmp.Or(source.Suggest(e.Text, slices.Sorted(maps.Keys(r.Makers))),
					"declare the summand, as in: domain Val = "+e.Text[len("in"):]+" + …, or define the test "+e.Test.Text))
			}
		}
	}
	for _, part := range e.Parts {
		r.pattern(part, seen)
	}
}
