package driver

import (
	"lsem/grammar"
	"lsem/internal/core"
	"lsem/lterm"
	"lsem/prelude"
)

// The actions that show a stage.

func (j *job) check() error {
	if j.Language == Lambda {
		_, err := j.closedTerm()
		return err
	}
	_, err := j.checkedTree()
	return err
}

func (j *job) format() error {
	t, err := j.tree()
	if err != nil {
		return err
	}
	return j.host.Print(grammar.Format(t))
}

func (j *job) printTree() error {
	t, err := j.tree()
	if err != nil {
		return err
	}
	return j.host.Print(grammar.Outline(t.Root))
}

func (j *job) printTerm() error {
	p, err := j.term()
	if err != nil {
		return err
	}
	return j.host.Print(lterm.Print(p, lterm.PrintOptions{ASCII: j.ASCII, Predefined: prelude.Lookup}))
}

func (j *job) printCore() error {
	p, err := j.core()
	if err != nil {
		return err
	}
	return j.host.Print(core.Print(p))
}

func (j *job) printAssembly() error {
	text, err := j.assembly()
	if err != nil {
		return err
	}
	return j.host.Print(text)
}
