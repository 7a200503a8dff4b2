package driver

import (
	"cmp"
	"fmt"
	"io"
	"strings"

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

// A functionWatch passes output on, and notes whether it is all lines that say <fun>. That is what
// --eval makes of a pure term, whose author most likely wanted its normal form.
type functionWatch struct {
	io.Writer
	start []byte // of the output, one byte more than is worth a hint
}

const fewFunctions = 1 << 12

func (w *functionWatch) Write(p []byte) (int, error) {
	w.start = append(w.start, p[:min(len(p), fewFunctions+1-len(w.start))]...)
	return w.Writer.Write(p)
}

// watchForFunctions gives the streams for a run, and what to do after it.
func watchForFunctions(r Request, streams Streams) (Streams, func(Result)) {
	if !r.Attended || streams.Out == nil || cmp.Or(r.Language, LanguageOf(r.Name)) != Lambda {
		return streams, func(Result) {}
	}
	w := &functionWatch{Writer: streams.Out}
	streams.Out = w
	return streams, func(result Result) {
		if result.Status == Done && len(w.start) > 0 && strings.ReplaceAll(string(w.start), "<fun>\n", "") == "" {
			fmt.Fprintln(streams.Err, "hint: evaluation stops at a function; --normalize prints each term's normal form")
		}
	}
}
