package syntax

import (
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/grammar/tree"
)

// declareSequence reads E, …, E or S … S, and perhaps ε.
func (g *Grammar) declareSequence(c *Clause, sort *tree.Sort) error {
	info := g.sorts[sort]
	for _, gr := range c.groups {
		for _, words := range gr.forms {
			pos := source.Pos{File: c.Pos.File, Offset: words[0].start}
			if len(words) == 1 && words[0].isEmpty() {
				info.mayBeEmpty = true
				continue
			}
			if !hasEllipsis(words) || info.element != nil || info.levels != nil || gr.marked || gr.place != "" {
				return refuse(pos, "a sequence is the whole of its sort, apart from ε",
					`give it a sort of its own, as in Es ::= E, …, E, and use Es in the form; the token ... is written "..."`)
			}
			n := len(words)
			first, last := g.item(words[0]), g.item(words[n-1])
			separated := n == 5 && g.item(words[1]) == g.item(words[3]) && g.item(words[1]).Hole == nil && words[1].kind != ellipsis && !words[1].isEmpty()
			if n != 3 && !separated || words[n/2].kind != ellipsis || first.Hole == nil || first != last {
				return refuse(pos, "a sequence is written `E, …, E`, with one token as its separator, or `S … S`, with none",
					"give it a sort of its own, and put the same metavariable at both ends")
			}
			info.element, sort.Separator = first.Hole, " "
			info.rows = [][]tree.Item{{first}, {{Hole: sort}, first}}
			if separated {
				info.rows[1] = slices.Insert(info.rows[1], 1, g.item(words[1]))
				info.separator, sort.Separator = words[1].text, blank(words[1].spaced)+words[1].text+blank(words[4].spaced)
			}
			g.makeSequence(sort, info)
		}
	}
	return nil
}

func blank(spaced bool) string {
	if spaced {
		return " "
	}
	return ""
}

func (g *Grammar) makeSequence(sort *tree.Sort, info *sortInfo) {
	if strings.HasSuffix(info.name, "s") {
		_, sort.Noun, _ = strings.Cut(sort.Noun, " ")
	}
	if !g.complete && info.element.Class == tree.Name {
		sort.Class = tree.Names
		return
	}
	sort.Element, info.bare.Layout = info.element, &tree.Layout{Grammar: g}
	info.cons = &tree.Form{
		Sort: sort, Items: []tree.Item{{Hole: info.element}, {Hole: sort}},
		Layout: &tree.Layout{Grammar: g, Spacing: []tree.Spacing{{}, {Before: tree.Space}}},
	}
	g.forms[info.bare], g.forms[info.cons] = formInfo{pos: info.pos}, formInfo{pos: info.pos}
	g.Syntax.Forms = append(g.Syntax.Forms, info.bare, info.cons)
}
