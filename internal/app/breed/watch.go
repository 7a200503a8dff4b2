package breed

import (
	"errors"
	"math/big"
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/internal/run/host"
	"lsem/lterm"
	"lsem/reducer"
)

// A run is what one stage did.
type run struct {
	err    error
	output string
	steps  int64
}

// A watch follows a run on the reference machine.
type watch struct {
	*language
	divergence
	run
	limit int64
	start *lterm.Part // the equation of the whole program, whose sites tell nothing
	site  *lterm.Site // of the last application in another
	text  strings.Builder

	branches []sighting // in the order in which they were first taken
	counts   map[branch]int
	early    bool  // a suspect was run in finding the value of a definition, as it is for every program
	met      []int // the offsets of the phrases that ran a suspect,
	writes   []int // of those that printed,
	culprit  []int // and of that which an error cites, if any
}

// A branch is an application in an equation, or an arm of a conditional there or in a definition.
type branch struct {
	place       source.Pos
	conditional *lterm.If
	arm         bool
}

// maxValue bounds the bits of an integer, and the bytes of a string. A loop soon makes one vast.
const maxValue = 1 << 10

var errEndless = &host.LimitError{}

func (w *watch) observe(s reducer.State) error {
	if w.steps++; w.steps > w.limit {
		return errEndless
	}
	if s.Term != nil {
		if len(w.suspects) > 0 {
			if _, kind := partsOf(s.Term); kind > abstraction && w.suspects[s.Term] || s.Entered != nil && w.suspects[s.Entered] {
				if w.early = w.early || s.Def != nil; s.Def == nil {
					w.meet(s.Term)
				}
			}
		}
		if s.Entered != nil && s.Entered.Part != nil {
			w.take(branch{place: s.Entered.Part.Equation})
		}
		return nil
	}
	switch v := s.Value.(type) {
	case *big.Int:
		if v.BitLen() > maxValue {
			return errEndless
		}
	case lterm.Str:
		if len(v) > maxValue {
			return errEndless
		}
	}
	switch t := s.Top.Term.(type) {
	case nil:
		w.site = nil
	case *lterm.App:
		if s.Top.First != nil && t.Site != nil && t.Site != w.site && t.Site.Equation.IsValid() {
			at := t.Site.Equation
			if w.start == nil || at.File != w.start.Equation.File || at.Offset < w.start.Equation.Offset || at.Offset > w.start.EquationEnd {
				w.site = t.Site
			}
			w.take(branch{place: at})
		}
	case *lterm.If:
		if arm := s.Value == lterm.Bool(true); w.conditionals[t] {
			w.take(branch{conditional: t, arm: arm})
		} else if t.Site != nil {
			w.take(branch{place: t.Site.Equation, arm: arm})
		}
	}
	return nil
}

func (w *watch) take(b branch) {
	if w.counts == nil {
		return
	}
	if w.counts[b]++; len(w.counts) > len(w.branches) {
		w.branches = append(w.branches, sighting{feature{branch: b}, w.offset()})
	}
}

// offset is that of the phrase which is being run.
func (w *watch) offset() int {
	if w.site == nil {
		return 0
	}
	return w.site.Pos.Offset
}

func (w *watch) meet(t lterm.Term) {
	offset := w.offset()
	if app, ok := t.(*lterm.App); ok && app.Site != nil && app.Site.Equation.IsValid() {
		offset = app.Site.Pos.Offset
	}
	if !slices.Contains(w.met, offset) {
		w.met = append(w.met, offset)
	}
}

func (w *watch) Write(p []byte) (int, error) {
	if w.site != nil {
		w.writes = append(w.writes, w.site.Pos.Offset)
	}
	return w.text.Write(p)
}

// follow runs a term, and stops at the first complaint.
func (w *watch) follow(base *host.Host, term lterm.Term, input string) {
	if w.atOnce {
		w.meet(term)
	}
	h := base.Diverted(w)
	h.SetInput(strings.NewReader(input))
	w.err = reducer.Observe(&lterm.Program{Terms: []lterm.Term{term}}, h, w.observe)
	w.output = w.text.String()
	if failure, ok := errors.AsType[*host.Failure](w.err); ok && failure.Site != nil {
		w.culprit = []int{failure.Site.Pos.Offset}
	}
}

func (r run) failed() bool {
	_, failed := errors.AsType[*host.Failure](r.err)
	return failed
}

func (r run) ended() bool { return r.err == nil || r.failed() }

// against compares the runs of the main stage.
func (r run) against(other run, limit int64) contrast {
	switch {
	case r.ended() != other.ended() && min(r.steps, other.steps) < limit/4:
		return inEnding
	case !r.ended() || !other.ended():
		return none
	case r.output != other.output || r.failed() != other.failed():
		return inResults
	case r.failed() && r.err.Error() != other.err.Error():
		return inWording
	}
	return none
}
