package lterm

import (
	"strings"

	"lsem/grammar/source"
	"lsem/internal/text/notation"
)

// Parse reads a series of definitions and terms. A name stands for the nearest of: its binder,
// an earlier definition, what predefined (which may be nil) gives, and a primitive or constant.
// Any other name is Free; see [Program.Unbound]. The error is a [source.Diagnostics].
func Parse(file *source.File, predefined func(string) *Def) (program *Program, err error) {
	defer recoverRefusal(&err)
	own := map[string]*Def{}
	p := newParser(source.Pos{File: file}, func(name string) Term {
		def := own[name]
		if def == nil && predefined != nil {
			def = predefined(name)
		}
		if def != nil {
			return def
		}
		return Builtin(name)
	})
	var read Program
	for p.Kind != notation.End {
		if p.Kind == notation.Name && p.Peek().Is("=") {
			def := &Def{Name: p.Text}
			p.Next()
			p.Next()
			def.Term = p.clause()
			own[def.Name] = def
			read.Declared = append(read.Declared, def)
		} else {
			read.Terms = append(read.Terms, p.clause())
		}
	}
	return &read, nil
}

// ParseRightSide reads the right side of an equation or a definition, which starts at a place in a
// semantics file, and gives the offset of its end. The term is a function of the parameters.
// Every name that it does not bind is Free, and so is F⟦…⟧, with its text for a name.
func ParseRightSide(at source.Pos, parameters []string) (t Term, end int, err error) {
	defer recoverRefusal(&err)
	p := newParser(at, func(string) Term { return nil })
	p.denotations = true
	for _, name := range parameters {
		p.bind(name)
	}
	return p.abstract(0, p.clause()), p.Before, nil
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
				problem.Hint = "a definition sees only those before it; recursion is written with !, as in f = !f. λx. …"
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
	for _, def := range p.Declared {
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
