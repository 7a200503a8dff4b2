package sem

import "lsem/lterm"

// fill copies a template, with what name gives for each Free or Def in it, and what site gives for
// each site. The terms that name gives must be closed.
func fill(template lterm.Term, name func(lterm.Term) lterm.Term, site func(*lterm.Site) *lterm.Site) lterm.Term {
	var in func(lterm.Term) lterm.Term
	in = func(t lterm.Term) lterm.Term {
		switch t := t.(type) {
		case *lterm.Free, *lterm.Def:
			return name(t)
		case *lterm.Lam:
			return &lterm.Lam{Name: t.Name, Body: in(t.Body)}
		case *lterm.App:
			return &lterm.App{Site: site(t.Site), Fun: in(t.Fun), Arg: in(t.Arg)}
		case *lterm.Fix:
			return &lterm.Fix{Site: site(t.Site), Name: t.Name, Body: in(t.Body)}
		case *lterm.Let:
			return &lterm.Let{Name: t.Name, Value: in(t.Value), Body: in(t.Body)}
		case *lterm.If:
			return &lterm.If{Site: site(t.Site), Cond: in(t.Cond), Then: in(t.Then), Else: in(t.Else)}
		case *lterm.Pair:
			return &lterm.Pair{First: in(t.First), Second: in(t.Second)}
		case *lterm.Int:
			return &lterm.Int{Site: site(t.Site), Value: t.Value}
		}
		return t
	}
	return in(template)
}

func noSite(*lterm.Site) *lterm.Site { return nil }

func apply(site *lterm.Site, fun lterm.Term, args ...lterm.Term) lterm.Term {
	for _, arg := range args {
		fun = &lterm.App{Fun: fun, Arg: arg, Site: site}
	}
	return fun
}
