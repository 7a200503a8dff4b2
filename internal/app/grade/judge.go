package grade

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/internal/pipeline/driver"
	"lsem/internal/pipeline/report"
	"lsem/lterm"
	"lsem/prelude"
)

// An expectation is what the files beside a program ask of its run.
type expectation struct {
	status      driver.Status
	phrase      string       // in the message of an error
	output      *string      // nil if any will do
	normalForms *source.File // nil unless the program is a file of terms to normalise
}

// expectation is nil if nothing is asked.
func (c Case) expectation() (*expectation, error) {
	output, outputErr := c.beside(outputFile)
	phrase, phraseErr := c.beside(errorFile)
	forms, formsErr := c.beside(normalFormsFile)
	if err := cmp.Or(outputErr, phraseErr, formsErr); err != nil {
		return nil, err
	}
	e := &expectation{output: output}
	if phrase != nil {
		e.status, e.phrase = driver.Failed, strings.TrimSpace(plain(*phrase))
	}
	switch {
	case c.refused:
		e.status = driver.Refused
	case output != nil || phrase != nil || c.language == driver.Elsa || c.isCalculation:
	case forms != nil && c.language == driver.Lambda:
		e.normalForms = &source.File{Name: stem(c.path) + normalFormsFile, Text: plain(*forms)}
	default:
		return nil, nil
	}
	return e, nil
}

// judge says what is wrong with a run, or gives "".
func (e *expectation) judge(got *report.Report) (reason, diff string) {
	printed := got.Exact()
	if e.output != nil && printed != *e.output && got.Status != driver.Refused && got.Status != driver.Misused {
		reason, diff = difference(plain(*e.output), printed)
	}
	errors := slices.DeleteFunc(slices.Clone(got.Diagnostics), func(d report.Diagnostic) bool { return !d.IsError() })
	holdsPhrase := func(d report.Diagnostic) bool { return strings.Contains(d.Message, e.phrase) }
	switch {
	case got.Status != e.status || e.phrase != "" && !slices.ContainsFunc(errors, holdsPhrase):
		reason = e.wanted() + happened(got.Status, errors)
	case e.normalForms != nil:
		if err := sameTerms(e.normalForms, &source.File{Name: "the output", Text: printed}); err != nil {
			reason, _, _ = strings.Cut(err.Error(), "\n")
		}
	}
	return reason, diff
}

// wanted starts the reason for a wrong ending.
func (e *expectation) wanted() string {
	with := ""
	if e.phrase != "" {
		with = " with " + source.Quote(e.phrase)
	}
	switch e.status {
	case driver.Failed:
		return "expected an error" + with + ", but "
	case driver.Refused:
		return "expected a refusal" + with + ", but "
	}
	return ""
}

func happened(status driver.Status, errors []report.Diagnostic) string {
	if len(errors) == 0 {
		return "it ran to its end"
	}
	how := "it stopped"
	if status == driver.Refused {
		how = "it was refused"
	}
	if first := errors[0]; first.Line != nil {
		how += fmt.Sprintf(" at %d:%d", *first.Line, *first.Column)
	}
	return how + ": " + errors[0].Message
}

// sameTerms checks that two files hold the same terms, up to the names of bound variables.
func sameTerms(want, got *source.File) error {
	wanted, wantErr := lterm.Parse(want, prelude.Lookup)
	found, gotErr := lterm.Parse(got, prelude.Lookup)
	if err := errors.Join(wantErr, gotErr); err != nil {
		return err
	}
	if len(found.Terms) != len(wanted.Terms) {
		return fmt.Errorf("the number of normal forms is %d, and should be %d", len(found.Terms), len(wanted.Terms))
	}
	for i, term := range wanted.Terms {
		if !slices.Equal(nameless(term), nameless(found.Terms[i])) {
			return fmt.Errorf("normal form %d is %s, and should be %s", i+1,
				source.Quote(lterm.Line(found.Terms[i], lterm.LineOptions{})), source.Quote(lterm.Line(term, lterm.LineOptions{})))
		}
	}
	return nil
}

// nameless lists a term's nodes in prefix order, without their parts, positions and binders' names.
func nameless(t lterm.Term) (nodes []string) {
	lterm.Walk(t, func(t lterm.Term) bool {
		node := fmt.Sprintf("%T ", t)
		switch t := t.(type) {
		case *lterm.Free:
			node += t.Name
		case *lterm.Def:
			node += t.Name
		case *lterm.Int:
			node += t.Value.String()
		case lterm.Var, lterm.Str, lterm.Bool, lterm.Prim:
			node += fmt.Sprint(t)
		}
		nodes = append(nodes, node)
		return true
	})
	return nodes
}
