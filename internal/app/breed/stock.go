package breed

import (
	"slices"

	"lsem/grammar/tree"
	"lsem/internal/app/sketch"
)

// A feature is something that a draft did or has. A draft is kept if it is the smallest with some feature.
type feature struct {
	branch
	ways   [2]way
	word   string
	often  bool
	ending ending
}

// A sighting is a feature, and the offset of the phrase that has it.
type sighting struct {
	feature
	at int
}

type record struct {
	at int // where best has the feature
	feature
	best  *draft
	worth int // how often it has been seen, and bred from
}

// A stock holds the smallest draft for each feature.
type stock struct {
	records map[feature]*record
	// Most parents should end well, so the features of those are listed apart.
	well, ill []*record
}

// add reports whether the draft is kept.
func (s *stock) add(d *draft, features []sighting) (kept bool) {
	if s.records == nil {
		s.records = map[feature]*record{}
	}
	for _, f := range features {
		if s.isPassed(f.feature) {
			continue
		}
		r := s.records[f.feature]
		if r == nil {
			r, kept = &record{feature: f.feature, best: d}, true
			if s.records[f.feature] = r; d.ending >= silent {
				s.well = append(s.well, r)
			} else {
				s.ill = append(s.ill, r)
			}
		}
		if r.worth++; d.size <= r.best.size {
			r.best, r.at, kept = d, f.at, kept || d.size < r.best.size
		}
	}
	return kept
}

// isPassed reports whether a feature is that of a draft that went wrong, on a branch that another has taken well.
func (s *stock) isPassed(f feature) bool {
	return f.ending < silent && (s.records[feature{branch: f.branch, ending: silent}] != nil || s.records[feature{branch: f.branch, ending: silent, often: true}] != nil)
}

// parent prefers a draft with a rare feature, and says where that is. It gives nil if the stock is empty.
func (s *stock) parent(d *drawer) (_ *draft, at []int) {
	if d.oneIn(50) {
		s.ill = slices.DeleteFunc(s.ill, func(r *record) bool { return s.isPassed(r.feature) })
	}
	records := s.well
	if len(records) == 0 || len(s.ill) > 0 && d.oneIn(3) {
		records = s.ill
	}
	if len(records) == 0 {
		return nil, nil
	}
	rarest := pick(d, records)
	for range d.IntN(12) {
		if r := pick(d, records); r.worth < rarest.worth {
			rarest = r
		}
	}
	rarest.worth++
	return rarest.best, []int{rarest.at}
}

// featuresOf lists the branches that a draft took and, if it ended well, how it uses names and what it prints.
func (l *language) featuresOf(d *draft) (features []sighting) {
	for _, b := range d.branches {
		b.ending, b.often = min(d.ending, silent), d.ending >= silent && d.counts[b.branch] > 1
		features = append(features, b)
	}
	if d.ending < silent {
		return features
	}
	first := map[string]*spot{}
	for _, s := range spotsOf(d.root) {
		add := func(a, b way, word string) {
			features = append(features, sighting{feature{ways: [2]way{a, b}, word: word, ending: silent}, s.At})
		}
		switch {
		case s.IsSequence():
		case s.Sort().Class != tree.Name:
			add(way{form: s.Form}, way{}, "")
			for outer := s.up; outer != nil; outer = outer.up {
				if slices.Contains(d.writes, outer.At) && !outer.IsSequence() && outer.At != s.At {
					add(way{form: s.Form}, way{}, "printed")
					break
				}
			}
		case l.known[s.Text] && s.up != nil && !s.isDeclared() && first[s.Text] == nil:
			add(way{s.up.Form, s.index}, way{}, s.Text)
		case first[s.Text] == nil:
			first[s.Text] = s
		default:
			add(first[s.Text].holder(), s.holder(), "")
			if definition := first[s.Text].up; !definition.IsSequence() {
				add(way{form: definition.Form}, way{form: definition.Parts[len(definition.Parts)-1].Form}, "named")
			}
		}
	}
	return features
}

const (
	maxBanked   = 14 // nodes of a phrase
	maxPrinters = 12
)

// learn takes pieces from a draft that has ended well.
func (d *drawer) learn(from *draft, kept bool) {
	declared := map[string]*tree.Form{}
	for _, s := range spotsOf(from.root) {
		if form := declared[s.Text]; form != nil {
			d.definitions[form]++
		} else if s.Sort().Class == tree.Name && s.up != nil && s.isDeclared() {
			declared[s.Text] = s.up.Form
		} else if d.known[s.Text] && s.up != nil && !s.up.IsSequence() {
			if w := (way{s.up.Form, s.index}); !slices.ContainsFunc(d.names[w], func(n *sketch.Node) bool { return n.Text == s.Text }) {
				d.names[w] = append(d.names[w], s.Node)
			}
		}
		if s.IsSequence() || isToken(s.Sort()) {
			continue
		}
		d.uses[s.Form]++
		if kept && s.Size() <= maxBanked {
			d.deposit(s.Node)
		}
		if slices.Contains(from.writes, s.At) {
			d.learnPrinter(s.Node)
		}
	}
}

// deposit keeps the smallest phrase of each kind: its form, the known name that it starts with, and the form of a last part of another sort.
func (d *drawer) deposit(n *sketch.Node) {
	kind := func(n *sketch.Node) (k feature) {
		if k.ways[0].form = n.Form; len(n.Parts) > 0 && n.Parts[len(n.Parts)-1].Sort() != n.Sort() {
			k.ways[1].form = n.Parts[len(n.Parts)-1].Form
		}
		for len(n.Parts) > 0 {
			n = n.Parts[0]
		}
		if d.known[n.Text] && n.Sort().Class == tree.Name {
			k.word = n.Text
		}
		return k
	}
	bank, its := d.bank[n.Sort()], kind(n)
	if i := slices.IndexFunc(bank, func(other *sketch.Node) bool { return kind(other) == its }); i < 0 {
		d.bank[n.Sort()] = append(bank, n)
	} else if n.Size() <= bank[i].Size() {
		bank[i] = n
	}
}

// learnPrinter keeps a phrase that has printed, if it holds one constant, and nothing that needs a context.
func (d *drawer) learnPrinter(n *sketch.Node) {
	var constants []*sketch.Node
	for inner := range n.All() {
		if inner.Sort().Class == tree.Name && !d.known[inner.Text] || inner != n && inner.At == n.At && len(inner.Parts) > 0 && inner.Size() > 3 {
			return
		} else if inner.Sort().Class == tree.Constant {
			constants = append(constants, inner)
		}
	}
	if len(constants) != 1 || len(n.Form.Items) == 1 {
		return
	}
	i := slices.IndexFunc(d.printers, func(p *sketch.Node) bool {
		return p.Form == n.Form && p.Name() == n.Name() && slices.ContainsFunc(slices.Collect(p.All()), func(c *sketch.Node) bool { return c.Form == constants[0].Form })
	})
	if i < 0 && len(d.printers) < maxPrinters {
		d.printers = append(d.printers, n)
	} else if i >= 0 && n.Size() < d.printers[i].Size() {
		d.printers[i] = n
	}
}
