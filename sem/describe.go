package sem

import (
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/internal/text/notation"
	"lsem/internal/text/written"
	"lsem/sem/internal/typing"
)

// Describe is for editors. It gives the domain or the declaration of the name that starts at a place,
// and where that name is bound; either may be missing. The place is in a text that is one of the files
// of s or, if s is nil, in a file of terms.
func Describe(s *Semantics, at source.Pos) (description string, origin source.Pos) {
	if s == nil {
		return describeInTerms(at)
	}
	i := slices.IndexFunc(s.files, func(f *file) bool { return !f.shipped && f.Text == at.File.Text })
	name := notation.LeadingName(at.File.Text[at.Offset:])
	if i < 0 || name == "" {
		return "", source.Pos{}
	}
	f := s.files[i]
	at.File = f.File
	term, global := f.termAround(at.Offset)

	// A sort, its function and a domain often share a name, so the place decides.
	signature := slices.IndexFunc(f.signatures, func(g *signature) bool { return g.holds(at.Offset) })
	var meanings []func(string) (string, source.Pos)
	switch used := nameAt(term, at.Offset); {
	case used != nil && !used.IsDenotation():
		return s.describeUse(used, name, at, global)
	case notation.Scan(at).Kind == notation.Denotation:
		return s.describeFunction(name)
	case slices.ContainsFunc(f.domains, func(d *domainClause) bool { return d.holds(at.Offset) }),
		signature >= 0 && strings.Contains(f.Text[f.signatures[signature].pos.Offset:at.Offset], ":"):
		meanings = append(meanings, s.describeDomain)
	case signature >= 0, slices.ContainsFunc(f.definitions, func(d *definition) bool { return d.pos == at }):
		meanings = append(meanings, s.describeFunction, s.describeDefinition)
	}
	for _, meaning := range append(meanings, s.describeSort) {
		if description, origin = meaning(name); description != "" {
			break
		}
	}
	return description, origin
}

func (c clause) holds(offset int) bool { return c.pos.Offset <= offset && offset < c.end }

// termAround gives that of the equation or the definition around an offset, or nil. It also tells
// whether a name starts there that the clause leaves free, and that is not a hole.
func (f *file) termAround(offset int) (term *written.Expr, global bool) {
	for _, e := range f.equations {
		if e.holds(offset) {
			for free, r := range e.slots {
				global = global || free.Pos.Offset == offset && r.term != nil
			}
			return e.expr, global
		}
	}
	for _, d := range f.definitions {
		if d.holds(offset) {
			for free := range d.slots {
				global = global || free.Pos.Offset == offset
			}
			return d.expr, global
		}
	}
	return nil, false
}

// nameAt finds the name, bound or binding, that starts at an offset of a term. Either may be nil.
func nameAt(term *written.Expr, offset int) (found *written.Expr) {
	if term != nil {
		term.Walk(func(e *written.Expr) {
			if e.Start == offset && (e.Kind == written.Name || e.Kind == written.Constant || e.Kind == written.Injection) {
				found = e
			}
		})
	}
	return found
}

func withDomain(name, domain string) string {
	if domain == "" {
		return ""
	}
	return name + " : " + domain
}

// describeUse is for a name in a term. A definition's own domain says more than that of one use.
func (s *Semantics) describeUse(used *written.Expr, name string, at source.Pos, global bool) (string, source.Pos) {
	if global || used.Kind != written.Name {
		if description, origin := s.describeDefinition(used.Text); description != "" {
			return description, origin
		}
	}
	return withDomain(name, s.domainAt(at)), binderOf(used, at.File)
}

func binderOf(used *written.Expr, in *source.File) source.Pos {
	if used.Binder == nil {
		return source.Pos{}
	}
	return source.Pos{File: in, Offset: used.Binder.Start}
}

func (s *Semantics) describeDefinition(name string) (string, source.Pos) {
	for _, f := range slices.Backward(s.files) {
		for _, d := range f.definitions {
			if canonical(d.name) != canonical(name) || d.linked == nil {
				continue
			}
			if signature, _ := s.signatureOf(name); signature != nil {
				return name + " :" + signature.Text, d.pos
			}
			return withDomain(name, typing.DomainOf(s.typed(), d.linked.Name)), d.pos
		}
	}
	return "", source.Pos{}
}

func (s *Semantics) describeFunction(name string) (string, source.Pos) {
	fn := s.functionSpelt(name)
	if fn == nil || len(fn.equations) == 0 {
		return "", source.Pos{}
	}
	if signature := s.signatureOfFunction(fn); signature != nil {
		return name + " :" + signature.Text, signature.Pos
	}
	first := slices.MinFunc(fn.equations, func(a, b *equation) int { return a.pos.Offset - b.pos.Offset })
	return withDomain(name+"⟦"+fn.sort.Metavariables[0]+"⟧", typing.DomainOf(s.typed(), fn.name)), first.pos
}

func (s *Semantics) describeDomain(name string) (string, source.Pos) {
	for _, f := range slices.Backward(s.files) {
		for _, d := range f.domains {
			if d.Name == name {
				return "domain" + d.plain, d.Pos
			}
		}
	}
	return "", source.Pos{}
}

// describeSort gives the clause that declares a sort, or else its noun.
func (s *Semantics) describeSort(name string) (string, source.Pos) {
	sort := s.sortNamed(name)
	if sort == nil {
		return "", source.Pos{}
	}
	for _, f := range s.files {
		for _, c := range f.syntax {
			if c.Declares(sort.Metavariables[0]) {
				return c.Text(), c.Pos
			}
		}
	}
	return name + " stands for " + sort.Noun, source.Pos{}
}
