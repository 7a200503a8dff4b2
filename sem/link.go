package sem

import (
	"slices"

	"lsem/grammar/source"
	"lsem/internal/text/notation"
	"lsem/lterm"
	"lsem/prelude"
)

// A version is one of the successive definitions of a name.
type version struct {
	name      string
	body      lterm.Term
	written   *definition // nil for the prelude's
	file      *file
	inherited *version // the one that it replaces
	before    *version // the one that was read before it, which may be in another base

	meanings map[lterm.Term]*version // of the names in body, less the primitives
	uses     []*version
	number   int // in the order of visits, from 1
	linked   *lterm.Def
}

func (v *version) isRecursive() bool { return v.written != nil && v.written.recursive }

// A linker binds names late: wherever a name occurs, the prelude included, it means its last
// version. Only in a version of that same name does it mean the one before, or, in a definition
// with parameters, that very one.
type linker struct {
	last   map[string]*version
	stack  []*version // those that are visited and not yet linked
	visits int
	free   []*lterm.Free
	found  *problems
}

func newScope(files []*file, found *problems) scope {
	if !slices.ContainsFunc(files, func(f *file) bool { return len(f.definitions) > 0 }) {
		return nil
	}
	l := &linker{last: map[string]*version{}, found: found}
	names := affectedBy(files)
	for _, name := range names {
		l.last[name] = &version{name: name, body: preludeBody(prelude.Lookup(name), files)}
	}
	for _, f := range files {
		for _, d := range f.definitions {
			names = append(names, l.define(f, d))
		}
	}
	s := scope{}
	for _, name := range names {
		v := l.last[name]
		if l.visit(v); v.linked != prelude.Lookup(name) {
			s[name] = v.linked
		}
	}
	for _, free := range l.free {
		found.Diagnostics = append(found.Diagnostics, s.undefined(free))
	}
	return s
}

// define makes d the last version of its name, which it gives.
func (l *linker) define(f *file, d *definition) string {
	name := canonical(d.name)
	before := l.last[name]
	if before != nil && before.file == f {
		l.found.add(d.pos, "a second definition of "+source.Quote(d.name), secondDefinitionHint(d),
			source.Note{Pos: before.written.pos, Message: "the first is here"})
	}
	inherited := before
	for inherited != nil && inherited.file != nil && inherited.written.summand == nil && !f.builtOn(inherited.file) {
		inherited = inherited.before
	}
	l.last[name] = &version{name: name, body: d.body, written: d, file: f, inherited: inherited, before: before}
	return name
}

func secondDefinitionHint(d *definition) string {
	if d.recursive {
		return "a definition has one clause: tell its arguments apart with case or if"
	}
	return ""
}

// visit links v and all that it needs, by Tarjan's search for strongly connected components.
// It gives the least number of the versions that v reaches and that are not linked yet.
func (l *linker) visit(v *version) (least int) {
	if v.linked != nil {
		return l.visits + 1
	}
	if v.number > 0 {
		return v.number
	}
	l.visits++
	v.number, least = l.visits, l.visits
	start := len(l.stack)
	l.stack = append(l.stack, v)
	l.resolve(v)
	for _, used := range v.uses {
		least = min(least, l.visit(used))
	}
	if least == v.number {
		l.link(l.stack[start:])
		l.stack = l.stack[:start]
	}
	return least
}

// resolve finds the versions that v's body names.
func (l *linker) resolve(v *version) {
	v.meanings = map[lterm.Term]*version{}
	lterm.Walk(v.body, func(t lterm.Term) bool {
		var meant *version
		switch t := t.(type) {
		case *lterm.Def:
			if v.written == nil { // one that a notation stands for is never replaced
				meant = l.last[t.Name]
			}
		case *lterm.Free:
			meant = l.meaning(v, t)
		}
		if meant != nil {
			v.meanings[t], v.uses = meant, append(v.uses, meant)
		}
		return true
	})
}

// meaning gives the version that a free name in the body of v stands for, if any does.
func (l *linker) meaning(v *version, free *lterm.Free) *version {
	name := canonical(free.Name)
	if def := prelude.Lookup(name); def != nil && l.last[name] == nil { // the files leave it as it is
		l.last[name] = &version{name: name, linked: def}
	}
	meant := l.last[name]
	if name == v.name {
		if meant = v.inherited; v.isRecursive() {
			meant = v
		}
	}
	switch {
	case meant != nil, lterm.Builtin(name) != nil:
	case name == v.name:
		l.found.add(free.Pos, source.Quote(name)+" is defined in terms of itself", recursionHint(name))
	case name == "here" || notation.Scan(free.Pos).Kind == notation.Denotation:
		l.found.add(free.Pos, source.Quote(name)+" has a meaning only in an equation", "pass it to "+v.name+" as an argument")
	default:
		l.free = append(l.free, free)
	}
	return meant
}

// link makes the definitions of a group: one version, or several that all need one another.
func (l *linker) link(group []*version) {
	first := group[0]
	if len(group) == 1 && first.written == nil && !slices.ContainsFunc(first.uses, isReplaced) {
		first.linked = prelude.Lookup(first.name)
		return
	}
	for _, v := range group {
		v.linked = &lterm.Def{Name: v.name}
		if v.written != nil {
			v.written.linked, v.written.slots = v.linked, map[*lterm.Free]lterm.Term{}
		}
	}
	if len(group) == 1 {
		first.linked.Term = first.term(nil)
		return
	}
	l.checkGroup(group)

	// The members make a list that is its own fixed point. Each is also one by itself, which tells
	// the normaliser that it must not be unfolded at every call.
	var list lterm.Term = lterm.Nil{}
	for _, v := range slices.Backward(group) {
		list = &lterm.Pair{First: v.term(group), Second: list}
	}
	whole := &lterm.Def{Name: first.name + "_group", Term: &lterm.Fix{Name: "group", Body: list}}
	for i, v := range group {
		v.linked.Term = nth(i, whole)
	}
}

func isReplaced(v *version) bool { return v.linked != prelude.Lookup(v.name) }

func nth(i int, list lterm.Term) lterm.Term {
	for range i {
		list = apply(nil, lterm.Snd, list)
	}
	return apply(nil, lterm.Fst, list)
}

// term gives v's body with its names filled in. The list of its group, if it has one, is bound just outside.
func (v *version) term(group []*version) lterm.Term {
	body := fill(v.body, func(t lterm.Term, depth int) lterm.Term {
		meant, closed := v.meanings[t], t
		free, isFree := t.(*lterm.Free)
		if meant != nil {
			closed = meant.linked
		} else if isFree && lterm.Builtin(free.Name) != nil {
			closed = lterm.Builtin(free.Name)
		}
		if isFree {
			v.written.slots[free] = closed
		}
		if meant == v {
			return lterm.Var{Index: depth}
		}
		if i := slices.Index(group, meant); i >= 0 {
			return nth(i, lterm.Var{Index: depth + 1})
		}
		return closed
	}, noSite)
	if group == nil && !slices.Contains(v.uses, v) {
		return body
	}
	return &lterm.Fix{Name: v.name, Body: body}
}

// checkGroup refuses a cycle unless it is one of functions, and some have parameters. It points at a
// written definition. There is one, as the prelude has no cycle.
func (l *linker) checkGroup(group []*version) {
	at := slices.IndexFunc(group, func(v *version) bool { return v.written != nil })
	hint := recursionHint(group[at].name)
	if slices.ContainsFunc(group, (*version).isRecursive) {
		if at = slices.IndexFunc(group, func(v *version) bool { return v.written != nil && countLambdas(v.body) == 0 }); at < 0 {
			return
		}
		hint = "only functions may call each other: give it a parameter, as in " + group[at].name + " x = …"
	}
	culprit := group[at]
	next := culprit.uses[slices.IndexFunc(culprit.uses, func(v *version) bool { return v != culprit && slices.Contains(group, v) })]
	l.found.add(culprit.written.pos, source.Quote(culprit.name)+" is defined in terms of itself, by way of "+source.Quote(next.name), hint)
}

func recursionHint(name string) string {
	return "recursion is written with !, as in " + name + " = !" + name + ". λx. …, or with parameters, as in " + name + " x = …"
}
