package partial

import (
	"slices"

	"lsem/lterm"
)

// lightWeight is the size, with all that it refers to, up to which a definition is light.
const lightWeight = 400

// smallScope is the size up to which a variable's scope is read again whenever its uses are to be counted.
const smallScope = 64

// usage is what must be known of a program's text before evaluating it.
type usage struct {
	size      int
	order     []*lterm.Def        // as Program.Definitions gives them
	repeated  map[lterm.Term]bool // whether the variable of a large λ or let occurs more than once
	defs      map[*lterm.Def]*definitionUsage
	originals map[*lterm.Def]*lterm.Def
	borrows   map[*lterm.Lam]bool

	counts []int32 // the occurrences of each variable in scope, the innermost last
	closed int     // how much of size lies in denotations and definitions, which no outer variable reaches
}

type definitionUsage struct{ weight, occurrences int }

// measure reads some definitions, whether or not they are used, and some terms.
func measure(defs []*lterm.Def, terms []lterm.Term) *usage {
	u := &usage{repeated: map[lterm.Term]bool{}, defs: map[*lterm.Def]*definitionUsage{}, originals: map[*lterm.Def]*lterm.Def{}, borrows: map[*lterm.Lam]bool{}}
	for _, def := range defs {
		u.definition(def)
	}
	for _, t := range terms {
		u.weigh(t)
	}
	return u
}

func (u *usage) definition(def *lterm.Def) *definitionUsage {
	if known := u.defs[def]; known != nil {
		return known
	}
	open := u.size - u.closed
	found := &definitionUsage{weight: min(u.weigh(def.Term), lightWeight+1)}
	if original := originalOf(def, u.originals); original != nil {
		u.originals[def], found.weight = original, 0
	}
	u.defs[def], u.order, u.closed = found, append(u.order, def), u.size-open
	return found
}

// A chore is what weigh has still to do with a term.
type chore struct {
	term lterm.Term
	step step
	open int32 // how much of the size was not closed when the scope began
}

type step uint8

const (
	read step = iota
	enterScope
	leaveScope
)

// weigh counts the occurrences in t, and gives its size with the program's own definitions unfolded.
// It keeps its own stack, since a row is as deep as it is long.
func (u *usage) weigh(t lterm.Term) (weight int) {
	var chores []chore
	later := func(t lterm.Term, s step) {
		if v, ok := t.(lterm.Var); ok {
			u.counts[len(u.counts)-1-v.Index]++
			u.size, weight = u.size+1, weight+1
			return
		}
		chores = push(chores, chore{t, s, int32(u.size - u.closed)})
	}
	enter := func(binder, body lterm.Term) lterm.Term {
		later(binder, leaveScope)
		u.counts = push(u.counts, 0)
		return body
	}
	for t != nil || len(chores) > 0 {
		if t == nil {
			next := chores[len(chores)-1]
			switch chores = chores[:len(chores)-1]; next.step {
			case read:
				t = next.term
			case enterScope:
				t = enter(next.term, next.term.(*lterm.Let).Body)
			case leaveScope:
				u.leave(next.term, int(next.open))
			}
			continue
		}
		u.size, weight = u.size+1, weight+1
		whole := t
		switch t = nil; whole := whole.(type) {
		case lterm.Var:
			u.counts[len(u.counts)-1-whole.Index]++
		case *lterm.Def:
			def := u.definition(whole)
			def.occurrences++
			weight += def.weight
		case *lterm.Lam:
			t = enter(whole, whole.Body)
		case *lterm.Fix:
			t = enter(whole, whole.Body)
		case *lterm.Let:
			t = whole.Value
			later(whole, enterScope)
		case *lterm.App:
			t = whole.Fun
			later(whole.Arg, read)
		case *lterm.If:
			t = whole.Cond
			later(whole.Else, read)
			later(whole.Then, read)
		case *lterm.Pair:
			t = whole.First
			later(whole.Second, read)
		}
	}
	return weight
}

// push is append for a stack that may get deep: it doubles, and so leaves less garbage.
func push[T any](stack []T, top T) []T {
	if len(stack) == cap(stack) {
		stack = slices.Grow(stack, len(stack))
	}
	return append(stack, top)
}

// leave ends the scope of a binder, which began when so much of the size was open.
func (u *usage) leave(binder lterm.Term, open int) {
	last := len(u.counts) - 1
	if u.size-u.closed-open > smallScope {
		u.repeated[binder] = u.counts[last] > 1
	}
	if lam, ok := binder.(*lterm.Lam); ok && lam.Part != nil {
		u.closed = u.size - open
	}
	u.counts = u.counts[:last]
}

// isRepeated reports whether the variable of a λ or a let occurs more than once.
func (u *usage) isRepeated(binder lterm.Term) bool {
	if repeated, known := u.repeated[binder]; known {
		return repeated
	} else if let, ok := binder.(*lterm.Let); ok {
		return occurrences(let.Body, 0) > 1
	}
	return occurrences(binder.(*lterm.Lam).Body, 0) > 1
}

func occurrences(t lterm.Term, index int) int {
	switch t := t.(type) {
	case lterm.Var:
		if t.Index == index {
			return 1
		}
	case *lterm.Lam:
		if t.Part == nil {
			return occurrences(t.Body, index+1)
		}
	case *lterm.Fix:
		return occurrences(t.Body, index+1)
	case *lterm.Let:
		return occurrences(t.Value, index) + occurrences(t.Body, index+1)
	case *lterm.App:
		return occurrences(t.Fun, index) + occurrences(t.Arg, index)
	case *lterm.If:
		return occurrences(t.Cond, index) + occurrences(t.Then, index) + occurrences(t.Else, index)
	case *lterm.Pair:
		return occurrences(t.First, index) + occurrences(t.Second, index)
	}
	return 0
}

// borrowsSite reports whether the function that lam starts may use the site that its caller puts in force.
func (u *usage) borrowsSite(lam *lterm.Lam) bool {
	borrows, known := u.borrows[lam]
	if !known {
		lterm.Walk(innermost(lam), func(t lterm.Term) bool {
			switch t := t.(type) {
			case *lterm.Lam:
				return false
			case *lterm.App:
				borrows = borrows || t.Site == nil
			case *lterm.If:
				borrows = borrows || t.Site == nil
			case *lterm.Int:
				borrows = borrows || t.Site == nil
			}
			return !borrows
		})
		u.borrows[lam] = borrows
	}
	return borrows
}
