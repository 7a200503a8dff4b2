package domains

// A use is a way of mixing a kind with data. A file that goes both ways means to.
type use struct {
	kind kind
	way  way
}

type way uint8

const (
	intoData way = iota + 1
	outOfData
)

// A unifier makes domains agree.
type unifier struct {
	budget
	level int
}

// A verdict is what came of fitting one domain to another.
type verdict struct {
	clash  bool
	unless use // the use that would excuse the clash, if any would
	uses   []use
}

func (v *verdict) refuse(unless use) {
	if !v.clash || unless == (use{}) {
		v.clash, v.unless = true, unless
	}
}

func (u *unifier) fresh() *domain { return &domain{kind: variable, level: u.level} }

// fit lets got stand where want is asked for.
func (u *unifier) fit(got, want *domain, v *verdict) {
	u.spend()
	got, want = got.resolved(), want.resolved()
	switch {
	case got == want, got.kind == anything, want.kind == anything:
	case want.kind == variable && got.kind >= datum:
		want.same = atom(datum) // the next one may be another kind of datum
	case want.kind == variable:
		u.bind(want, got)
	case got.kind == variable && want.kind < datum:
		u.bind(got, want)
	case got.kind == variable && want.kind.scalar():
		got.same = atom(datum)
	case got.kind == variable && want.kind == inspected:
		got.same = atom(anything) // what is tested may be of several kinds
	case got.kind == variable:
	case got.kind == arrow && want.kind == arrow:
		u.fit(want.left, got.left, v)
		u.fit(got.right, want.right, v)
	case got.kind == product && want.kind == product:
		u.fit(got.left, want.left, v)
		u.fit(got.right, want.right, v)
	case got.kind == product && (want.kind == datum || want.kind == storable):
		u.fit(got.left, want, v)
		u.fit(got.right, want, v)
	case got.kind >= datum && want.kind == product:
		u.fit(atom(datum), want.left, v)
		u.fit(atom(datum), want.right, v)
	case got.kind != want.kind && !represents(got, want.kind) && !represents(want, got.kind):
		v.judge(got.kind, want.kind)
	}
}

// judge compares two kinds that differ.
func (v *verdict) judge(got, want kind) {
	switch {
	case want == inspected:
		v.uses = append(v.uses, use{got, intoData}, use{got, outOfData})
	case want == datum || want == storable:
		v.uses = append(v.uses, use{got, intoData})
		if got == value || got.abstract() && want == datum {
			v.refuse(use{got, outOfData})
		}
	case want.abstract() && (got >= datum || got == product), want == value && got == arrow:
		v.uses = append(v.uses, use{want, outOfData})
		v.refuse(use{want, intoData})
	case got == datum || got == storable || got == inspected:
		v.uses = append(v.uses, use{want, outOfData})
	case want == address && got == name:
		v.refuse(use{name, outOfData})
	case want == address && (got.scalar() || got == product): // any datum can be a key of the memory
	case got.scalar() && (want == name || want == text && got == name): // or of the environment
	default:
		v.refuse(use{})
	}
}

// represents reports whether d is a pair that may be a k, built by hand.
func represents(d *domain, k kind) bool {
	if d.kind != product || !k.abstract() {
		return false
	}
	first := d.left.resolved().kind
	return first <= variable || k == value && first >= datum || k != value && first == product
}

// bind gives up on a variable that occurs in d: lists have such domains.
func (u *unifier) bind(v, d *domain) {
	if u.occurs(v, d) {
		d = atom(anything)
	}
	v.same = d
}

// occurs also brings the variables of d out to v's level.
func (u *unifier) occurs(v, d *domain) bool {
	u.spend()
	d = d.resolved()
	d.level = min(d.level, v.level)
	return d == v || d.left != nil && (u.occurs(v, d.left) || u.occurs(v, d.right))
}

// instance copies d, with fresh variables for those that are deeper than the level.
func (u *unifier) instance(d *domain, level int, copies map[*domain]*domain) *domain {
	u.spend()
	switch d = d.resolved(); {
	case d.kind == variable && d.level > level:
		if copies[d] == nil {
			copies[d] = u.fresh()
		}
		return copies[d]
	case d.left != nil:
		return &domain{kind: d.kind, left: u.instance(d.left, level, copies), right: u.instance(d.right, level, copies)}
	}
	return d
}
