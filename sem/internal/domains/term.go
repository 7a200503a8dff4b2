package domains

import (
	"slices"

	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/lterm"
)

// A checker finds the domains within one clause.
type checker struct {
	*inference
	Clause
	binders []*binder // in scope, the innermost last
	habits
}

// A binder is a bound variable.
type binder struct {
	name    string
	domain  *domain
	general bool // it is a let-bound function, which each use may take at another domain
	level   int
	place   int // among the parameters on the left side, from 1; or 0
	used    bool
}

// A role is what a term is asked for, and by whom.
type role struct {
	want   *domain
	at     source.Pos
	head   lterm.Term // what takes the term, or nil for a result of the clause
	asker  string     // how a message names that
	inside bool       // the term is what a function gives, and the function has the role
	more   bool       // other arguments follow
}

func (i *inference) clause(clause Clause, want *domain) {
	c := &checker{inference: i, Clause: clause}
	c.check(clause.Term, role{want: want, at: clause.Pos})
	c.reviewHabits()
}

func (c *checker) binder(v lterm.Var) *binder { return c.binders[len(c.binders)-1-v.Index] }

func (c *checker) under(b *binder, body lterm.Term, r role) {
	c.binders = append(c.binders, b)
	c.check(body, r)
	c.binders = c.binders[:len(c.binders)-1]
}

// check pushes what is wanted as far into t as it can, so that a clash is met near its cause.
func (c *checker) check(t lterm.Term, r role) {
	switch t := t.(type) {
	case *lterm.Lam:
		c.lambda(t, r)
	case *lterm.Let:
		c.under(c.letBinder(t, r.at), t.Body, r)
	case *lterm.If:
		c.check(t.Cond, role{want: atom(boolean), at: siteOr(t.Site, r.at), head: t, asker: "`if`"})
		c.noteTest(t.Cond, siteOr(t.Site, r.at))
		c.check(t.Then, r)
		c.check(t.Else, r)
	case *lterm.Fix:
		c.fixedPoint(t, r)
	default:
		c.fitTerm(t, c.infer(t, r.at), r)
	}
}

func (c *checker) fixedPoint(t *lterm.Fix, r role) {
	self, outer := &binder{name: t.Name, domain: c.fresh()}, c.loop
	c.loop = len(c.binders) + 1
	c.under(self, t.Body, role{want: self.domain, at: siteOr(t.Site, r.at)})
	c.loop = outer
	c.fitTerm(t, self.domain, r)
}

func (c *checker) lambda(t *lterm.Lam, r role) {
	own := r.want.resolved()
	if own.kind != arrow {
		own = &domain{kind: arrow, left: c.fresh(), right: c.fresh()}
		c.fitTerm(t, own, r)
	}
	b := &binder{name: t.Name, domain: own.left}
	if len(c.binders) < c.Parameters {
		b.place = len(c.binders) + 1
		c.parameters = append(c.parameters, b)
	}
	r.want, r.inside = own.right, b.place == 0
	c.under(b, t.Body, r)
}

func (c *checker) letBinder(t *lterm.Let, at source.Pos) *binder {
	b := &binder{name: t.Name, level: c.level}
	switch t.Value.(type) {
	case *lterm.Lam, *lterm.Fix:
		b.general = true
		c.level++
	}
	b.domain = c.infer(t.Value, at)
	c.level = b.level
	return b
}

func (c *checker) infer(t lterm.Term, at source.Pos) *domain {
	c.spend()
	switch t := t.(type) {
	case lterm.Var:
		b := c.binder(t)
		b.used = true
		if b.general {
			return c.instance(b.domain, b.level, map[*domain]*domain{})
		}
		return b.domain
	case *lterm.Free:
		return c.meaning(c.Names[t])
	case *lterm.Def:
		return c.definition(t)
	case *lterm.App:
		return c.call(t, siteOr(t.Site, at))
	case *lterm.Pair:
		return c.pair(t, at)
	case lterm.Prim:
		return c.primitive(t)
	case *lterm.Int:
		return atom(integer)
	case lterm.Bool:
		return atom(boolean)
	case lterm.Str:
		return atom(text)
	case lterm.Nil, lterm.Unit: // they end any list, and stand for any missing thing
		return atom(anything)
	}
	d := c.fresh()
	c.check(t, role{want: d, at: at})
	return d
}

// pair forgets what follows a literal, for that may be a tag: the next pair may then hold anything.
func (c *checker) pair(t *lterm.Pair, at source.Pos) *domain {
	d := &domain{kind: product, left: c.infer(t.First, at).widened(), right: c.infer(t.Second, at).widened()}
	switch t.First.(type) {
	case lterm.Str, lterm.Bool, *lterm.Int:
		_, isWord := t.First.(lterm.Str)
		if !d.right.resolved().kind.abstract() && (isWord || d.right.is(arrow) || c.Custom && c.Parameters == 0) {
			d.right = atom(anything)
		}
	}
	return d
}

func (c *checker) meaning(m Meaning) *domain {
	c.noteMeaning(m)
	switch {
	case m.Term != nil:
		return c.infer(m.Term, c.Pos)
	case m.Function != "":
		return c.function(m.Function)
	case m.Leaf == tree.Name:
		return atom(name)
	case m.Leaf == tree.Constant:
		return atom(datum)
	}
	return atom(anything)
}

// call gives the domain of a function applied to all its arguments.
func (c *checker) call(t *lterm.App, at source.Pos) *domain {
	head, arguments := spine(t)
	d := c.infer(head, at)
	for i, argument := range arguments {
		if d = d.resolved(); d.kind != arrow {
			if d = c.applicable(d, head, arguments, i, at); d == nil {
				return atom(anything)
			}
		}
		if projection := c.global(head); i == 0 && (projection == lterm.Fst || projection == lterm.Snd) {
			d = c.half(projection.(lterm.Prim), argument, at)
			continue
		}
		c.check(argument, role{want: d.left, at: at, head: head, asker: c.quote(head), more: i+1 < len(arguments)})
		d = d.right
	}
	c.noteCall(head, arguments, at)
	return d
}

// applicable gives d as an arrow, which is to take the argument at the index; or reports it and gives nil.
func (c *checker) applicable(d *domain, head lterm.Term, arguments []lterm.Term, index int, at source.Pos) *domain {
	if operator, ok := arguments[index].(lterm.Prim); ok && index+1 < len(arguments) {
		c.warnInfix(operator, at)
		return nil
	}
	switch d.kind {
	case variable:
		d.same = &domain{kind: arrow, left: &domain{kind: variable, level: d.level}, right: &domain{kind: variable, level: d.level}}
		return d.same
	case anything, datum, storable, inspected:
		c.witness(at, use{arrow, outOfData})
		return &domain{kind: arrow, left: atom(anything), right: atom(anything)}
	}
	var unless use
	if d.kind == value { // the environment may hold bare functions
		c.witness(at, use{value, intoData})
		unless = use{value, outOfData}
	}
	c.warnSurplus(d, head, index, len(arguments), at, unless)
	return nil
}

// half gives the domain of fst or snd of a term. It says nothing of the term, which may be a pair only at times.
func (c *checker) half(projection lterm.Prim, t lterm.Term, at source.Pos) *domain {
	switch d := c.infer(t, at).resolved(); {
	case d.kind == product && projection == lterm.Fst:
		return d.left
	case d.kind == product:
		return d.right
	case d.kind != variable:
		c.fitTerm(t, d, role{want: atom(inspected), at: at})
	}
	return atom(anything)
}

// fitTerm lets t, whose domain is got, play its role.
func (c *checker) fitTerm(t lterm.Term, got *domain, r role) {
	var v verdict
	if r.want.is(storable) && c.isDenotation(t) {
		r.want = atom(datum) // the memory that comes with a result is not put away on purpose
	}
	c.fit(got, r.want, &v)
	if got.is(arrow) && r.want.is(datum) && c.isDenotation(t) {
		v.refuse(use{arrow, outOfData}) // a thunk, if something forces one; if not, an argument is missing
	}
	c.witness(placeOf(t, r), v.uses...)
	if v.clash && (got.is(arrow) || got.noun() != r.want.noun()) { // two pairs that differ deep down tell nothing
		c.warnClash(t, got, r, v.unless)
	}
}

// witness keeps the uses that tell of the student's intent. Every shipped semantics calls what it
// takes out of a Val, so that tells nothing.
func (c *checker) witness(at source.Pos, uses ...use) {
	for _, u := range uses {
		if c.Custom || u.kind == value && c.Pos.IsValid() {
			c.evidence = append(c.evidence, evidence{u, at})
		}
	}
}

// global gives the definition, the primitive or the constant that t names, or else t.
func (c *checker) global(t lterm.Term) lterm.Term {
	if free, ok := t.(*lterm.Free); ok && c.Names[free].Term != nil {
		return c.Names[free].Term
	}
	return t
}

// isDenotation reports whether t is the denotation of a part, perhaps applied.
func (c *checker) isDenotation(t lterm.Term) bool {
	head, _ := spine(t)
	free, ok := head.(*lterm.Free)
	return ok && c.Names[free].Function != ""
}

func spine(t lterm.Term) (head lterm.Term, arguments []lterm.Term) {
	for app, ok := t.(*lterm.App); ok; app, ok = t.(*lterm.App) {
		t, arguments = app.Fun, append(arguments, app.Arg)
	}
	slices.Reverse(arguments)
	return t, arguments
}

func siteOr(site *lterm.Site, otherwise source.Pos) source.Pos {
	if site == nil {
		return otherwise
	}
	return site.Pos
}
