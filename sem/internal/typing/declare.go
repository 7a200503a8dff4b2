package typing

import (
	"fmt"
	"maps"
	"slices"
	"unicode"
	"unicode/utf8"

	"lsem/grammar/source"
	"lsem/sem/internal/signature"
)

// A scope gives the names of domains their meaning.
type scope struct {
	declarations map[string]*declaration
	sums         []*declaration
	standard     map[string]*domain // what a declaration may hide
	sort         func(name string) (Leaf, bool)
}

// A declaration is one in force.
type declaration struct {
	*signature.Declaration
	*scope
	tags     []signature.Tag
	standard bool    // it is the prelude's
	usesAll  bool    // each parameter stands in its right side
	only     *domain // if it has no parameter, so that comparisons that are met again can be told
}

func newScope(s *Semantics) *scope {
	sc := &scope{declarations: map[string]*declaration{}, standard: standardDomains(s), sort: s.Sort}
	for _, d := range s.Declarations {
		sc.declare(d.Declaration, false)
	}
	for _, d := range standardDeclarations() {
		if sc.declarations[d.Name] == nil && sc.standard[d.Name] == nil {
			sc.declare(d, true)
		}
	}
	return sc
}

func (s *scope) declare(written *signature.Declaration, standard bool) {
	d := &declaration{Declaration: written, scope: s, standard: standard}
	d.only = &domain{kind: declared, declaration: d}
	for _, summand := range d.Summands {
		d.tags = append(d.tags, summand.Tag)
	}
	if s.declarations[d.Name] = d; d.Body == nil {
		s.sums = append(s.sums, d)
		return
	}
	unused := slices.Clone(d.Parameters)
	eachName(d.Body, func(name *signature.Domain) {
		unused = slices.DeleteFunc(unused, func(parameter string) bool { return parameter == name.Name })
	})
	d.usesAll = len(unused) == 0
}

func eachName(written *signature.Domain, visit func(*signature.Domain)) {
	if written.Form == signature.Named {
		visit(written)
	}
	for _, part := range written.Parts {
		eachName(part, visit)
	}
}

// instantiate gives the meaning of a piece of d's right side.
func (d *declaration) instantiate(written *signature.Domain, arguments []*domain) *domain {
	return d.read(written, func(name string) *domain {
		if i := slices.Index(d.Parameters, name); i >= 0 {
			return arguments[i]
		}
		return nil
	})
}

// read gives the meaning of a written domain, in which bound gives that of some names.
func (s *scope) read(written *signature.Domain, bound func(name string) *domain) *domain {
	parts := make([]*domain, len(written.Parts))
	for i, part := range written.Parts {
		parts[i] = s.read(part, bound)
	}
	switch written.Form {
	case signature.Function:
		return arrow(parts[0], parts[1])
	case signature.Product:
		return pairOf(parts[0], parts[1])
	case signature.List:
		if element := written.Parts[0]; element.Form == signature.Named && element.Parts != nil && !element.Grouped {
			return unknownDomain // M a list has two readings
		}
		return listOf(parts[0])
	}
	if d := bound(written.Name); d != nil {
		if len(parts) > 0 {
			return unknownDomain
		}
		return d
	}
	return s.named(written.Name, parts)
}

func (s *scope) named(name string, arguments []*domain) *domain {
	switch d := s.declarations[name]; {
	case d != nil && len(d.Parameters) == len(arguments) && len(arguments) > 0:
		return &domain{kind: declared, declaration: d, parts: arguments}
	case len(arguments) > 0, d != nil && len(d.Parameters) > 0:
		return unknownDomain
	case d != nil:
		return d.only
	case s.standard[name] != nil:
		return s.standard[name]
	}
	leaf, _ := s.sort(name)
	return leaf.domain()
}

// isVariable reports whether a name in a signature stands for any domain.
func (s *scope) isVariable(name string) bool {
	first, _ := utf8.DecodeRuneInString(name)
	return (unicode.IsLower(first) || first == '_') && s.declarations[name] == nil
}

// scheme gives the meaning of a signature, with what variable gives for each of its lower-case names.
func (s *scope) scheme(written *signature.Domain, variable func(name string) *domain) *domain {
	variables := map[string]*domain{}
	return s.read(written, func(name string) *domain {
		if name == "_" {
			return unknownDomain
		}
		if variables[name] == nil && s.isVariable(name) {
			variables[name] = variable(name)
		}
		return variables[name]
	})
}

// summand gives the domain of what is injected under a tag into a sum, which may not be known.
func (s *scope) summand(tag signature.Tag, sum *domain) *domain {
	if sum = sum.shape(); sum.kind == declared && slices.Contains(sum.declaration.Parameters, tag.Name) {
		return sum.parts[slices.Index(sum.declaration.Parameters, tag.Name)]
	}
	for _, d := range s.sums {
		if slices.Contains(d.tags, tag) && !d.standard && !slices.Contains(d.Parameters, tag.Name) {
			return s.named(tag.Name, nil)
		}
	}
	return unknownDomain
}

// sumWith finds the smallest sum that has all the tags, or gives nil.
func (s *scope) sumWith(tags []signature.Tag) (smallest *declaration) {
	for _, d := range s.sums {
		if subset(tags, d.tags) && (smallest == nil || len(d.tags) < len(smallest.tags) && !d.standard) {
			smallest = d
		}
	}
	return smallest
}

// review finds the slips of a declaration.
func (d *declaration) review() *source.Diagnostic {
	isParameter := func(name string) bool { return slices.Contains(d.Parameters, name) }
	for _, summand := range d.Summands {
		if !summand.Constant && !isParameter(summand.Name) && !d.knows(summand.Name) && !slices.Contains(signature.PreludeTags, summand.Tag) {
			slip := d.undeclared(summand.Pos, summand.Name)
			if d.isVariable(summand.Name) {
				slip.Hint = "a constant stands in braces, as in {" + summand.Name + "}"
			}
			return slip
		}
	}
	if d.Body == nil {
		return nil
	}
	for next, steps := d, 0; next != nil && next.Body != nil && next.Body.Form == signature.Named && steps < maxAbbreviations; steps++ {
		if slices.Contains(next.Parameters, next.Body.Name) {
			break
		}
		if next = d.declarations[next.Body.Name]; next == d {
			return warning(d.Pos, source.Quote(d.Name)+" is only another name for itself", "")
		}
	}
	return d.reviewNames(d.Body, isParameter)
}

// reviewNames finds the first name that means no domain, or has the wrong number of arguments.
func (s *scope) reviewNames(written *signature.Domain, isBound func(name string) bool) (slip *source.Diagnostic) {
	eachName(written, func(name *signature.Domain) {
		takes := 0
		if d := s.declarations[name.Name]; d != nil && !isBound(name.Name) {
			takes = len(d.Parameters)
		}
		switch {
		case slip != nil:
		case !isBound(name.Name) && !s.knows(name.Name):
			slip = s.undeclared(name.Pos, name.Name)
		case len(name.Parts) != takes:
			slip = warning(name.Pos, fmt.Sprintf("the domain %s takes %s, but has %d", source.Quote(name.Name), arguments(takes), len(name.Parts)), "")
			if takes == 0 {
				slip.Hint = "is a → or a × missing after it?"
			}
		}
	})
	return slip
}

func (s *scope) knows(name string) bool {
	_, isSort := s.sort(name)
	return isSort || s.declarations[name] != nil || s.standard[name] != nil
}

func (s *scope) undeclared(at source.Pos, name string) *source.Diagnostic {
	hint := source.Suggest(name, slices.Concat(slices.Sorted(maps.Keys(s.declarations)), slices.Sorted(maps.Keys(s.standard))))
	if hint == "" {
		hint = "declare it, as in: domain " + name + " = …"
	}
	return warning(at, "no domain is named "+source.Quote(name), hint)
}
