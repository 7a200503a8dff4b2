package lterm

import (
	"strconv"

	"lsem/internal/text/flat"
)

// WriteLine is [Line] for a term in lsem's own flat code, and serves its normaliser. It hands the
// text to emit in pieces, and stops at emit's first error.
func WriteLine(code *flat.Code[Term], options LineOptions, emit func(string) error) error {
	w := &lineWriter{Code: code, ascii: options.ASCII, emit: emit, names: map[string]*lineName{}, stems: map[string]*stem{}}
	w.survey()
	for w.todo = []piece{{}}; len(w.todo) > 0 && w.err == nil; {
		p := w.todo[len(w.todo)-1]
		w.todo = w.todo[:len(w.todo)-1]
		w.leave(p.depth)
		w.write(p)
	}
	w.flush()
	return w.err
}

type lineWriter struct {
	*flat.Code[Term]
	at    int // the offset of the next node
	ascii bool
	out   []byte
	emit  func(string) error
	err   error

	todo     []piece
	bound    []binder // the innermost last
	lets     []binder // those whose bodies are still to come
	atoms    []string // the text of each, once it is known
	longRows map[int]bool
	names    map[string]*lineName
	stems    map[string]*stem
	stemOf   []*stem // for each of the code's names, once it is known
}

// A piece is a subterm that waits to be written. A term's last subterm takes over its closing
// parentheses, so that nesting to the right takes no room.
type piece struct {
	place   place
	closers int
	depth   int // the binders around it
}

type place uint8

const (
	open place = iota // the term may reach as far right as it can, as in the next four
	secondComponent
	thenArm
	elseArm
	letBody
	restOfRow // the second component of a pair that is written as part of a longer row
	function
	argument
	endOfMark // no term, but the closing bracket
)

var textBefore = [...]string{secondComponent: ", ", thenArm: " then ", elseArm: " else ", letBody: " in ", restOfRow: ", ", argument: " ", endOfMark: "]"}

// A lineName is taken if it is a global name, or one in scope.
type lineName struct {
	text  string
	taken bool
}

// A stem is a binder's hint, with the names that are made from it: x, x', x'2 and so on.
type stem struct {
	names  []*lineName
	number int // of the innermost binder that has the hint
}

type binder struct {
	stem          *stem
	number, outer int // its own, and the one that the stem had before
}

func (b binder) name() *lineName { return b.stem.names[b.number] }

// survey takes the global names, and finds the pairs that start a long row.
func (w *lineWriter) survey() {
	w.atoms, w.stemOf = make([]string, len(w.Atoms)), make([]*stem, len(w.Names))
	for i, atom := range w.Atoms {
		if w.atoms[i] = globalName(atom, w.ascii); w.atoms[i] != "" {
			w.name(w.atoms[i]).taken = true
		}
	}
	ops := w.Ops()
	if ops.Has(flat.If) {
		w.name("if").taken = true
	}
	if !ops.Has(flat.Pair) {
		return
	}
	type row struct{ start, pairs int } // that a subterm would carry on, were it a pair
	w.longRows = map[int]bool{}
	for at, rows := 0, []row{{}}; len(rows) > 0; {
		op, _, next := w.Read(at)
		r := rows[len(rows)-1]
		rows = append(rows[:len(rows)-1], make([]row, op.Parts())...)
		if op == flat.Pair {
			if r.pairs++; r.pairs == 1 {
				r.start = at
			} else if r.pairs == longList {
				w.longRows[r.start] = true
			}
			rows[len(rows)-2] = r
		}
		at = next
	}
}

// write writes a piece, and then each first part in turn, as far as a leaf.
func (w *lineWriter) write(p piece) {
	if p.place == argument {
		w.out = append(w.out, ' ')
	} else if w.text(textBefore[p.place]); p.place == letBody {
		w.enter(w.lets[len(w.lets)-1])
		w.lets = w.lets[:len(w.lets)-1]
	}
	for at, closers, marked := p.place, p.closers, false; at != endOfMark; {
		start := w.at
		op, operand, next := w.Read(start)
		if w.at = next; !marked && w.needsParentheses(op, start, at) {
			w.out = append(w.out, '(')
			closers++
		}
		later := func(place place, closers int) { w.todo = append(w.todo, piece{place, closers, len(w.bound)}) }
		switch marked = op == flat.Mark; op {
		case flat.Var:
			w.text(w.bound[len(w.bound)-1-operand].name().text)
			at, p.closers = endOfMark, closers
		case flat.Atom:
			if w.atoms[operand] == "" {
				w.atoms[operand] = literal(w.Atoms[operand], w.ascii)
			}
			w.text(w.atoms[operand])
			at, p.closers = endOfMark, closers
		case flat.App:
			later(argument, closers)
			at, closers = function, 0
		case flat.Lam, flat.Fix:
			w.binders(op, operand)
			at = open
		case flat.Let:
			w.lets = append(w.lets, w.fresh(operand))
			w.text("let " + w.lets[len(w.lets)-1].name().text + " = ")
			later(letBody, closers)
			at, closers = open, 0
		case flat.If:
			w.text("if ")
			later(elseArm, closers)
			later(thenArm, 0)
			at, closers = open, 0
		case flat.Pair:
			if at == restOfRow || w.longRows[start] {
				later(restOfRow, closers)
			} else {
				later(secondComponent, closers)
			}
			at, closers = open, 0
		case flat.Mark:
			w.text("[")
			later(endOfMark, closers)
			at, closers = open, 0
		}
	}
	for range p.closers {
		w.text(")")
	}
}

// binders writes "!f. " or "λx y. ".
func (w *lineWriter) binders(op flat.Op, name int) {
	switch {
	case op == flat.Fix:
		w.text("!")
	case w.ascii:
		w.text(`\`)
	default:
		w.text("λ")
	}
	for w.text(w.enter(w.fresh(name))); op == flat.Lam && w.Op(w.at) == flat.Lam; w.text(w.enter(w.fresh(name))) {
		_, name, w.at = w.Read(w.at)
		w.text(" ")
	}
	w.text(". ")
}

func (w *lineWriter) text(text string) {
	const pieceSize = 1 << 16
	if len(text) == 1 {
		w.out = append(w.out, text[0])
	} else {
		w.out = append(w.out, text...)
	}
	if len(w.out) >= pieceSize {
		w.flush()
	}
}

func (w *lineWriter) flush() {
	if w.err == nil {
		w.err = w.emit(string(w.out))
	}
	w.out = w.out[:0]
}

func (w *lineWriter) needsParentheses(op flat.Op, node int, at place) bool {
	switch op {
	case flat.Var, flat.Mark:
		return false
	case flat.Pair:
		return at != restOfRow
	case flat.App, flat.Atom:
		return at != function && (op == flat.App && at == argument || w.isOperation(node))
	}
	return at >= function
}

// isOperation reports whether the term at an offset starts with an operator.
func (w *lineWriter) isOperation(node int) bool {
	for w.Op(node) == flat.App || w.Op(node) == flat.Mark {
		node++
	}
	op, operand, _ := w.Read(node)
	return op == flat.Atom && isOperator(w.Atoms[operand])
}

func (w *lineWriter) name(text string) *lineName {
	if w.names[text] == nil {
		w.names[text] = &lineName{text: text}
	}
	return w.names[text]
}

// fresh gives a binder a name that is not taken.
func (w *lineWriter) fresh(name int) binder {
	s := w.stemOf[name]
	if s == nil {
		hint := validName(w.Names[name], w.ascii)
		if w.stems[hint] == nil {
			w.stems[hint] = &stem{names: []*lineName{w.name(hint), w.name(hint + "'")}}
		}
		s, w.stemOf[name] = w.stems[hint], w.stems[hint]
	}
	b := binder{stem: s, outer: s.number}
	for next := s.number + 1; b.name().taken; next++ {
		if b.number = next; next == len(s.names) {
			s.names = append(s.names, w.name(s.names[1].text+strconv.Itoa(next)))
		}
	}
	return b
}

func (w *lineWriter) enter(b binder) string {
	w.bound, b.name().taken, b.stem.number = append(w.bound, b), true, max(b.number, b.outer)
	return b.name().text
}

// leave closes the scopes of all binders but the outermost depth.
func (w *lineWriter) leave(depth int) {
	for len(w.bound) > depth {
		b := w.bound[len(w.bound)-1]
		w.bound, b.name().taken, b.stem.number = w.bound[:len(w.bound)-1], false, b.outer
	}
}
