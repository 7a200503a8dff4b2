// Package trace watches the reference machine, and tells its run by statement or by transition.
//
// The machine knows nothing of statements. One starts when the last λ of its denotation is applied,
// and its environment and memory are then among the arguments. It need not end by returning: it may
// go on with a continuation. So the statements under way are kept with the depth at which each
// started, and whenever a memory is seen, what has changed in it is put down to the innermost.
package trace

import (
	"strings"

	"lsem/internal/pipeline/inspect"
	"lsem/internal/run/host"
	"lsem/internal/run/value"
	"lsem/internal/text/notation"
	"lsem/lterm"
	"lsem/reducer"
)

// Options say what is traced, and how it is written.
type Options struct {
	// Function is the semantic function of the phrases that are shown.
	Function string
	// Results says that these have a value to show, and no effect on the memory.
	Results bool
	inspect.Notation
}

// A listener is told what the phrases do. Its Write takes the program's output.
type listener interface {
	started(s *activation, memory value.Value) error
	changed(s *activation, changes []inspect.Change, memory value.Value) error
	gave(s *activation, result value.Value) error
	Write(output []byte) (int, error)
}

// An activation is one run of a phrase.
type activation struct {
	part         *lterm.Part
	depth        int           // of the machine's continuation when it started
	environments []value.Value // among its arguments, the last first
}

// A role is what a λ of the program is to a phrase.
type role struct {
	part  *lterm.Part
	arity int // of the denotation, if this is its last λ; 0 if the λ lies deeper in the equation
}

type follower struct {
	Options
	listener
	roles  map[*lterm.Lam]role
	active []*activation // the innermost last
	memory value.Value   // the last one seen
}

// programFunction gives a whole program its meaning. It answers for changes that no statement makes.
const programFunction = "P"

// follow runs p with h's input and limits.
func follow(p *lterm.Program, h *host.Host, options Options, l listener) error {
	f := &follower{Options: options, listener: l, roles: map[*lterm.Lam]role{}, memory: lterm.Nil{}}
	for _, def := range p.Definitions() {
		f.survey(def.Term, nil)
	}
	for _, t := range p.Terms {
		f.survey(t, nil)
	}
	program := h.Diverted(l)
	err := reducer.Observe(p, program, f.observe)
	h.Steps = program.Steps
	return err
}

// survey finds the roles of the λs in t, which belongs to the equation of owner, if to any.
func (f *follower) survey(t lterm.Term, owner *lterm.Part) {
	lterm.Walk(t, func(t lterm.Term) bool {
		lam, ok := t.(*lterm.Lam)
		switch {
		case !ok:
		case lam.Part == nil:
			if owner != nil {
				f.roles[lam] = role{part: owner}
			}
		case !f.follows(lam.Part):
			f.survey(lam.Body, lam.Part)
			return false
		default:
			r := role{lam.Part, 1}
			for inner, ok := lam.Body.(*lterm.Lam); ok && inner.Part == nil; inner, ok = lam.Body.(*lterm.Lam) {
				lam, r.arity = inner, r.arity+1
			}
			f.roles[lam] = r
			f.survey(lam.Body, r.part)
			return false
		}
		return true
	})
}

// follows leaves out the phrases with no text, which the grammar put there.
func (f *follower) follows(part *lterm.Part) bool {
	return (part.Function == f.Function || part.Function == programFunction) && part.End > part.Start.Offset
}

func (f *follower) observe(s reducer.State) error {
	if s.Term == nil {
		return f.returning(s)
	}
	if s.Entered == nil {
		return nil
	}
	switch r, ok := f.roles[s.Entered]; {
	case !ok:
	case r.arity > 0:
		return f.start(r, s)
	case f.isOver(s.Depth) && f.top().part != r.part && inspect.IsMemory(s.Env.Value(0)):
		// A statement goes on with its continuation. If another made that, such as a loop that counts, it takes over.
		err := f.see(s.Env.Value(0))
		if f.follows(r.part) {
			f.active[len(f.active)-1] = &activation{r.part, s.Depth, f.top().environments}
		}
		return err
	}
	return nil
}

func (f *follower) top() *activation { return f.active[len(f.active)-1] }

// isOver reports whether nothing in a continuation of this depth belongs to the innermost phrase.
func (f *follower) isOver(depth int) bool { return len(f.active) > 0 && depth <= f.top().depth }

func (f *follower) start(r role, s reducer.State) error {
	a := &activation{part: r.part, depth: s.Depth}
	var memory value.Value
	for i := range r.arity {
		switch v := s.Env.Value(i); {
		case inspect.IsEnvironment(v):
			a.environments = append(a.environments, v)
		case memory != nil:
		case inspect.IsMemory(v), v == lterm.Nil{} && strings.HasPrefix(notation.Latin(s.Env.Name(i)), "m"):
			memory = v // only its name tells an empty memory from an empty environment
		}
	}
	if err := f.see(memory); err != nil {
		return err
	}
	if f.isOver(s.Depth) && !f.Results {
		f.active = f.active[:len(f.active)-1]
	}
	if f.active = append(f.active, a); r.part.Function != f.Function {
		return nil
	}
	return f.started(a, f.memory)
}

// returning ends the phrases whose value is being returned.
func (f *follower) returning(s reducer.State) error {
	for ; f.isOver(s.Depth); f.active = f.active[:len(f.active)-1] {
		if err := f.see(memoryIn(s.Value)); err != nil {
			return err
		}
		if f.Results && f.top().part.Function == f.Function {
			if err := f.gave(f.top(), s.Value); err != nil {
				return err
			}
		}
	}
	return nil
}

// memoryIn gives the memory that a result is, or has beside something else, or nil.
func memoryIn(result value.Value) value.Value {
	if p, ok := result.(*value.Pair); ok {
		for _, v := range [...]value.Value{p, p.Second, p.First} {
			if inspect.IsMemory(v) {
				return v
			}
		}
	}
	return nil
}

// see passes on what has changed in memory, unless that is nil.
func (f *follower) see(memory value.Value) error {
	if memory == nil || memory == f.memory {
		return nil
	}
	changes := f.Changes(f.memory, memory)
	if f.memory = memory; len(changes) == 0 || len(f.active) == 0 {
		return nil
	}
	return f.changed(f.top(), changes, memory)
}
