// Package breed makes programs of any language from its forms, with its own equations as the judge.
//
// Few programs that are drawn blindly pass a type checker, and fewer print anything. So this is a
// coverage-guided fuzzer. It tries drafts on the reference machine (probe.go), keeps the smallest that
// takes each branch of the equations (stock.go), and edits those into new drafts (edit.go, draw.go).
// Given a second semantics, it breeds most from the drafts that run a term in which the two differ (diverge.go).
//
// What it makes depends on the seed alone.
package breed

import (
	"cmp"
	"context"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"

	"lsem/grammar/tree"
	"lsem/internal/app/generate"
	"lsem/internal/app/sketch"
	"lsem/internal/run/host"
	"lsem/lterm"
	"lsem/sem"
)

const (
	litter     = 24 // drafts are tried for each program
	maxSize    = 120
	maxRepairs = 2
	maxAim     = 6
	maxRecent  = 32
	// A draft starts with so many steps. While none ends, they are doubled up to the most.
	firstSteps, mostSteps = 12_000, 400_000
	// Of so many programs of a language's own generator, the shortest few are the first drafts.
	candidates, founders = 200, 12
)

var input = strings.Repeat("3 1 0 4 -2 7 2 5 ", 4)

// Options say what to breed.
type Options struct {
	Seed    uint64
	Allowed func(*tree.Form) bool // nil allows every form of the first semantics
	Memory  *bool                 // as in a driver.Request
}

// A Breeder makes one program after another, and learns from each.
type Breeder struct {
	Options
	drawer
	semantics []*sem.Semantics
	hosts     [litter]*host.Host
	limit     int64 // on the steps of a draft

	general, aimed stock              // of all drafts, and of those that meet a divergence
	recent         []*draft           // that ended well, whatever their features: a step may need two edits
	repairs, sweep []*draft           // that wait to be tried
	offered        map[*tree.Form]int // by the programs that Next has given
	suspectNames   map[string]bool    // known ones that stand in a divergence, as in a library's table
	swept          map[string]bool
	tried          map[string]bool
}

// New starts to breed programs of the first semantics. A second is one from which to tell it apart.
func New(ctx context.Context, options Options, semantics ...*sem.Semantics) *Breeder {
	b := &Breeder{Options: options, semantics: semantics, limit: firstSteps, offered: map[*tree.Form]int{},
		suspectNames: map[string]bool{}, swept: map[string]bool{}, tried: map[string]bool{}}
	b.drawer = drawer{
		language: survey(semantics, options.Allowed), Rand: rand.New(rand.NewPCG(options.Seed, 2)),
		uses: map[*tree.Form]int{}, names: map[way][]*sketch.Node{},
		definitions: map[*tree.Form]int{}, aims: map[*tree.Form]float64{}, bank: map[*tree.Sort][]*sketch.Node{},
	}
	for i := range b.hosts {
		b.hosts[i] = host.New(ctx, nil, nil, host.Limits{})
	}
	if generator := generate.For(b.grammar.Dialect()); generator != nil {
		for range candidates {
			b.sweep = append(b.sweep, &draft{Program: generator(b.Uint64())})
		}
		slices.SortStableFunc(b.sweep, func(x, y *draft) int { return len(x.Text) - len(y.Text) })
		b.sweep = b.sweep[:founders]
	}
	if len(semantics) > 1 {
		b.aim()
	}
	return b
}

// aim finds the forms that bring a divergence into a small program, and has them drawn more often.
func (b *Breeder) aim() {
	counts, least := map[*tree.Form]int{}, far
	for _, form := range b.all {
		counts[form] = far
		for range 4 {
			if d := b.alone(b.instance(form, 0)); d != nil {
				if terms, ok := b.suspects(d.Program); ok {
					counts[form] = min(counts[form], len(terms))
					b.suspectNamesOf(terms)
				}
			}
		}
		least = min(least, counts[form])
	}
	maps.DeleteFunc(counts, func(_ *tree.Form, count int) bool { return count == least || count == far })
	for form := range counts {
		b.aims[form] = min(float64(len(b.all))/float64(len(counts)), maxAim)
	}
}

func (b *Breeder) suspectNamesOf(terms []lterm.Term) {
	for _, t := range terms {
		if _, ok := t.(*lterm.App); ok {
			if texts := constantsOf([]lterm.Term{t}); len(texts) == 1 && b.known[texts[0]] {
				b.suspectNames[texts[0]] = true
			}
		}
	}
}

// alone is the draft of a small program that holds a piece, or nil.
func (b *Breeder) alone(piece *sketch.Node) *draft {
	program := b.grammar.Syntax.Program
	if b.within(program, piece.Sort()) >= far {
		return nil
	}
	return &draft{Program: generate.Program{Text: b.around(program, piece, 0).String(), Input: input}}
}

// Next tries a litter of drafts. It gives one on which the semantics seem to differ, or else one that ends well and is unlike those before.
func (b *Breeder) Next() generate.Program {
	var drafts []*draft
	var running []<-chan func() (*draft, error)
	for tries := 0; len(drafts) < litter && tries < 4*litter; tries++ {
		if d := b.conceive(); d != nil && !b.tried[d.Text] {
			h := b.hosts[len(drafts)]
			b.tried[d.Text], drafts = true, append(drafts, d)
			running = append(running, host.Aside(func() (*draft, error) { b.probe(d, h); return d, nil }))
		}
	}
	for _, done := range running {
		_, _ = (<-done)() // it has no error, but may panic
	}
	if drafts == nil { // a small language may have no new program to offer
		clear(b.tried)
		return generate.Program{}
	}
	best := slices.MaxFunc(drafts, func(x, y *draft) int {
		return cmp.Or(cmp.Compare(x.contrast, y.contrast), cmp.Compare(min(x.ending, silent), min(y.ending, silent)), cmp.Compare(b.interest(x), b.interest(y)))
	})
	if best.ending == endless && b.general.well == nil {
		b.limit = min(2*b.limit, mostSteps)
	}
	for _, d := range drafts {
		b.absorb(d)
	}
	for _, form := range best.forms() {
		b.offered[form]++
	}
	return best.Program
}

// forms lists each of a draft's once.
func (d *draft) forms() (forms []*tree.Form) {
	if d.root != nil {
		for n := range d.root.All() {
			if !slices.Contains(forms, n.Form) {
				forms = append(forms, n.Form)
			}
		}
	}
	return forms
}

func (b *Breeder) interest(d *draft) (interest float64) {
	for _, form := range d.forms() {
		interest += 1 / float64(1+b.offered[form])
	}
	if d.ending == printed {
		return 3 * interest
	}
	return interest
}

// conceive gives a draft to try, or nil.
func (b *Breeder) conceive() (d *draft) {
	for _, queue := range []*[]*draft{&b.sweep, &b.repairs} {
		if b.IntN(100) < min(20*len(*queue), 40) {
			d, *queue = (*queue)[0], (*queue)[1:]
			return d
		}
	}
	var parent *draft
	var at []int
	switch choice := b.IntN(20); {
	case choice == 0, choice < 5 && b.printers == nil, choice < 10 && len(b.tried) < 20*len(b.all):
	case choice < 5 && len(b.recent) > 0:
		parent = pick(&b.drawer, b.recent)
	case choice < 14 && b.aimed.records != nil:
		parent, at = b.aimed.parent(&b.drawer)
	default:
		parent, at = b.general.parent(&b.drawer)
	}
	switch b.local = nil; {
	case parent == nil && len(b.all) == 0:
		return nil
	case parent == nil:
		return b.alone(b.wanted(b.all))
	case parent.culprit != nil && !b.oneIn(3):
		return parent.child(b.edited(parent.root, parent.culprit, repairs))
	case parent.suspected != nil && b.oneIn(2):
		at = parent.suspected
	case b.oneIn(3):
		at = nil
	}
	return parent.child(b.edited(parent.root, at, edits))
}

// child is the draft of an edited tree, or nil.
func (d *draft) child(root *sketch.Node) *draft {
	if root == nil || root.Size() > max(maxSize, d.size+maxBanked) {
		return nil
	}
	return &draft{Program: generate.Program{Text: root.String(), Input: d.Input, Args: d.Args}}
}

// absorb learns from a draft that has been tried.
func (b *Breeder) absorb(d *draft) {
	if d.ending == unread || d.ending == endless {
		return
	}
	features := b.featuresOf(d)
	kept := b.general.add(d, features)
	if d.suspected != nil {
		b.aimed.add(d, features)
	}
	if kept {
		b.sweepNames(d)
	}
	if b.sweepCited(d); d.ending >= silent {
		if b.printers != nil || len(b.tried) > 40*len(b.all) { // the way to print is sought first
			b.sweepForms(d)
		}
		if b.learn(d, kept); len(b.recent) < maxRecent {
			b.recent = append(b.recent, d)
		} else if d.size < maxSize/2 && (d.suspected != nil || b.aimed.well == nil) && b.oneIn(3) {
			b.recent[b.IntN(maxRecent)] = d
		}
	} else if d.repairs < maxRepairs && len(b.repairs) < litter && (kept || b.oneIn(3)) {
		if repaired := d.child(b.edited(d.root, d.culprit, repairs)); repaired != nil {
			repaired.repairs = d.repairs + 1
			b.repairs = append(b.repairs, repaired)
		}
	}
	d.counts = nil
}
