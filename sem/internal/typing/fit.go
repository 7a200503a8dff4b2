package typing

import "slices"

// The bounds on one clause. A few definitions can have a domain of exponential size, and a
// declaration can grow as it unfolds. Past a bound everything fits.
const (
	maxWork      = 200_000
	maxUnfolding = 100
)

// A unifier makes domains agree, and can take back what it has learnt.
type unifier struct {
	fuel    int
	level   int
	eager   bool // a variable that fits something vague becomes vague
	arm     *arm
	trail   []*domain    // the variables that were bound, in order
	assumed [][2]*domain // the comparisons of declared domains that are under way
}

// An arm is one of a conditional or a case.
type arm struct{ left bool }

func (u *unifier) spent() bool {
	u.fuel--
	return u.fuel < 0
}

func (u *unifier) fresh() *domain { return &domain{kind: variable, level: u.level} }

// fit lets got stand where want is asked for. If it cannot, nothing is learnt.
func (u *unifier) fit(got, want *domain) bool {
	mark := len(u.trail)
	ok := u.unify(got, want)
	if !ok {
		u.undo(mark)
	}
	return ok
}

// propagate is fit for the result of a call whose arguments are yet to be checked.
func (u *unifier) propagate(result, want *domain) bool {
	u.eager = true
	defer func() { u.eager = false }()
	return u.fit(result, want)
}

// couldFit is fit, with nothing learnt in any case.
func (u *unifier) couldFit(got, want *domain) bool {
	defer u.undo(len(u.trail))
	return u.unify(got, want)
}

func (u *unifier) undo(mark int) {
	for _, v := range u.trail[mark:] {
		v.same = nil
	}
	u.trail = u.trail[:mark]
}

func (u *unifier) unify(got, want *domain) bool {
	inferred := want.isLowerBound()
	switch got, want = got.resolved(), want.resolved(); {
	case got == want || u.spent():
		return true
	case want.kind == variable:
		if got.kind == empty { // what follows nil may say more
			got = unknownDomain
		}
		u.bind(want, got)
		want.fromValue = !u.eager
		return true
	case got.kind == variable:
		if vague := want.isVague() || want.is(data); vague && u.eager || !vague && !want.is(empty) && !want.is(either) && !want.is(projected) {
			u.bind(got, want)
			got.fromValue = false
		}
		return true
	case got.isSum() && want.isSum():
		return u.unifySums(got.shape(), want.shape(), inferred)
	case got.kind == declared && !got.isSum() || want.kind == declared && !want.isSum():
		return u.unfold(got, want)
	}
	return u.unifyShapes(got.shape(), want.shape())
}

// unfold compares recursive domains by coinduction: a comparison that is met again is taken to hold.
func (u *unifier) unfold(got, want *domain) bool {
	again := func(met [2]*domain) bool { return got.isSame(met[0]) && want.isSame(met[1]) }
	if slices.ContainsFunc(u.assumed, again) || len(u.assumed) == maxUnfolding {
		return true
	}
	u.assumed = append(u.assumed, [2]*domain{got, want})
	defer func() { u.assumed = u.assumed[:len(u.assumed)-1] }()
	if got.kind == want.kind && got.declaration == want.declaration {
		mark := len(u.trail)
		if u.unifyParts(got, want) {
			return true
		}
		if u.undo(mark); got.declaration.usesAll {
			return false
		}
	}
	return u.unify(got.shape(), want.shape())
}

// unifySums lets one sum stand for another with which it shares a summand: the tags are the same,
// and a test may have ruled out the others. What was only inferred from one value may widen.
func (u *unifier) unifySums(got, want *domain, inferred bool) bool {
	switch {
	case got.kind == declared && got.declaration == want.declaration:
		return u.unifyParts(got, want)
	case want.kind == tagged, got.summands() == nil, overlap(got.summands(), want.summands()):
		return true
	}
	return inferred && want.declaration.sumWith(slices.Concat(got.summands(), want.summands())) != nil
}

func (u *unifier) unifyParts(got, want *domain) bool {
	for i, part := range got.parts {
		if !u.unify(part, want.parts[i]) {
			return false
		}
	}
	return true
}

func (u *unifier) unifyShapes(got, want *domain) bool {
	switch {
	case got.kind <= anything:
		u.blur(want, got)
		return true
	case want.kind <= anything && u.eager:
		u.blur(got, want)
		return true
	case want.kind <= anything, want.kind == either, want.kind == projected:
		return true
	case got.kind == either:
		fits := !slices.ContainsFunc(got.parts, func(part *domain) bool { return !u.couldFit(part, want) })
		u.blur(want, unknownDomain)
		return fits
	case got.kind == projected:
		return u.unifyProjected(got, want)
	case got.kind == data:
		u.blur(want, unknownDomain)
		return mayBeData(want)
	case want.kind == data:
		return mayBeData(got)
	case got.kind == function && want.kind == function:
		return u.unify(want.parts[0], got.parts[0]) && u.unify(got.parts[1], want.parts[1])
	case got.kind == want.kind:
		return got.name == want.name && u.unifyParts(got, want)
	case got.kind == product && want.isSum(): // only the prelude's values may be tagged by hand
		return (want.kind == tagged || want.declaration.standard) && u.couldFit(got.parts[0], intDomain)
	case got.kind == declared && want.kind == product && got.declaration.standard:
		return u.unify(pairOf(intDomain, unknownDomain), want)
	}
	return u.unifyLists(got, want)
}

// unifyLists knows that a list is nil, or a pair of an element and a list.
func (u *unifier) unifyLists(got, want *domain) bool {
	switch {
	case !isChain(got) || !isChain(want):
		return false
	case got.kind == empty && want.kind == product:
		u.blur(want, unknownDomain)
		return mayBeNil(want)
	case got.kind == table:
		return !startsWithAny(want) && u.unify(tableContents, want)
	case want.kind == table:
		return !startsWithAny(got) && u.unify(got, tableContents)
	case got.kind == product && want.kind == list:
		return u.unify(got.parts[0], want.parts[0]) && u.unify(got.parts[1], want)
	case got.kind == list && want.kind == product:
		return u.unify(got.parts[0], want.parts[0]) && u.unify(got, want.parts[1])
	}
	return true
}

// mayBeNil reports whether a product could be that of a list or a tree, which has to end somewhere.
func mayBeNil(pair *domain) bool {
	for d, steps := pair, 0; d.kind == product && steps < maxUnfolding; d, steps = d.parts[1].shape(), steps+1 {
		if d.parts[0].shape() == pair || d.parts[1].shape() == pair || d.parts[1].shape().kind <= variable || d.parts[1].is(empty) {
			return true
		}
	}
	return false
}

func isChain(d *domain) bool { return table <= d.kind && d.kind <= product }

// startsWithAny tells a value beside a memory from a memory with one more cell.
func startsWithAny(d *domain) bool { return d.kind == product && d.parts[0].is(anything) }

// mayBeData rules out what the prelude's functions keep apart from data.
func mayBeData(d *domain) bool {
	return d.kind != table && (d.kind != declared || d.declaration.Name != "Val")
}

// unifyProjected learns from a summand only if no other would fit.
func (u *unifier) unifyProjected(got, want *domain) bool {
	fitting := slices.DeleteFunc(slices.Clone(got.parts), func(part *domain) bool { return !u.couldFit(part, want) })
	if len(fitting) == 1 {
		return u.unify(fitting[0], want)
	}
	u.blur(want, unknownDomain)
	return len(fitting) > 0
}

// blur makes each variable of d vague, since something vague has stood for d.
func (u *unifier) blur(d, vague *domain) {
	if d = d.resolved(); d.kind == variable {
		u.bind(d, vague)
	}
	for _, part := range d.parts {
		if !u.spent() {
			u.blur(part, vague)
		}
	}
}

// bind gives up on a variable that occurs in d, as that of a chain of pairs or of a self-application does.
func (u *unifier) bind(v, d *domain) {
	if d.kind == declared && d.shape() == v {
		return
	}
	if u.occurs(v, d) {
		d = unknownDomain
	}
	v.same, v.boundIn, u.trail = d, u.arm, append(u.trail, v)
}

// occurs also brings the variables of d out to v's level.
func (u *unifier) occurs(v, d *domain) bool {
	if d = d.resolved(); d.kind == variable {
		d.level = min(d.level, v.level)
	}
	return d == v || u.spent() || slices.ContainsFunc(d.parts, func(part *domain) bool { return u.occurs(v, part) })
}

// instance copies d, with fresh variables for those that are deeper than the level.
func (u *unifier) instance(d *domain, level int) *domain {
	var generic, fresh []*domain
	var instance func(d *domain) *domain
	instance = func(d *domain) *domain {
		switch d = d.resolved(); {
		case u.spent():
			return unknownDomain
		case d.kind == variable && d.level > level:
			if !slices.Contains(generic, d) {
				generic, fresh = append(generic, d), append(fresh, u.fresh())
			}
			return fresh[slices.Index(generic, d)]
		case d.parts == nil:
			return d
		}
		other := &domain{kind: d.kind, declaration: d.declaration, origins: d.origins, parts: make([]*domain, len(d.parts))}
		for i, part := range d.parts {
			other.parts[i] = instance(part)
		}
		if slices.Equal(other.parts, d.parts) {
			return d
		}
		return other
	}
	return instance(d)
}

// join gives the domain of a choice between arms.
func (u *unifier) join(arms []*domain, origins []origin) *domain {
	mark, whole := len(u.trail), arms[0]
	for _, d := range arms[1:] {
		switch a, b := whole.shape(), d.shape(); {
		case a.isSum() && b.isSum() && (a.kind == tagged || a.declaration != b.declaration):
			whole = joinSums(whole, d)
		case a.kind == anything || b.kind == anything:
			whole = anyDomain
		case a.kind == unknown || b.kind == unknown || a.kind == projected && b.kind == projected:
			whole = unknownDomain
		case a.kind == either || b.kind == either || !u.fit(d, whole):
			u.undo(mark)
			return &domain{kind: either, parts: arms, origins: origins}
		case a.kind == empty || a.kind == projected || b.kind == data:
			whole = d
		}
	}
	return whole
}

func joinSums(a, b *domain) *domain {
	switch {
	case a.summands() == nil || b.summands() == nil:
		return someSum
	case subset(a.summands(), b.summands()):
		return b
	case subset(b.summands(), a.summands()):
		return a
	}
	return taggedBy(slices.Concat(a.summands(), b.summands())...)
}
