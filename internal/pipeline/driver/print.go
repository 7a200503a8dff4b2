package driver

import (
	"context"

	"lsem/grammar"
	"lsem/grammar/source"
	"lsem/internal/run/core"
	"lsem/internal/run/host"
	"lsem/lterm"
	"lsem/prelude"
)

// The actions that show a stage.

func (j *job) check() error {
	if j.Language == Lambda {
		_, err := j.closedTerm()
		return err
	}
	if _, err := j.checkedTree(); err != nil {
		return err
	}
	mismatches, err := host.Watch(j.host, "checking the equations", func(context.Context) (source.Diagnostics, error) {
		return j.semantics.Mismatches(), nil
	})
	if mismatches == nil {
		return err
	}
	return source.Diagnostics{{Message: "the equations do not fit their declared domains"}}
}

func (j *job) format() error {
	t, err := j.tree()
	if err != nil {
		return err
	}
	return j.host.PrintFrom(func() string { return grammar.Format(t) })
}

func (j *job) printTree() error {
	t, err := j.tree()
	if err != nil {
		return err
	}
	return j.host.PrintFrom(func() string { return grammar.Outline(t.Root) })
}

func (j *job) printTerm() error {
	p, err := j.term()
	if err != nil {
		return err
	}
	var placed []Placed
	options := lterm.PrintOptions{ASCII: j.ASCII, Predefined: prelude.Lookup}
	if j.Link {
		options.Locate = func(part *lterm.Part, start, end int) { placed = append(placed, Placed{part, start, end}) }
	}
	if err := j.host.PrintFrom(func() string { return lterm.Print(p, options) }); err != nil {
		return err
	}
	j.result.Links.Placed = placed
	return nil
}

func (j *job) printCore() error {
	p, err := j.core()
	if err != nil {
		return err
	}
	var sites []*lterm.Site
	err = j.host.PrintFrom(func() (text string) {
		text, sites = core.Listing(p)
		return text
	})
	if err == nil && j.Link {
		j.result.Links.CoreSites = sites
	}
	return err
}

func (j *job) printAssembly() error {
	assembly, err := j.assembly()
	if err != nil {
		return err
	}
	if assembly.SPIMFlags != "" {
		j.report(source.Diagnostics{{
			Warning: true, Message: "the program is too large for SPIM's default sizes",
			Hint: "run it with: spim " + assembly.SPIMFlags + " -file FILE",
		}})
	}
	if j.Link {
		j.result.Links.Assembly = assembly
		return nil
	}
	return j.host.Print(assembly.Text)
}
