package sem

import (
	"maps"
	"slices"

	"lsem/grammar/source"
	"lsem/internal/text/notation"
	"lsem/lterm"
	"lsem/prelude"
)

// A scope holds the definitions that differ from the prelude's: those of the files, and the
// prelude's own that depend on them. The others keep their identity, by which later stages know them.
type scope map[string]*lterm.Def

// canonical is the name under which a definition is filed: m0 is μ0.
func canonical(name string) string {
	if def := prelude.Lookup(name); def != nil {
		return def.Name
	}
	return name
}

// lookup gives the definition, primitive or constant that a name stands for, or nil.
func (s scope) lookup(name string) lterm.Term {
	if def := s[canonical(name)]; def != nil {
		return def
	}
	if def := prelude.Lookup(name); def != nil {
		return def
	}
	return lterm.Builtin(name)
}

func (s scope) undefined(free *lterm.Free) *source.Diagnostic {
	known := slices.Sorted(maps.Keys(s))
	for _, def := range prelude.All() {
		known = append(known, def.Name)
	}
	for prim := lterm.Add; prim <= lterm.FreshLine; prim++ {
		known = append(known, prim.String())
	}
	return &source.Diagnostic{Pos: free.Pos, Message: "nothing defines " + source.Quote(free.Name), Hint: source.Suggest(free.Name, known)}
}

// A version is one of the successive definitions of a name.
type version struct {
	name      string
	written   *definition // nil for the prelude's
	inherited *version
	linked    *lterm.Def
	linking   bool
}

// A linker binds names late: wherever a name occurs, the prelude included, it means its last
// version. Only in a version of that same name does it mean the one before.
type linker struct {
	last  map[string]*version
	stack []*version // those being linked
	free  []*lterm.Free
	found *problems
}

func newScope(files []*file, found *problems) scope {
	if !slices.ContainsFunc(files, func(f *file) bool { return len(f.definitions) > 0 }) {
		return nil
	}
	l := &linker{last: map[string]*version{}, found: found}
	var names []string
	for _, def := range prelude.All() {
		l.last[def.Name] = &version{name: def.Name}
		names = append(names, def.Name)
	}
	for _, f := range files {
		for _, d := range f.definitions {
			name := canonical(d.name)
			before := l.last[name]
			if before != nil && before.written != nil && before.written.pos.File == d.pos.File {
				found.add(d.pos, "a second definition of "+source.Quote(d.name), "",
					source.Note{Pos: before.written.pos, Message: "the first is here"})
			}
			l.last[name] = &version{name: name, written: d, inherited: before}
			names = append(names, name)
		}
	}
	s := scope{}
	for _, name := range names {
		if def := l.link(l.last[name]); def != prelude.Lookup(name) {
			s[name] = def
		}
	}
	for _, free := range l.free {
		found.Diagnostics = append(found.Diagnostics, s.undefined(free))
	}
	return s
}

func (l *linker) link(v *version) *lterm.Def {
	if v.linking {
		l.reportCycle(v)
	}
	if v.linked != nil {
		return v.linked
	}
	v.linked, v.linking, l.stack = &lterm.Def{Name: v.name}, true, append(l.stack, v)
	if d := v.written; d != nil {
		d.linked, d.slots = v.linked, map[*lterm.Free]lterm.Term{}
		v.linked.Term = fill(d.body, func(t lterm.Term) lterm.Term {
			free := t.(*lterm.Free)
			d.slots[free] = l.name(v, free)
			return d.slots[free]
		}, noSite)
	} else {
		v.linked = l.relink(prelude.Lookup(v.name))
	}
	v.linking, l.stack = false, l.stack[:len(l.stack)-1]
	return v.linked
}

// relink gives def itself if nothing that it depends on was replaced.
func (l *linker) relink(def *lterm.Def) *lterm.Def {
	changed := false
	term := fill(def.Term, func(t lterm.Term) lterm.Term {
		now := l.link(l.last[t.(*lterm.Def).Name])
		changed = changed || now != t
		return now
	}, noSite)
	if changed {
		return &lterm.Def{Name: def.Name, Term: term}
	}
	return def
}

// name gives the meaning of a free name in the body of v.
func (l *linker) name(v *version, free *lterm.Free) lterm.Term {
	name := canonical(free.Name)
	meant := l.last[name]
	if name == v.name {
		meant = v.inherited
	}
	if meant != nil {
		return l.link(meant)
	}
	if builtin := lterm.Builtin(name); builtin != nil {
		return builtin
	}
	switch {
	case name == v.name:
		l.found.add(free.Pos, source.Quote(name)+" is defined in terms of itself", recursionHint(name))
	case name == "here" || notation.Scan(free.Pos).Kind == notation.Denotation:
		l.found.add(free.Pos, source.Quote(name)+" has a meaning only in an equation", "pass it to "+v.name+" as an argument")
	default:
		l.free = append(l.free, free)
	}
	return free
}

// reportCycle points at a written definition on the cycle. There is one, as the prelude has no cycle.
func (l *linker) reportCycle(v *version) {
	cycle := l.stack[slices.Index(l.stack, v):]
	i := slices.IndexFunc(cycle, func(v *version) bool { return v.written != nil })
	culprit, next := cycle[i], cycle[(i+1)%len(cycle)]
	l.found.add(culprit.written.pos,
		source.Quote(culprit.name)+" is defined in terms of itself, by way of "+source.Quote(next.name), recursionHint(culprit.name))
	v.linking = false // once is enough
}

func recursionHint(name string) string {
	return "recursion is written with !, as in " + name + " = !" + name + ". λx. …"
}
