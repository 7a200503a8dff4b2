package sem

import "lsem/lterm"

// A filler copies a template.
type filler struct {
	name func(t lterm.Term, depth int) lterm.Term // for each Free or Def, under so many binders
	site func(*lterm.Site) *lterm.Site            // for each site but nil

	apps arena[lterm.App]
	lams arena[lterm.Lam]
}

// An arena allocates in bulk things that live and die together.
type arena[T any] struct{ chunk []T }

func (a *arena[T]) new(value T) *T {
	if len(a.chunk) == cap(a.chunk) {
		a.chunk = make([]T, 0, min(2*cap(a.chunk)+4, 512))
	}
	a.chunk = append(a.chunk, value)
	return &a.chunk[len(a.chunk)-1]
}

func fill(template lterm.Term, name func(lterm.Term, int) lterm.Term, site func(*lterm.Site) *lterm.Site) lterm.Term {
	return (&filler{name: name, site: site}).copy(template, 0)
}

func (f *filler) copy(t lterm.Term, depth int) lterm.Term {
	switch t := t.(type) {
	case *lterm.Free, *lterm.Def:
		return f.name(t, depth)
	case *lterm.Lam:
		return f.lams.new(lterm.Lam{Name: t.Name, Body: f.copy(t.Body, depth+1)})
	case *lterm.App:
		return f.apps.new(lterm.App{Site: f.at(t.Site), Fun: f.copy(t.Fun, depth), Arg: f.copy(t.Arg, depth)})
	case *lterm.Fix:
		return &lterm.Fix{Site: f.at(t.Site), Name: t.Name, Body: f.copy(t.Body, depth+1)}
	case *lterm.Let:
		return &lterm.Let{Name: t.Name, Value: f.copy(t.Value, depth), Body: f.copy(t.Body, depth+1)}
	case *lterm.If:
		return &lterm.If{Site: f.at(t.Site), Cond: f.copy(t.Cond, depth), Then: f.copy(t.Then, depth), Else: f.copy(t.Else, depth)}
	case *lterm.Pair:
		return &lterm.Pair{First: f.copy(t.First, depth), Second: f.copy(t.Second, depth)}
	case *lterm.Int:
		return &lterm.Int{Site: f.at(t.Site), Value: t.Value}
	}
	return t
}

func (f *filler) at(site *lterm.Site) *lterm.Site {
	if site == nil {
		return nil
	}
	return f.site(site)
}

func noSite(*lterm.Site) *lterm.Site { return nil }

func apply(site *lterm.Site, fun lterm.Term, args ...lterm.Term) lterm.Term {
	for _, arg := range args {
		fun = &lterm.App{Fun: fun, Arg: arg, Site: site}
	}
	return fun
}
