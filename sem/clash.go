package sem

import (
	"fmt"
	"slices"

	"lsem/grammar/source"
)

// A subject is what a later file can replace: an equation or sugar, a definition, or a domain.
type subject struct {
	first      *equation // the first to have its pattern
	definition string
	domain     string
}

// A ruling is what one file says on a subject.
type ruling struct {
	subject
	file    *file
	pos     source.Pos
	name    string // of the subject, for messages
	content string // the same for two that say the same
}

// checkClashes refuses two bases that differ on a subject, unless the file that joins them settles it.
func (s *Semantics) checkClashes(top *file, found *problems) {
	joins := slices.DeleteFunc(slices.Compact(append(slices.Clone(s.files), top)), func(f *file) bool { return len(f.bases) < 2 })
	if len(joins) == 0 {
		return
	}
	var subjects []subject
	rulings := map[subject][]ruling{}
	for _, f := range s.files {
		for _, r := range s.rulings(f) {
			if rulings[r.subject] == nil {
				subjects = append(subjects, r.subject)
			}
			rulings[r.subject] = append(rulings[r.subject], r)
		}
	}
	for _, subject := range subjects {
		for _, f := range joins {
			last := lastRulings(f, rulings[subject])
			if i := slices.IndexFunc(last, func(r ruling) bool { return r.content != last[0].content }); i > 0 {
				reportClash(f, last[0], last[i], found)
				break
			}
		}
	}
}

// lastRulings keeps the rulings that reach f without being replaced on the way.
func lastRulings(f *file, all []ruling) []ruling {
	return slices.DeleteFunc(slices.Clone(all), func(r ruling) bool {
		return !f.builtOn(r.file) || slices.ContainsFunc(all, func(later ruling) bool {
			return later.file != r.file && later.file.builtOn(r.file) && f.builtOn(later.file)
		})
	})
}

func reportClash(f *file, a, b ruling, found *problems) {
	hint := "settle it with one of its own in this file"
	if !f.basePos.IsValid() {
		hint = "settle it in a file that extends both, and has one of its own"
	}
	found.add(f.basePos, title(a.file.File)+" and "+title(b.file.File)+" differ on "+a.name, hint,
		source.Note{Pos: a.pos, Message: "one is here"}, source.Note{Pos: b.pos, Message: "and the other here"})
}

func (s *Semantics) rulings(f *file) (rulings []ruling) {
	for _, e := range slices.Concat(f.equations, f.sugar) {
		if e.left == nil || e.left.contains(s.isRemoved) {
			continue
		}
		rulings = append(rulings, ruling{subject{first: e.first}, f, e.pos, "the " + e.kind() + " for " + e.side(), s.content(e)})
	}
	for _, d := range f.definitions {
		if d.summand == nil {
			rulings = append(rulings, ruling{subject{definition: canonical(d.name)}, f, d.pos,
				"the definition of " + source.Quote(d.name), fmt.Sprint(d.recursive, fingerprint(d.body, nil))})
		}
	}
	for _, d := range f.domains {
		rulings = append(rulings, ruling{subject{domain: d.Name}, f, d.pos, "the domain " + source.Quote(d.Name), d.plain})
	}
	return rulings
}

// content is the same for two right sides that differ only in the names of variables and holes.
func (s *Semantics) content(e *equation) string {
	if !e.isSugar() {
		if e.slots == nil {
			s.resolve(e, true, &problems{})
		}
		return fingerprint(e.template, e.slots)
	}
	content := s.spell(e.right)
	e.right.contains(func(p *pattern) bool {
		content += fmt.Sprintf(" %p %d", p.form, p.hole)
		return false
	})
	return content
}
