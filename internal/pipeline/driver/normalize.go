package driver

import (
	"fmt"

	"lsem/lterm"
	"lsem/reducer"
)

func isLambda(j *job) bool { return j.Language == Lambda }

// printNormalForms prints each term's β-normal form, after the steps that lead to it if they are wanted.
func (j *job) printNormalForms() error {
	p, err := j.term()
	if err != nil {
		return err
	}
	j.host.Start()
	defer j.timing("reduce")()
	defer func() { j.count("steps", j.host.Steps) }()
	for _, t := range p.Terms {
		if err := j.printNormalForm(t); err != nil {
			return err
		}
	}
	return nil
}

func (j *job) printNormalForm(t lterm.Term) error {
	if !j.wants("trace") {
		return reducer.PrintNormalForm(t, j.host, j.ASCII)
	}
	normal, err := reducer.Reduce(t, j.host, j.printReduction)
	if err != nil {
		return err
	}
	return j.host.PrintFrom(func() string { return lterm.Line(normal, lterm.LineOptions{ASCII: j.ASCII}) + "\n" })
}

// printReduction writes a step as a comment, so that a trace reads back as its normal forms.
func (j *job) printReduction(whole, redex lterm.Term, rule string) error {
	return j.host.PrintFrom(func() string {
		return fmt.Sprintf("-- %-5s  %s\n", rule, lterm.Line(whole, lterm.LineOptions{ASCII: j.ASCII, Mark: redex}))
	})
}
