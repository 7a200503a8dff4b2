package sem

import (
	"maps"
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/internal/text/notation"
	"lsem/internal/text/written"
	"lsem/lterm"
	"lsem/prelude"
	sig "lsem/sem/internal/signature"
)

// expandFiles turns each right side into a plain term. That takes all the files, and their sums.
func expandFiles(files []*file) error {
	var found problems
	respellReplacements(files)
	for _, f := range files {
		scope := f.writtenScope(files)
		scope.Closed = true
		for _, d := range f.definitions {
			if d.expr != nil {
				found.addError(scope.Resolve(d.expr))
			}
		}
		for _, e := range f.equations {
			withHoles := *scope
			withHoles.Defines = func(name string) bool { return scope.Defines(name) || hasWord(e.pattern, name) && name != "bottom" }
			found.addError(withHoles.Resolve(e.expr))
		}
	}
	if err := found.err(); err != nil {
		return err
	}
	for _, f := range files {
		for _, d := range f.definitions {
			if d.expr != nil {
				d.body = lterm.Expand(f.File, d.expr)
			}
		}
		for _, e := range f.equations {
			e.template = lterm.Expand(f.File, e.expr)
		}
	}
	return nil
}

// respellReplacements lets μ₀ = … replace an inherited μ0. Both spellings stay apart if the file
// defines both, or if another clause mentions the new one: it then has a use of its own.
func respellReplacements(files []*file) {
	for _, f := range files {
		for _, d := range f.definitions {
			for _, other := range []string{notation.PlainDigits(d.name), notation.Subscripted(d.name)} {
				if other == d.name || f.defines(other) {
					continue
				}
				inherited := prelude.Lookup(other) != nil || slices.ContainsFunc(f.ancestors, func(g *file) bool { return g.defines(other) })
				if inherited && !slices.ContainsFunc(files, func(g *file) bool { return g.builtOn(f) && g.mentionsOutside(d) }) {
					d.name = other
				}
			}
		}
	}
}

func (f *file) defines(name string) bool {
	return slices.ContainsFunc(f.definitions, func(d *definition) bool { return d.name == name })
}

// mentionsOutside reports whether a clause of f, other than a definition of d's name, spells that name as d does.
func (f *file) mentionsOutside(d *definition) (found bool) {
	look := func(e *written.Expr) { found = found || e.Kind == written.Name && e.Text == d.name }
	for _, e := range f.equations {
		e.expr.Walk(look)
	}
	for _, other := range f.definitions {
		if other.expr != nil && other.name != d.name {
			other.expr.Walk(look)
		}
	}
	return found
}

// notation is that of derivations: infix if any equation is, with the names of every file.
func (s *Semantics) notation() written.Notation {
	n := written.Notation{Plain: written.Words{}}
	for _, f := range s.files {
		maps.Copy(n.Plain, f.notation.Plain)
		n.Infix = n.Infix || slices.ContainsFunc(f.equations, func(e *equation) bool { return e.infix })
	}
	return n
}

func hasWord(text, word string) bool {
	return strings.Contains(text, word) && slices.Contains(strings.FieldsFunc(text, func(r rune) bool { return notation.LeadingName(string(r)) == "" }), word)
}

// writtenScope tells what names mean in f, which is one of the files.
func (f *file) writtenScope(files []*file) *written.Scope {
	defined, makers := map[string]bool{"here": true}, map[string]written.Maker{}
	for number, tag := range sig.PreludeTags {
		makers[tag.Maker()] = written.Maker{Tag: number}
	}
	for _, g := range files {
		for _, d := range g.definitions {
			defined[d.name] = true
			switch {
			case d.summand == nil:
				delete(makers, d.name) // one that is made by hand comes with its own test
			case d.name == d.summand.Maker() && (!d.summand.Constant || f.declares(*d.summand)):
				makers[d.name] = written.Maker{Tag: d.tag(), Constant: d.summand.Constant}
			}
		}
	}
	return &written.Scope{File: f.File, Plain: f.notation.Plain, Makers: makers,
		Defines: func(name string) bool {
			return defined[name] || prelude.Lookup(name) != nil || lterm.Builtin(name) != nil
		}}
}

// declares reports whether a sum of f or of a base has the summand.
func (f *file) declares(tag sig.Tag) bool {
	return slices.ContainsFunc(append(slices.Clip(f.ancestors), f), func(g *file) bool {
		return slices.ContainsFunc(g.domains, func(d *domainClause) bool {
			return slices.ContainsFunc(d.Summands, func(s sig.Summand) bool { return s.Tag == tag })
		})
	})
}

// tag is the number in the body of an injection or a constant that a sum implies.
func (d *definition) tag() (number int) {
	lterm.Walk(d.body, func(t lterm.Term) bool {
		if n, ok := t.(*lterm.Int); ok {
			number = int(n.Value.Int64())
		}
		return true
	})
	return number
}

// infixSlips warns of the operators that stand between their operands where the notation is prefix.
func (s *Semantics) infixSlips() (found source.Diagnostics) {
	values := map[string]*written.Expr{}
	for _, f := range s.files {
		for _, d := range f.definitions {
			values[d.name] = d.expr
		}
	}
	for _, f := range s.files {
		check := func(c clause, e *written.Expr) {
			if !f.shipped && !c.infix && e != nil {
				found = append(found, written.InfixSlips(f.File, e, func(name string) *written.Expr { return values[name] })...)
			}
		}
		for _, d := range f.definitions {
			check(d.clause, d.expr)
		}
		for _, e := range f.equations {
			check(e.clause, e.expr)
		}
	}
	return found
}
