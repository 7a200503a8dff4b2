package reducer

import (
	"lsem/internal/run/host"
	"lsem/lterm"
	"lsem/reducer/internal/beta"
)

// NormalForm gives the β-normal form of t, which may have free names, by call-by-need
// normalisation by evaluation. A step is one contraction. If t has no normal form, only a limit or
// a proved repetition ends the search: the error is a *LimitError, or the host's own.
func NormalForm(t lterm.Term, h *Host) (lterm.Term, error) {
	h = host.OrDefault(h)
	code, err := beta.Normalize(t, h)
	if err != nil {
		return nil, err
	}
	return beta.Build(code, h)
}

// PrintNormalForm prints [lterm.Line] of [NormalForm] on h, without building the term. At a limit
// of the search it prints nothing.
func PrintNormalForm(t lterm.Term, h *Host, ascii bool) error {
	return host.Serve(h, func(h *Host) error {
		code, err := beta.Normalize(t, h)
		if err != nil {
			return err
		}
		return beta.Print(code, h, ascii)
	})
}

// Reduce is NormalForm by normal-order reduction, which shares no work. Before each step it calls
// report with the whole term, the redex (a pointer that occurs in it once) and the rule's name.
func Reduce(t lterm.Term, h *Host, report func(whole, redex lterm.Term, rule string) error) (lterm.Term, error) {
	return beta.Reduce(t, host.OrDefault(h), func(s beta.Step) error { return report(s.Term, s.Redex, string(s.Rule)) })
}
