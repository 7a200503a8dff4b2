package lterm

import (
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/internal/text/notation"
	"lsem/internal/text/written"
)

// Parse reads a series of definitions and terms. A name stands for the nearest of: its binder,
// an earlier definition, what predefined (which may be nil) gives, and a primitive or constant.
// A definition with parameters also sees itself, and the later ones that have parameters.
// Any other name is Free; see [Program.Unbound]. The error is a [source.Diagnostics].
func Parse(file *source.File, predefined func(string) *Def) (program *Program, err error) {
	x := newExpander(file, func(name string) Term {
		if predefined != nil {
			if def := predefined(name); def != nil {
				return def
			}
		}
		return Builtin(name)
	})
	read, err := written.ReadFile(file, func(name string) bool { return x.global(name) != nil })
	if err != nil {
		return nil, err
	}
	for _, group := range read.Groups {
		x.define(group, func(name string, value Term) slot { return slot{closed: &Def{name, value}} })
	}
	program = &Program{}
	for _, clause := range read.Clauses {
		if clause.IsDefinition() {
			program.Declared = append(program.Declared, x.slots[clause.Parts[0]].closed.(*Def))
		} else {
			program.Terms = append(program.Terms, x.term(clause))
		}
	}
	return program, nil
}

// ParseRightSide reads the right side of an equation or a definition, which starts at a place in a
// semantics file, and gives the offset of its end. The term is a function of the parameters.
// Every name that it does not bind is Free, and so is F⟦…⟧, with its text for a name. Operators are prefix.
func ParseRightSide(at source.Pos, parameters []string) (t Term, end int, err error) {
	plain := written.BoundWords(at.File)
	for _, name := range parameters {
		plain[name] = true
	}
	c, err := written.Notation{Plain: plain}.RightSide(at, parameters...)
	if err == nil {
		err = (&written.Scope{File: at.File, Plain: plain, Defines: func(string) bool { return false }}).Resolve(c.Term)
	}
	if err != nil {
		return nil, 0, err
	}
	return Expand(at.File, c.Term), c.End, nil
}

// Builtin gives the primitive or the constant with the given name, or nil.
func Builtin(name string) Term {
	switch name {
	case "true", "false":
		return Bool(name == "true")
	case "nil":
		return Nil{}
	}
	if prim, ok := PrimNamed(name); ok {
		return prim
	}
	return nil
}

// Unbound reports each Free name of p at its first use, as a [source.Diagnostics], or gives nil.
func (p *Program) Unbound() error {
	var problems source.Diagnostics
	declared, reported := map[string]bool{}, map[string]bool{}
	spellings := map[string]string{} // of the names that are bound so far, by their lower case
	visit := func(t Term) bool {
		if name := boundBy(t); name != "" {
			spellings[strings.ToLower(name)] = name
		}
		if free, ok := t.(*Free); ok && !reported[free.Name] {
			reported[free.Name] = true
			problem := &source.Diagnostic{Pos: free.Pos, Message: "unbound name " + source.Quote(free.Name)}
			if declared[free.Name] {
				problem.Hint = "a definition without parameters sees only those before it; recursion is written with !, as in f = !f. λx. …, or as f x = …"
			} else if lower := strings.ToLower(free.Name); spellings[lower] != "" {
				problem.Hint = source.Suggest(free.Name, []string{spellings[lower]})
			} else if Builtin(lower) != nil || notation.IsReserved(lower) || lower == "if" {
				problem.Hint = source.Suggest(free.Name, []string{lower})
			}
			problems = append(problems, problem)
		}
		return true
	}
	for _, def := range p.Declared {
		declared[def.Name], spellings[strings.ToLower(def.Name)] = true, def.Name
	}
	declaredAndGroups := slices.Clone(p.Declared)
	for _, def := range p.Declared {
		if group := groupOf(def); group != nil && !slices.Contains(declaredAndGroups[len(p.Declared):], group) {
			declaredAndGroups = append(declaredAndGroups, group)
		}
	}
	for _, def := range declaredAndGroups {
		Walk(def.Term, visit)
	}
	for _, t := range p.Terms {
		Walk(t, visit)
	}
	if problems == nil {
		return nil
	}
	return problems
}

// groupOf gives the list of functions that call each other, if def takes one out of it.
func groupOf(def *Def) *Def {
	t := def.Term
	for app, ok := t.(*App); ok && app.Site == nil; app, ok = t.(*App) {
		t = app.Arg
	}
	if group, ok := t.(*Def); ok && t != def.Term && strings.HasSuffix(group.Name, groupSuffix) {
		return group
	}
	return nil
}

// boundBy is the name that a term binds, or "".
func boundBy(t Term) string {
	switch t := t.(type) {
	case *Lam:
		return t.Name
	case *Fix:
		return t.Name
	case *Let:
		return t.Name
	}
	return ""
}
