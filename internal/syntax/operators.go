package syntax

import (
	"slices"

	"lsem/grammar/tree"
)

// An Operator is a token that stands for a primitive or a definition. The first languages have sorts of them,
// so that one equation, for E op E, serves operators of several levels.
type Operator struct{ Token, Meaning string }

// operation gives the form E op E for E + E, if + is an operator of a sort op, and declares it the first time.
func (g *Grammar) operation(form *tree.Form) *tree.Form {
	if starts, ends := EndHoles(form); !starts || !ends || len(form.Items) != 3 {
		return nil
	}
	for _, sort := range g.Syntax.Sorts {
		if sort.Class != tree.Operator || g.meaning(sort, form.Items[1].Word) == "" {
			continue
		}
		items := []tree.Item{form.Items[0], {Hole: sort}, form.Items[2]}
		general := g.Find(form.Sort, items)
		if general == nil {
			general = &tree.Form{Sort: form.Sort, Items: items, Layout: form.Layout}
			g.addForm(general, len(g.sorts[form.Sort].levels)-1, formInfo{pos: g.sorts[sort].pos, Spec: Spec{Role: Implied}})
		}
		return general
	}
	return nil
}

func (g *Grammar) meaning(sort *tree.Sort, token string) string {
	operators := g.sorts[sort].operators
	if i := slices.IndexFunc(operators, func(op Operator) bool { return op.Token == token }); i >= 0 {
		return operators[i].Meaning
	}
	return ""
}

// Surface gives the form by which a node is read: E + E for one of the form E op E.
func (g *Grammar) Surface(n *tree.Node) *tree.Form {
	if len(n.Parts) == 3 && n.Parts[1].Form.Sort.Class == tree.Operator {
		for form := range g.formsOf(n.Form.Sort) {
			if len(form.Items) == 3 && form.Items[1].Word == n.Parts[1].Text && g.forms[form].operation == n.Form {
				return form
			}
		}
	}
	return n.Form
}
