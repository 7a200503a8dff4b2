package partial

import "lsem/lterm"

// lightWeight is the size, with all that it refers to, up to which a definition is light.
const lightWeight = 400

// usage is what must be known of a program's text before evaluating it.
type usage struct {
	size      int
	repeated  map[lterm.Term]bool // the λs and lets whose variable occurs more than once, and such definitions
	weight    map[*lterm.Def]int
	originals map[*lterm.Def]*lterm.Def
	borrows   map[*lterm.Lam]bool

	counts []int // the occurrences of each variable in scope, the innermost last
	seen   map[*lterm.Def]bool
}

func measure(defs []*lterm.Def, terms []lterm.Term) *usage {
	u := &usage{repeated: map[lterm.Term]bool{}, weight: map[*lterm.Def]int{}, seen: map[*lterm.Def]bool{}}
	u.originals, u.borrows = originals(defs), map[*lterm.Lam]bool{}
	for _, def := range defs {
		if weight := u.weigh(def.Term); u.originals[def] == nil {
			u.weight[def] = min(weight, lightWeight+1)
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
		u.repeated[t] = u.seen[t]
		u.seen[t] = true
		return 1 + u.weight[t]
	case *lterm.Lam:
		return 1 + u.under(t, t.Body)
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
	weight := u.weigh(body)
	last := len(u.counts) - 1
	if u.counts[last] > 1 {
		u.repeated[binder] = true
	}
	u.counts = u.counts[:last]
	return weight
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
