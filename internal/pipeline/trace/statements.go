// Package trace watches the reference machine, and tells its run by statement or by transition.
//
// The machine knows nothing of statements. One starts when its denotation gets its last argument,
// and its environment and memory are then among the arguments. It need not end by returning: it may
// go on with a continuation. So the statements under way are kept with the depth at which each
// started, and whenever a memory is seen, what has changed in it is put down to the innermost.
package trace

import (
	"slices"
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
	// Phrases has marked those to be shown, while the term was built.
	Phrases *Phrases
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

type follower struct {
	Options
	listener
	roles  map[*lterm.Lam]role
	active []*activation // the innermost last
	memory value.Value   // the last one seen
	// kind is the surest kind of store so far. Any map of a lesser kind is an environment, or data.
	kind inspect.StoreKind
}

// follow runs p with h's input and limits.
func follow(p *lterm.Program, h *host.Host, options Options, l listener) error {
	f := &follower{Options: options, listener: l, roles: options.Phrases.roles(p), memory: lterm.Nil{}}
	if options.Results || makesAddresses(p) {
		f.kind = inspect.ByAddress
	}
	program := h.Diverted(l)
	err := reducer.Observe(p, program, f.observe)
	h.Steps = program.Steps
	return err
}

func makesAddresses(p *lterm.Program) (found bool) {
	terms := slices.Clone(p.Terms)
	for _, def := range p.Definitions() {
		terms = append(terms, def.Term)
	}
	for _, t := range terms {
		lterm.Walk(t, func(t lterm.Term) bool {
			found = found || t == lterm.NewAddr
			return !found
		})
	}
	return found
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
	case r.starts:
		return f.start(r, s)
	case f.isOver(s.Depth) && *f.top().part != *r.part:
		// A statement goes on with its continuation. If another made that, such as a loop that counts, it takes over.
		memory := f.storeIn(s.Env.Value(0))
		err := f.see(memory)
		if memory != nil && f.Phrases.follows(r.part) {
			f.active[len(f.active)-1] = &activation{r.part, s.Depth, f.top().environments}
		}
		return err
	}
	return nil
}

// storeIn gives the store that a state holds, or nil.
func (f *follower) storeIn(state value.Value) value.Value {
	store, kind := inspect.StoreIn(state)
	if kind == inspect.NoStore || kind < f.kind {
		return nil
	}
	if kind > f.kind {
		f.kind, f.memory = kind, lterm.Nil{}
	}
	return store
}

func (f *follower) top() *activation { return f.active[len(f.active)-1] }

// isOver reports whether nothing in a continuation of this depth belongs to the innermost phrase.
func (f *follower) isOver(depth int) bool { return len(f.active) > 0 && depth <= f.top().depth }

func (f *follower) start(r role, s reducer.State) error {
	a := &activation{part: r.part, depth: s.Depth}
	var memory value.Value
	for place, i := range r.arguments {
		v := s.Env.Value(i)
		// The state comes last. But so does the environment, in a language that has no state.
		if place == 0 && (f.kind > inspect.NoStore || f.Phrases.function != "" || len(r.arguments) > 2 || !inspect.IsEnvironment(v)) {
			memory = f.storeIn(v)
		}
		switch {
		case place == 0 && memory != nil:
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
	if f.active = append(f.active, a); !f.Phrases.shows(r.part) {
		return nil
	}
	return f.started(a, f.memory)
}

// returning ends the phrases whose value is being returned.
func (f *follower) returning(s reducer.State) error {
	for ; f.isOver(s.Depth); f.active = f.active[:len(f.active)-1] {
		if err := f.see(f.storeIn(s.Value)); err != nil {
			return err
		}
		if f.Results && f.Phrases.shows(f.top().part) {
			if err := f.gave(f.top(), s.Value); err != nil {
				return err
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
