package syntax

import (
	"slices"

	"lsem/grammar/source"
	"lsem/grammar/tree"
)

// EndHoles reports whether a form starts, and whether it ends, with a hole of its own sort.
func EndHoles(form *tree.Form) (starts, ends bool) {
	n := len(form.Items)
	return n > 0 && form.Items[0].Hole == form.Sort, n > 0 && form.Items[n-1].Hole == form.Sort
}

// openLevel gives the level of a group's forms, which is new if a mark says so.
func (g *Grammar) openLevel(sort *tree.Sort, gr group) (int, error) {
	info := g.sorts[sort]
	if info.levels == nil {
		info.levels = []Level{{Side: tree.Right}}
	}
	at := len(info.levels)
	switch {
	case gr.place != "":
		anchor, err := g.formOf(gr.anchor, sort)
		if err != nil {
			return 0, err
		}
		if g.forms[anchor].Role == Implied {
			return 0, refuse(gr.anchor.At, source.Quote(gr.anchor.Text)+" has no one level", "spell its operator out")
		}
		if at = g.levelOf(anchor); gr.place == "like" {
			return at, nil
		} else if gr.place == "below" {
			at++
		}
	case !gr.marked:
		return 0, nil
	}
	if !gr.marked {
		gr.side = tree.Right
	}
	info.levels = slices.Insert(info.levels, at, Level{Side: gr.side})
	return at, nil
}

func (g *Grammar) place(form *tree.Form, level int) {
	info := g.sorts[form.Sort]
	if info.levels == nil {
		info.levels = []Level{{Side: tree.Right}}
	}
	info.levels[level].Forms = append(info.levels[level].Forms, form)
	g.changed()
}

func (g *Grammar) unplace(form *tree.Form) {
	if i := g.levelOf(form); i >= 0 {
		level := &g.sorts[form.Sort].levels[i]
		level.Forms = slices.DeleteFunc(level.Forms, func(f *tree.Form) bool { return f == form })
	}
	g.changed()
}

func (g *Grammar) levelOf(form *tree.Form) int {
	for f, level := range g.formsOf(form.Sort) {
		if f == form {
			return level
		}
	}
	return -1
}

// A filter says which phrases of its sort a hole takes. Those with no end hole fit anywhere.
type filter struct {
	sort     *tree.Sort
	levels   int      // it takes so many of the tightest, or all if this is negative
	prefixes prefixes // and these forms that start with a token
	view     *view
}

type prefixes int

const (
	byLevel prefixes = iota
	anyPrefix
	// unlessInfix is for the last hole of E E: x - 1 is a subtraction, however tightly -E binds.
	unlessInfix
)

// filter gives that of the hole at an index of a form.
func (g *Grammar) filter(form *tree.Form, index int) filter {
	all := filter{sort: form.Items[index].Hole, levels: -1}
	if all.sort != form.Sort {
		return all
	}
	// The hole is an end hole of the shortest form that this one starts with, if of any.
	var ruling *tree.Form
	level := 0
	for other, its := range g.formsOf(form.Sort) {
		n := len(other.Items)
		if (index == 0 && n > 1 || index == n-1) && n <= len(form.Items) && (ruling == nil || n < len(ruling.Items)) &&
			slices.EqualFunc(other.Items, form.Items[:n], g.sameItem) {
			ruling, level = other, its
		}
	}
	if ruling == nil {
		return all
	}
	f, side := filter{sort: form.Sort, levels: level}, g.sorts[form.Sort].levels[level].Side
	starts, ends := EndHoles(ruling)
	if index == 0 && (side == tree.Left || !ends) || index > 0 && side == tree.Right {
		f.levels++
	}
	if index > 0 {
		f.prefixes = anyPrefix
		if starts && len(ruling.Items) == 2 {
			f.prefixes = unlessInfix
		}
	}
	return f
}

// admits reports whether a filter takes a form of its sort, which is on some level.
func (g *Grammar) admits(f filter, form *tree.Form, level int) bool {
	starts, ends := EndHoles(form)
	if f.view != nil {
		return f.view.takes(form)
	}
	if f.levels < 0 || !starts && !ends {
		return true
	}
	if token := form.Items[0]; token.Hole == nil && !g.forms[form].ByLevel && (f.prefixes == anyPrefix || f.prefixes == unlessInfix && g.isInfix(form.Sort, token)) {
		return f.prefixes == anyPrefix
	}
	return level < f.levels
}

// isInfix reports whether a token may go on with a phrase of some sort.
func (g *Grammar) isInfix(sort *tree.Sort, token tree.Item) bool {
	for form := range g.formsOf(sort) {
		if starts, _ := EndHoles(form); starts && len(form.Items) > 1 && g.sameItem(form.Items[1], token) {
			return true
		}
	}
	return false
}

// Takes reports whether a phrase of the form part may stand bare in the hole at an index of a form's items.
func (g *Grammar) Takes(form *tree.Form, index int, part *tree.Form) bool {
	level := g.levelOf(part)
	if info := g.sorts[form.Items[index].Hole]; info != nil && info.rows != nil && g.forms[form].Readings == nil && level >= 0 {
		members := g.views[info.rows[0][0].Hole]
		return members == nil || members.of != part.Sort || members.takes(part)
	}
	return level < 0 || form.Items[index].Hole != part.Sort || g.admits(g.filter(form, index), part, level)
}
