package lterm

import (
	"strconv"
	"strings"

	"lsem/internal/text/notation"
)

// LineOptions choose how [Line] writes a term.
type LineOptions struct {
	ASCII bool // as in PrintOptions
	Mark  Term // a pointer within the term, to be shown in square brackets; or nil
}

// Line writes one term on one line, with definitions by name. Unlike [Print], it lays nothing out
// and does not recurse, so it serves for normal forms that are millions of levels deep.
// A binder never hides another name: it takes a prime, or failing that a number.
func Line(t Term, options LineOptions) string {
	w := &lineWriter{LineOptions: options, taken: map[string]bool{}, numbers: map[string]int{}}
	Walk(t, func(t Term) bool {
		if name := globalName(t, w.ASCII); name != "" {
			w.taken[name] = true
		}
		return true
	})
	w.todo = []piece{{term: t}}
	for len(w.todo) > 0 {
		p := w.todo[len(w.todo)-1]
		w.todo = w.todo[:len(w.todo)-1]
		w.leave(p.depth)
		if p.binds != nil {
			w.enter(*p.binds)
		}
		w.out.WriteString(p.before)
		w.write(p)
	}
	return w.out.String()
}

type lineWriter struct {
	LineOptions
	out     strings.Builder
	todo    []piece
	bound   []binder        // the innermost last
	taken   map[string]bool // the global names, and those in scope
	numbers map[string]int  // for each hint, the number of the innermost binder that has it
}

// A piece is a subterm that waits to be written. A term's last subterm takes over its closing
// parentheses, so that nesting to the right takes no room.
type piece struct {
	before  string
	term    Term
	place   place
	closers int
	depth   int     // the binders around it, apart from binds
	binds   *binder // of the let whose body it is
}

type place uint8

const (
	open place = iota // the term may reach as far right as it can
	function
	argument
	restOfRow // the second component of a pair that is written as part of a longer row
)

type binder struct {
	name, hint    string
	number, outer int // its own, and the one that numbers held before
}

func (w *lineWriter) write(p piece) {
	if w.Mark != nil && p.term == w.Mark {
		w.out.WriteString("[")
		w.then(piece{before: "]", closers: p.closers})
		p.place, p.closers = open, 0
		if isOperation(p.term) {
			p.place = function
		}
	} else if needsParentheses(p.term, p.place) {
		w.out.WriteString("(")
		p.closers++
	}

	switch t := p.term.(type) {
	case *App:
		w.then(piece{term: t.Fun, place: function}, piece{before: " ", term: t.Arg, place: argument, closers: p.closers})
	case *Fix:
		w.out.WriteString("!" + w.enter(w.fresh(t.Name)))
		w.then(piece{before: ". ", term: t.Body, closers: p.closers})
	case *Lam:
		lambda := "λ"
		if w.ASCII {
			lambda = `\`
		}
		w.out.WriteString(lambda + w.enter(w.fresh(t.Name)))
		for inner, ok := t.Body.(*Lam); ok; inner, ok = t.Body.(*Lam) {
			t = inner
			w.out.WriteString(" " + w.enter(w.fresh(t.Name)))
		}
		w.then(piece{before: ". ", term: t.Body, closers: p.closers})
	case *Let:
		b := w.fresh(t.Name)
		w.then(piece{before: "let " + b.name + " = ", term: t.Value}, piece{before: " in ", term: t.Body, binds: &b, closers: p.closers})
	case *If:
		w.then(piece{before: "if ", term: t.Cond}, piece{before: " then ", term: t.Then}, piece{before: " else ", term: t.Else, closers: p.closers})
	case *Pair:
		second := piece{before: ", ", term: t.Second, closers: p.closers}
		if _, more := t.Second.(*Pair); more && (p.place == restOfRow || isLongRow(t)) {
			second.place = restOfRow
		}
		w.then(piece{term: t.First}, second)
	default:
		w.out.WriteString(w.atom(t))
		w.out.WriteString(strings.Repeat(")", p.closers))
	}
}

// then has pieces written next, in order, within the binders now in scope.
func (w *lineWriter) then(pieces ...piece) {
	for i := len(pieces) - 1; i >= 0; i-- {
		pieces[i].depth = len(w.bound)
		w.todo = append(w.todo, pieces[i])
	}
}

func (w *lineWriter) atom(t Term) string {
	if v, ok := t.(Var); ok {
		return w.bound[len(w.bound)-1-v.Index].name
	}
	if name := globalName(t, w.ASCII); name != "" {
		return name
	}
	return literal(t, w.ASCII)
}

// globalName is the name that t uses without binding it, or "".
func globalName(t Term, ascii bool) string {
	switch t := t.(type) {
	case *Free:
		return t.Name
	case *Def:
		if ascii {
			return notation.Latin(t.Name)
		}
		return t.Name
	case Prim:
		return t.String()
	case Bool:
		return strconv.FormatBool(bool(t))
	case Nil:
		return "nil"
	case *If:
		return "if"
	}
	return ""
}

func literal(t Term, ascii bool) string {
	switch t := t.(type) {
	case *Int:
		return t.Value.String()
	case Str:
		return notation.Quote(string(t), ascii)
	case Unit:
		return "()"
	}
	return ""
}

func needsParentheses(t Term, at place) bool {
	switch t.(type) {
	case *Lam, *Fix, *Let, *If:
		return at != open
	case *Pair:
		return at != restOfRow
	case *App, Prim:
		_, isApp := t.(*App)
		return at != function && (isApp && at == argument || isOperation(t))
	}
	return false
}

// isOperation reports whether t starts with an operator.
func isOperation(t Term) bool {
	for app, ok := t.(*App); ok; app, ok = t.(*App) {
		t = app.Fun
	}
	return isOperator(t)
}

func isLongRow(t *Pair) bool {
	ok := true
	for n := 1; ok && n < longList; n++ {
		t, ok = t.Second.(*Pair)
	}
	return ok
}

func (w *lineWriter) fresh(hint string) binder {
	hint = validName(hint, w.ASCII)
	b := binder{name: hint, hint: hint, number: w.numbers[hint], outer: w.numbers[hint]}
	for w.taken[b.name] {
		b.name = hint + "'"
		if b.number++; b.number > 1 {
			b.name += strconv.Itoa(b.number)
		}
	}
	return b
}

func (w *lineWriter) enter(b binder) string {
	w.bound, w.taken[b.name], w.numbers[b.hint] = append(w.bound, b), true, b.number
	return b.name
}

// leave closes the scopes of all binders but the outermost depth.
func (w *lineWriter) leave(depth int) {
	for len(w.bound) > depth {
		b := w.bound[len(w.bound)-1]
		delete(w.taken, b.name)
		w.bound, w.numbers[b.hint] = w.bound[:len(w.bound)-1], b.outer
	}
}
