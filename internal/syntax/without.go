package syntax

import (
	"slices"

	"lsem/grammar/source"
	"lsem/grammar/tree"
)

// formOf finds the form that a pattern of a clause names. With no sort given, it is of the innermost that fits.
func (g *Grammar) formOf(p Pattern, sort *tree.Sort) (*tree.Form, error) {
	n, err := g.named(p, sort)
	if err != nil {
		return nil, err
	}
	return g.Surface(n), nil
}

func (g *Grammar) named(p Pattern, sort *tree.Sort) (*tree.Node, error) {
	if err := g.checkParsable(func(*tree.Sort) source.Pos { return p.At }); err != nil {
		return nil, err
	}
	if sort == nil {
		if err := g.Unknown(p); err != nil {
			return nil, err
		}
		sorts := slices.DeleteFunc(g.Fits(p), func(s *tree.Sort) bool {
			n, err := g.readPattern(p, s, true)
			return err != nil || g.levelOf(g.Surface(n)) < 0
		})
		if sort = g.Innermost(sorts); sort == nil && len(sorts) > 0 {
			return nil, refuse(p.At, source.Quote(p.Text)+" may be "+sorts[0].Noun+" or "+sorts[1].Noun, "")
		} else if sort == nil {
			return nil, refuse(p.At, "no form has the shape "+source.Quote(p.Text), "")
		}
	}
	n, err := g.readPattern(p, sort, true)
	if err == nil && g.levelOf(g.Surface(n)) < 0 {
		err = refuse(p.At, source.Quote(p.Text)+" is no form of "+sort.Noun, "")
	}
	return n, err
}

func (g *Grammar) without(c *Clause) error {
	var forms []*tree.Form
	for _, p := range c.patterns {
		n, err := g.named(p, nil)
		if err != nil && slices.Contains(g.gone, g.key(p)) { // two bases may take out one form
			continue
		} else if err != nil {
			return err
		}
		if slices.ContainsFunc(n.Parts, func(part *tree.Node) bool {
			return !IsHole(part) && (part.Form.Sort.Class != tree.Operator || g.Surface(n) == n.Form)
		}) {
			return refuse(p.At, "`without` takes a whole form out, and "+source.Quote(p.Text)+" spells a part", "write ⟦"+g.Spell(n.Form)+"⟧")
		}
		forms = append(forms, g.Surface(n))
		g.gone = append(g.gone, g.key(p))
	}
	for _, form := range forms {
		g.remove(form)
	}
	return nil
}

// key is what two spellings of a pattern share.
func (g *Grammar) key(p Pattern) (key string) {
	for s := p.scan(); s.kind != noWord && s.kind != malformed; s.next() {
		if item := g.item(s.word); item.Hole != nil {
			key += "⟦" + item.Hole.Metavariables[0] + "⟧"
		} else {
			key += item.Word + " "
		}
	}
	return key
}

// remove takes a form out, with the dialect's sugar for it.
func (g *Grammar) remove(form *tree.Form) {
	info := g.forms[form]
	info.removed = true
	g.forms[form] = info
	g.unplace(form)
	g.Syntax.Forms = slices.DeleteFunc(g.Syntax.Forms, func(f *tree.Form) bool { return f == form })
	for other, its := range g.forms {
		if !its.removed && (its.operation == form || its.For == form) {
			g.remove(other)
		}
	}
}
