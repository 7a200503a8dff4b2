package sem

import (
	"maps"
	"slices"
	"strings"

	"lsem/internal/text/notation"
	"lsem/internal/text/typeset"
	"lsem/lterm"
)

// A definition may use the one that it replaces, so a printed file may have to hold several versions of a name.

// versions lists those that the last definition of a name needs, and then that one.
func (s *Semantics) versions(name string) (needed []*definition) {
	for _, f := range slices.Backward(s.files) {
		for _, d := range f.definitions {
			if d.summand == nil && canonical(d.name) == canonical(name) && (needed == nil || needed[0].replacesAndUses(d)) {
				needed = slices.Insert(needed, 0, d)
			}
		}
	}
	return needed
}

func (d *definition) replacesAndUses(earlier *definition) bool {
	for _, meant := range d.slots {
		if earlier.linked != nil && meant == lterm.Term(earlier.linked) {
			return true
		}
	}
	return false
}

// renamedVersions gives a name with primes to each earlier version, where they cannot all stand in one let.
func (s *Semantics) renamedVersions() map[*definition]string {
	renamed := map[*definition]string{}
	fitsLet := func(d *definition) bool { return !d.recursive && !d.infix && !hasWord(d.code(), "where") }
	for _, f := range s.files {
		for _, d := range f.definitions {
			versions := s.versions(d.name)
			if len(versions) < 2 || d != versions[0] || !slices.ContainsFunc(versions, func(d *definition) bool { return !fitsLet(d) }) {
				continue
			}
			name := d.name
			for _, earlier := range slices.Backward(versions[:len(versions)-1]) {
				for name += "'"; s.mentions(name); {
					name += "'"
				}
				renamed[earlier] = name
			}
		}
	}
	return renamed
}

// mentions reports whether the text of any file holds a name that ends in a prime.
func (s *Semantics) mentions(name string) bool {
	return slices.ContainsFunc(s.files, func(f *file) bool { return strings.Contains(typeset.NormalName(f.Text), name) })
}

// definitionNow gives the last version of a definition. The earlier ones that it needs are renamed,
// or else go into a let, where its name means in each what it meant before.
func (s *Semantics) definitionNow(d *definition, renamed map[*definition]string) string {
	versions := s.versions(d.name)
	switch at := slices.Index(versions, d); {
	case at >= 0 && renamed[versions[0]] != "":
		return d.withNames(renamed[d], renamed[versions[max(at-1, 0)]], at > 0)
	case at != len(versions)-1:
		return ""
	case at == 0:
		return d.code()
	}
	var lets []string
	for i, earlier := range versions[:len(versions)-1] {
		names := versions[i+1].ownNames()
		let := joinLines(earlier.comment(), "let "+names[0]+" ="+indent(earlier.rightSide()))
		for _, alias := range names[1:] {
			let += "\nin let " + alias + " = " + names[0]
		}
		separator := " "
		if last := let[strings.LastIndexByte(let, '\n')+1:]; notation.MayHoldComment(last) {
			separator = "\n"
		}
		lets = append(lets, let+separator+"in")
	}
	return d.name + " =" + indent("\n"+joinLines(append(lets, trim(d.rightSide()))...))
}

// withNames gives d's text under another name, unless that is "", and with the name of the version that it uses.
func (d *definition) withNames(own, earlier string, usesEarlier bool) string {
	names := map[int]string{} // by offset
	if own != "" {
		names[d.pos.Offset] = own
	}
	for free := range d.slots {
		switch {
		case canonical(free.Name) != canonical(d.name):
		case d.recursive:
			names[free.Pos.Offset] = own
		case usesEarlier:
			names[free.Pos.Offset] = earlier
		}
	}
	code := d.code()
	for _, offset := range slices.Backward(slices.Sorted(maps.Keys(names))) {
		at := offset - d.pos.Offset
		code = code[:at] + names[offset] + code[at+len(notation.LeadingName(code[at:])):]
	}
	return code
}

// ownNames lists the spellings under which d mentions the definition that it replaces.
func (d *definition) ownNames() []string {
	return slices.DeleteFunc(freeNames(d.body), func(name string) bool { return canonical(name) != canonical(d.name) })
}

func (d *definition) rightSide() string {
	code := d.code()
	s := scan(code)
	s.Next()
	return code[s.End:]
}

func freeNames(t lterm.Term) (names []string) {
	lterm.Walk(t, func(t lterm.Term) bool {
		if free, ok := t.(*lterm.Free); ok && !slices.Contains(names, free.Name) {
			names = append(names, free.Name)
		}
		return true
	})
	return names
}

func indent(text string) string { return strings.ReplaceAll(text, "\n", "\n  ") }
