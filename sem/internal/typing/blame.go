package typing

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"lsem/grammar/source"
	"lsem/internal/text/written"
)

// A clash is met where a value is used, but the slip may be where the value was named or defined.
// The rest of the file often tells: a book keeps each letter for one domain, and a definition that
// fits most of its uses is right.

// blame gives the warnings for the slips of custom clauses, each at its likeliest place.
func (c *checker) blame(slips []*slip) (warnings source.Diagnostics) {
	var usual conventions
	for _, s := range slips {
		if !s.in.Custom || s.misusesReplacement() {
			continue
		}
		if usual == nil {
			usual = c.conventions()
		}
		w := s.Diagnostic
		for _, better := range []*source.Diagnostic{s.in.swappedNames(s, usual), s.in.wrongValue(s, usual), s.in.unusedParameter(s), c.wrongDefinition(s, slips)} {
			if better != nil {
				w, better.Notes = better, []source.Note{{Pos: s.Pos, Message: s.Message}}
				break
			}
		}
		warnings = append(warnings, w)
	}
	return warnings
}

// conventions counts how often each letter is bound at each domain.
type conventions map[convention]int

type convention struct{ letter, domain string }

func (c *checker) conventions() conventions {
	usual := conventions{}
	for _, checked := range c.checked {
		for _, b := range checked.bound {
			if checked.slip == nil {
				usual[checked.convention(b, b.domain)]++
			}
		}
	}
	return usual
}

func (c *clauseChecker) convention(b *binder, d *domain) convention {
	return convention{strings.TrimRightFunc(b.name.Text, func(r rune) bool { return !unicode.IsLetter(r) }), c.show(d)}
}

// prefers reports whether the file would sooner give b's name to a value of the other domain.
func (c *clauseChecker) prefers(usual conventions, b *binder, other *domain) bool {
	return usual[c.convention(b, other)] > usual[c.convention(b, b.domain)]
}

func (c *clauseChecker) swappedNames(s *slip, usual conventions) *source.Diagnostic {
	for i, a := range c.bound {
		for _, b := range c.bound[i+1:] {
			if a.group != b.group {
				break
			}
			first, second := c.prefers(usual, a, b.domain), c.prefers(usual, b, a.domain)
			if a.name.Start < s.Pos.Offset && (first && second || (first || second) && (s.about == a || s.about == b)) && !c.couldFit(a.domain, b.domain) {
				return warning(c.at(a.name.Start), fmt.Sprintf("%s is %s here, and %s is %s: are they swapped?",
					c.quote(a.name), c.show(a.domain), c.quote(b.name), c.show(b.domain)), "")
			}
		}
	}
	return nil
}

// wrongValue blames what a let binds, if the name fits none of its uses and something else speaks against the value.
func (c *clauseChecker) wrongValue(s *slip, usual conventions) *source.Diagnostic {
	b := s.about
	if b == nil || b.value == nil || s.want == nil || b.clashes < b.uses {
		return nil
	}
	message := fmt.Sprintf("%s is used as %s, but %s is %s", c.quote(b.name), c.show(s.want), c.quote(b.value), c.show(s.got))
	if lacks := c.lacks(s.got, s.want); lacks > 0 && b.value.Kind != written.Lambda {
		return warning(c.at(b.value.Start), message+": it lacks "+arguments(lacks), c.signatureOf(headOf(b.value)))
	}
	if b.value.Kind == written.Lambda && s.want.is(function) && c.lacks(s.got, s.want) == 0 {
		return c.withinFunction(b.value, s)
	}
	if b.value.Kind != written.Lambda && (b.uses > 1 || c.prefers(usual, b, s.want)) {
		return warning(c.at(b.value.Start), message, c.conversion(s.got, s.want))
	}
	return nil
}

// withinFunction checks a local function again, now against the domain at which it is used, and gives a slip in its body.
func (c *clauseChecker) withinFunction(lambda *written.Expr, first *slip) *source.Diagnostic {
	c.slip = nil
	c.check(lambda, role{want: first.want})
	second := c.slip
	if c.slip = first; second == nil || second.Pos.File != c.Pos.File || second.Pos.Offset < lambda.Last().Start {
		return nil
	}
	return second.Diagnostic
}

// unusedParameter blames the last parameter of an equation, if it is unused and no other equation of the function has so many.
func (c *clauseChecker) unusedParameter(s *slip) *source.Diagnostic {
	i := slices.IndexFunc(c.Functions, func(f *Function) bool { return slices.Contains(f.Equations, c.Clause) })
	if i < 0 || c.Parameters == 0 || s.want == nil || c.lacks(s.got, s.want) == 0 || len(c.Functions[i].Equations) < 3 {
		return nil
	}
	last := c.Written.Parts[c.Parameters-1]
	if slices.ContainsFunc(c.Functions[i].Equations, func(e *Clause) bool { return e != c.Clause && e.Parameters >= c.Parameters }) ||
		!slices.ContainsFunc(c.bound, func(b *binder) bool { return b.name == last && b.uses == 0 }) {
		return nil
	}
	return warning(c.at(last.Start), "the parameter "+c.quote(last)+" is never used, and seems one too many", c.ownSignature())
}

// wrongDefinition blames a definition without a signature, if it fails in several clauses and most of those that use it.
func (c *checker) wrongDefinition(s *slip, slips []*slip) *source.Diagnostic {
	d := s.callee
	if d == nil || !d.Custom || d.Signature != nil || d.Summand != nil {
		return nil
	}
	users, failures := 0, 0
	for clause := range c.checked {
		if clause != &d.Clause && uses(clause, func(used *Definition) bool { return used == d }) {
			users++
		}
	}
	for _, other := range slips {
		if other.callee == d {
			failures++
		}
	}
	if failures < 2 || 2*failures <= users {
		return nil
	}
	return warning(d.Pos, fmt.Sprintf("%s is %s, which does not fit its uses", source.Quote(d.Name), s.in.show(c.definition(d))),
		"with a signature, the slip in it could be found")
}

func uses(clause *Clause, chosen func(*Definition) bool) bool {
	for _, m := range clause.Names {
		if m.Definition != nil && chosen(m.Definition) {
			return true
		}
	}
	return false
}

// replacesFor reports whether d has taken the place of the definition for which a clause was written.
func (d *Definition) replacesFor(clause *Clause) bool {
	return d != nil && d.Custom && d.Replaces && d.Summand == nil && d.File > clause.File
}

func usesReplacement(clause *Clause) bool {
	return uses(clause, func(d *Definition) bool { return d.replacesFor(clause) })
}

func (s *slip) misusesReplacement() bool { return s.callee.replacesFor(s.in.Clause) }

// misusedReplacements warns of the definitions that do not fit the inherited clauses that use them.
// The prelude's clauses are not checked, so there the replacement must fit the domain of what it replaces.
func (c *checker) misusedReplacements(slips []*slip) (warnings source.Diagnostics) {
	warn := func(d *Definition, whose string, use source.Note) {
		w := warning(d.Pos, "this replaces "+whose+" "+source.Quote(d.Name)+", which inherited equations use in another way",
			"give it another name, or replace those equations too")
		w.Notes, warnings = []source.Note{use}, append(warnings, w)
	}
	for _, d := range c.Definitions {
		if d.Custom && d.Summand == nil && d.UsedAt.IsValid() && StandardSignatures()[d.Name] != "" {
			cc := &clauseChecker{checker: c, unifier: unifier{fuel: maxWork}}
			if !cc.fit(cc.instance(c.definition(d), -1), cc.standardDomain(d.Name)) {
				warn(d, "the prelude's", source.Note{Pos: d.UsedAt, Message: "this needs " + d.Name + " : " + StandardSignatures()[d.Name]})
			}
		}
	}
	for _, s := range slips {
		if s.misusesReplacement() {
			warn(s.callee, "the inherited", source.Note{Pos: s.Pos, Message: s.Message})
		}
	}
	return warnings
}
