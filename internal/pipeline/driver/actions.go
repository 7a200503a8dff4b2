package driver

import (
	"slices"

	"lsem/grammar/source"
)

// An Action is something that can be done with a program. Its name is its flag.
type Action struct {
	Name, Help string

	suits   func(*job) bool // nil for every language
	perform func(*job) error
}

// Actions lists the actions in pipeline order.
func Actions() []Action {
	return []Action{
		{"check", "report every static error, and do not run", nil, (*job).check},
		{"format", "print the program, laid out", hasTree, (*job).format},
		{"print-tree", "print the syntax tree", hasTree, (*job).printTree},
		{"equations", "print the equations in force, as a .sem file; needs no FILE", hasTree, (*job).printEquations},
		{"derive", "unfold the denotation, one equation at a time", hasTree, (*job).derive},
		{"verify", "check a calculation like those of --derive, step by step", hasTree, (*job).verify},
		{"print-term", "print the denotation, as a .lam file", nil, (*job).printTerm},
		{"print-core", "print the normalised term", nil, (*job).printCore},
		{"trace", "run and print each statement; --trace=steps, each transition", nil, (*job).trace},
		{"normalize", "print the normal form of each term of a .lam file", isLambda, (*job).printNormalForms},
		{"eval", "run the program (the default)", nil, (*job).eval},
		{"mips", "print assembly for SPIM and MARS", nil, (*job).printAssembly},
		{"run-mips", "run that assembly on the built-in simulator", nil, (*job).simulate},
		{"stack-code", "print the stack machine's code for a .let file", hasStackCode, (*job).printStackCode},
		{"run-stack", "run that code on the stack machine", hasStackCode, (*job).runStack},
	}
}

// NeedsProgram reports whether some action of the request needs a Source.
func (r Request) NeedsProgram() bool {
	return len(r.Actions) == 0 || slices.ContainsFunc(r.Actions, func(action string) bool { return action != "equations" })
}

func hasTree(j *job) bool { return j.Language != Lambda }

func (j *job) wants(action string) bool {
	return slices.Contains(j.Actions, action) || action == "eval" && (j.Literal || len(j.Actions) == 0)
}

// chosenActions are those of the request, in pipeline order.
func (j *job) chosenActions() ([]Action, error) {
	chosen := slices.DeleteFunc(Actions(), func(a Action) bool { return !j.wants(a.Name) })
	for _, name := range j.Actions {
		i := slices.IndexFunc(chosen, func(a Action) bool { return a.Name == name })
		if i < 0 {
			return nil, &usageError{message: "unknown action " + source.Quote(name)}
		}
		if suits := chosen[i].suits; suits != nil && !suits(j) {
			return nil, &usageError{message: "--" + name + " does not apply to the language " + j.Language}
		}
	}
	if j.LaTeX && (len(chosen) != 1 || !j.wants("equations") && !j.wants("derive")) {
		return nil, &usageError{message: "--latex needs either --equations or --derive, and no other action"}
	}
	return chosen, nil
}
