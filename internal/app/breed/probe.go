package breed

import (
	"maps"
	"slices"

	"lsem/grammar"
	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/app/generate"
	"lsem/internal/app/sketch"
	"lsem/internal/pipeline/driver"
	"lsem/internal/run/host"
	"lsem/lterm"
	"lsem/sem"
)

// An ending is how far a draft got.
type ending uint8

const (
	unread ending = iota
	refused
	endless
	failed
	silent // it ended well, and printed nothing
	printed
)

// A draft is a program, and what was learnt by trying it.
type draft struct {
	generate.Program
	repairs int // how many have led to it

	root   *sketch.Node
	size   int
	ending ending
	*watch // of its last stage under the first semantics
	// The places at which a stage has met a divergence, and whether the semantics then seemed to differ.
	suspected []int
	contrast  contrast
}

type contrast int

const (
	none contrast = iota
	inWording
	inEnding
	inResults
)

// A reading is a program's tree under one semantics.
type reading struct {
	semantics *sem.Semantics
	root      *tree.Node // nil if it is no program
	memory    bool
	start     *lterm.Part // the equation of the whole program, once main has been called
}

func (b *Breeder) read(s *sem.Semantics, p generate.Program) *reading {
	r := &reading{semantics: s, memory: driver.TraitsOf(s.Language()).Memory}
	if b.Memory != nil {
		r.memory = *b.Memory
	}
	if t, err := s.ParseProgram(&source.File{Text: p.Text}, grammar.Options{Args: p.Args}); err == nil && t.Unrunnable == nil {
		r.root = t.Root
	}
	return r
}

// meaningless stands for the term of a program that has none.
var meaningless = &lterm.Free{}

func (r *reading) check() lterm.Term {
	if r.root == nil {
		return meaningless
	}
	term, err := sem.DenoteCheck(r.semantics, r.root)
	if err != nil {
		return meaningless
	} else if term == nil {
		return lterm.Unit{}
	}
	return term
}

func (r *reading) main() lterm.Term {
	if r.root == nil {
		return meaningless
	}
	p, err := sem.Denote(r.semantics, r.root, sem.Options{Memory: r.memory, Each: func(t lterm.Term, part *lterm.Part, _ *tree.Node) lterm.Term {
		r.start = part
		return t
	}})
	if err != nil {
		return meaningless
	}
	return p.Terms[0]
}

// suspects lists the places at which the semantics give a program different terms, unless it is none.
func (b *Breeder) suspects(p generate.Program) (terms []lterm.Term, ok bool) {
	ours, theirs := b.read(b.semantics[0], p), b.read(b.semantics[1], p)
	if ours.root == nil {
		return nil, false
	}
	terms = slices.Collect(maps.Keys(diverge(ours.check(), theirs.check()).suspects))
	return slices.AppendSeq(terms, maps.Keys(diverge(ours.main(), theirs.main()).suspects)), true
}

// probe tries a draft under the first semantics, and under the second if it meets a divergence.
func (b *Breeder) probe(d *draft, h *host.Host) {
	ours := b.read(b.semantics[0], d.Program)
	if ours.root == nil {
		return
	}
	d.root = sketch.Of(ours.root)
	d.size = d.root.Size()
	for n := range d.root.All() {
		if n.Sort().Class == tree.Name && b.suspectNames[n.Text] {
			d.suspected = append(d.suspected, n.At)
		}
	}
	var theirs *reading
	if len(b.semantics) > 1 {
		theirs = b.read(b.semantics[1], d.Program)
	}
	d.watch = &watch{counts: map[branch]int{}}
	stage := func(denote func(*reading) lterm.Term, input string) (second run) {
		term, other := denote(ours), lterm.Term(nil)
		d.watch = &watch{language: b.language, limit: b.limit, start: ours.start, counts: d.counts, branches: d.branches}
		if theirs != nil {
			other = denote(theirs)
			d.divergence = diverge(term, other)
		}
		d.follow(h, term, input)
		if d.divergence = (divergence{}); d.met == nil && !d.early {
			return d.run
		}
		d.suspected = append(d.suspected, d.met...)
		w := &watch{language: b.language, limit: b.limit}
		w.follow(h, other, input)
		return w.run
	}
	if second := stage((*reading).check, ""); second.failed() != d.failed() {
		d.contrast = inResults
	}
	if d.ending = refused; d.err != nil {
		return
	}
	second := stage((*reading).main, d.Input)
	d.contrast = max(d.contrast, d.against(second, b.limit))
	switch {
	case !d.ended():
		d.ending = endless
	case d.failed():
		d.ending = failed
	case d.output == "":
		d.ending = silent
	default:
		d.ending = printed
	}
}
