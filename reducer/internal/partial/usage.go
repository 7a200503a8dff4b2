package partial

import "lsem/lterm"

// lightWeight is the size, with all that it refers to, up to which a definition is light.
const lightWeight = 400

// smallScope is the size up to which a variable's scope is read again whenever its uses are to be counted.
const smallScope = 64

// usage is what must be known of a program's text before evaluating it.
type usage struct {
	size      int
	repeated  map[lterm.Term]bool // whether the variable of a large λ or let occurs more than once
	defs      map[*lterm.Def]*definitionUsage
	originals map[*lterm.Def]*lterm.Def
	borrows   map[*lterm.Lam]bool

	counts []int // the occurrences of each variable in scope, the innermost last
	closed int   // how much of size lies in denotations, which no outer variable reaches
}

type definitionUsage struct{ weight, occurrences int }

func measure(defs []*lterm.Def, terms []lterm.Term) *usage {
	u := &usage{repeated: map[lterm.Term]bool{}, defs: map[*lterm.Def]*definitionUsage{}, originals: originals(defs), borrows: map[*lterm.Lam]bool{}}
	for _, def := range defs {
		u.defs[def] = &definitionUsage{}
		if weight := u.weigh(def.Term); u.originals[def] == nil {
			u.defs[def].weight = min(weight, lightWeight+1)
		}
	}
	for _, t := range terms {
		u.weigh(t)
	}
	return u
}

// weigh counts the occurrences in t, and gives its size with the program's own definitions unfolded.
func (u *usage) weigh(t lterm.Term) int {
	u.size++
	switch t := t.(type) {
	case lterm.Var:
		u.counts[len(u.counts)-1-t.Index]++
	case *lterm.Def:
		def := u.defs[t]
		def.occurrences++
		return 1 + def.weight
	case *lterm.Lam:
		size, closed := u.size, u.closed
		weight := u.under(t, t.Body)
		if t.Part != nil {
			u.closed = closed + u.size - size
		}
		return 1 + weight
	case *lterm.Fix:
		return 1 + u.under(t, t.Body)
	case *lterm.Let:
		return 1 + u.weigh(t.Value) + u.under(t, t.Body)
	case *lterm.App:
		return 1 + u.weigh(t.Fun) + u.weigh(t.Arg)
	case *lterm.If:
		return 1 + u.weigh(t.Cond) + u.weigh(t.Then) + u.weigh(t.Else)
	case *lterm.Pair:
		return 1 + u.weigh(t.First) + u.weigh(t.Second)
	}
	return 1
}

func (u *usage) under(binder, body lterm.Term) int {
	u.counts = append(u.counts, 0)
	before := u.size - u.closed
	weight := u.weigh(body)
	last := len(u.counts) - 1
	if u.size-u.closed-before > smallScope {
		u.repeated[binder] = u.counts[last] > 1
	}
	u.counts = u.counts[:last]
	return weight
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
