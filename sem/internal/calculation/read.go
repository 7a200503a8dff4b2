package calculation

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/internal/run/alpha"
	"lsem/internal/text/written"
	"lsem/lterm"
)

// A reader turns passages into terms.
//
// A name under where may use variables that are bound only around its uses, as a derivation's
// continuations do. So its term is closed over its free names, and each use is applied to them.
type reader struct {
	*world
	*layout
	file        *source.File
	named       map[string][]*passage
	lifted      map[reading]*lifted
	elaborating map[int]*calculation // by the offset of a phrase and its arguments, the calculation that goes on with them
}

// A reading is a passage as it is written, or assembled: with the last term of each other
// calculation in the place of the name or the abridged phrase that it is about.
type reading struct {
	*passage
	assembled bool
}

// A lifted term is a function of its free names.
type lifted struct {
	term *alpha.Term // nil while it is being read
	free []string
}

// parse reads a passage. Its names are not yet resolved.
func (r *reader) parse(p *passage) *written.Expr {
	before := &source.File{Name: r.file.Name, Text: r.file.Text[:p.end]}
	c, err := r.Parse(source.Pos{File: before, Offset: p.start}, p.parameters)
	if err == nil && c.End < p.end {
		rest := r.file.Text[c.End:]
		err = refusal(r.file, len(r.file.Text)-len(strings.TrimLeft(rest, " \t\n")), "expected a step, or a blank line",
			"a step starts with =; a line that goes on with a term is indented")
	}
	r.Check(relocate(err, r.file, 0))
	return c.Term
}

// relocate moves the diagnostics about a copy of some text to the place of that text.
func relocate(err error, file *source.File, offset int) error {
	found, _ := errors.AsType[source.Diagnostics](err)
	for _, d := range found {
		d.Pos = source.Pos{File: file, Offset: d.Pos.Offset + offset}
		for i, note := range d.Notes {
			d.Notes[i].Pos = source.Pos{File: file, Offset: note.Pos.Offset + offset}
		}
	}
	return err
}

// freeNames gives the names that a passage does not bind, by their offsets.
func (r *reader) freeNames(p *passage) map[int]string {
	t, err := r.Expand(r.file, r.parse(p))
	r.Check(err)
	names := map[int]string{}
	lterm.Walk(t, func(t lterm.Term) bool {
		if free, ok := t.(*lterm.Free); ok {
			names[free.Pos.Offset] = free.Name
		}
		return true
	})
	return names
}

// definition gives what a name means in a passage, or nil: the latest definition as far as the next
// step, or else a later one of the same calculation, or else a later calculation about the name.
func (r *reader) definition(name string, in *passage) *passage {
	horizon := len(r.file.Text)
	if i := slices.IndexFunc(in.of.terms, func(p *passage) bool { return p.start > in.start }); i >= 0 {
		horizon = in.of.terms[i].start
	}
	var found *passage
	for _, d := range r.named[name] {
		if l := r.lifted[reading{passage: d}]; d == in || l != nil && l.term == nil {
			continue // a definition does not see itself
		}
		if d.start < in.start || d.of == in.of && d.start < horizon || found == nil && (d.of == in.of || d == d.of.terms[0]) {
			found = d
		}
	}
	return found
}

// read gives the term of a passage, whose free names are atoms. A variable that is free in the
// first term of its calculation is the same throughout, so no binder captures it.
func (r *reader) read(in reading, fixed []string) *alpha.Term {
	return r.convert(in, fixed, func(name string, _ int) *alpha.Term { return r.variable(name, alpha.ClassOf("free "+name)) })
}

func (r *reader) lift(in reading) *lifted {
	l := r.lifted[in]
	if l == nil {
		l = &lifted{}
		r.lifted[in] = l
		t := r.convert(in, nil, func(name string, binders int) *alpha.Term {
			if !slices.Contains(l.free, name) {
				l.free = append(l.free, name)
			}
			return alpha.NewVar(binders + slices.Index(l.free, name))
		})
		for _, name := range l.free {
			t = alpha.New(alpha.Lam, name, t)
		}
		if l.term = t; t.Head().Atom == lterm.NewAddr {
			r.static[t] = true
		}
	}
	return l
}

// convert asks free for each name that means nothing.
func (r *reader) convert(in reading, fixed []string, free func(name string, binders int) *alpha.Term) *alpha.Term {
	const unbindable = "#" // starts no name of the text
	r.Enter()
	defer r.Leave()
	uses, names := map[string]*alpha.Term{}, r.freeNames(in.passage)
	e := r.parse(in.passage)
	var replace func(*written.Expr)
	replace = func(e *written.Expr) {
		l := r.meaning(e, names, in)
		if l == nil {
			r.Enter()
			defer r.Leave()
			for _, part := range e.Parts {
				replace(part)
			}
			return
		}
		name := func(text string) *written.Expr { return &written.Expr{Text: text, Start: e.Start, End: e.End} }
		key := fmt.Sprint(unbindable, len(uses))
		use := written.Expr{Kind: written.Apply, Parts: []*written.Expr{name(key)}, Start: e.Start, End: e.End}
		for _, variable := range slices.Backward(l.free) {
			if slices.Contains(fixed, variable) {
				variable = unbindable + variable
			}
			use.Parts = append(use.Parts, name(variable))
		}
		if uses[key], *e = l.term, use; l.free == nil {
			*e = *use.Parts[0]
		}
	}
	replace(e)
	t, err := r.Expand(r.file, e)
	r.Check(err)
	return r.From(t, func(t lterm.Term, binders int) *alpha.Term {
		name, isName := t.(*lterm.Free)
		switch {
		case !isName:
			return r.constant(t)
		case uses[name.Name] != nil:
			return uses[name.Name]
		case isPhrase(name.Name):
			return r.readPhrase(name.Pos)
		case r.Lookup(name.Name) != nil:
			return r.constant(r.Lookup(name.Name))
		}
		return free(strings.TrimPrefix(name.Name, unbindable), binders)
	})
}

func isPhrase(name string) bool { return (&written.Expr{Text: name}).IsDenotation() }

// meaning gives the term that another passage gives to a piece of this one, or nil.
func (r *reader) meaning(e *written.Expr, names map[int]string, in reading) *lifted {
	if c := r.elaborating[e.Start]; c != nil && in.assembled && isRedex(e) {
		return r.lift(reading{c.last(), true})
	}
	if e.Kind != written.Name || names[e.Start] == "" {
		return nil
	}
	d := r.definition(names[e.Start], in.passage)
	if d == nil {
		return nil
	}
	if in.assembled {
		for _, other := range r.named[d.name] {
			if other == other.of.terms[0] && other.start >= d.start && other.of != in.of {
				d = other.of.last()
				break
			}
		}
	}
	if l := r.lift(reading{d, in.assembled}); l.term != nil {
		return l
	}
	return nil
}

// isRedex reports whether e is a phrase, with any arguments.
func isRedex(e *written.Expr) bool {
	return e.IsDenotation() || e.Kind == written.Apply && e.Parts[0].IsDenotation()
}

// keyOf spells e whatever its layout.
func keyOf(e *written.Expr) string {
	var key strings.Builder
	e.Walk(func(e *written.Expr) { fmt.Fprint(&key, e.Kind, ":", len(e.Parts), ":", e.Text, " ") })
	return key.String()
}

// link finds the calculations that go on with what others leave, in the order in which a
// derivation prints them. For each of the rest, it gives an earlier one that starts alike, if any.
// Only abridged terms need this: any other says all that there is to know of it.
func (r *reader) link() (resumes map[*calculation]*calculation) {
	keys, waiting := map[*calculation]string{}, map[string][]*calculation{}
	for _, c := range r.calculations {
		if key := keyOf(r.parse(c.terms[0])); c.terms[0].name == "" && isAbridged(key) {
			keys[c], waiting[key] = key, append(waiting[key], c)
		}
	}
	linked := map[*calculation]bool{}
	var search func(e *written.Expr, after *calculation)
	search = func(e *written.Expr, after *calculation) {
		r.Enter()
		defer r.Leave()
		if !isRedex(e) {
			for _, part := range e.Parts {
				search(part, after)
			}
			return
		}
		for _, c := range waiting[keyOf(e)] {
			if !linked[c] && c.last().start > after.last().start {
				linked[c], r.elaborating[e.Start] = true, c
				search(r.parse(c.last()), c)
				return
			}
		}
	}
	resumes = map[*calculation]*calculation{}
	for _, c := range r.calculations {
		if linked[c] || len(waiting) == 0 {
			continue
		}
		if alike := waiting[keys[c]]; len(alike) > 0 && alike[0] == r.calculations[0] && alike[0] != c {
			resumes[c] = alike[0]
		}
		linked[c] = true
		search(r.parse(c.last()), c)
	}
	return resumes
}
