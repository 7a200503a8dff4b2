package src

import (
	"slices"

	"lsem/grammar/internal/kit"
	"lsem/grammar/tree"
	"lsem/internal/syntax"
)

// parseByForms reads a text by a grammar, to which clauses may have added or from which they may have taken.
// participle's structs cannot change while the command runs.
func parseByForms(g *syntax.Grammar, sort *tree.Sort, b *builder, entry bool) (*tree.Tree, error) {
	if entry {
		sort = forms().Find("Ns").Sort
	}
	text, err := g.Lexer().Scan(b.File)
	if err == nil && !g.Extended() {
		err = checkRows(text)
	}
	if err != nil {
		return nil, err
	}
	t, err := g.ParseTokens(text, sort)
	if err != nil {
		return nil, err
	}
	if b.settle(t.Root, false); entry {
		t.Root = b.entryOf(t.Root)
	} else if t.Root.Form == b.Forms.Find("Ds S") {
		b.show(t.Root)
	}
	return t, nil
}

// settle follows the scopes of a tree as the builder does those of participle's structs.
// Where binds is set, a name counts as declared from there on.
func (b *builder) settle(n *tree.Node, binds bool) {
	parts := n.Parts
	switch pattern := b.Forms.Pattern(n.Form); {
	case n.Form.Sort.Class == tree.Name && binds:
		b.declare(n)
		return
	case n.Form.Sort.Class == tree.Name:
		b.resolve(n)
		return
	case n.Form.Sort.Element != nil || n.Form.Sort.Class == tree.Names:
		parts = n.Members()
	case pattern == "Cst x := E ;":
		b.settle(parts[1], false)
		parts, binds = parts[:1], true
	case len(parts) == 3 && n.Form.Sort == b.Forms.Syntax.SortOf("D") && pattern != "":
		b.routine(n.Form, parts[0], func() { b.settle(parts[1], true); b.settle(parts[2], false) })
		return
	case pattern == "( f Es )":
		b.settle(parts[1], false)
		*n = *b.application(parts[0], parts[1].Members(), kit.Of(n))
		return
	default: // the equation of a new form may bind any name that it holds
		if binds = pattern == "" || pattern == "Var x ;"; (pattern == "" || pattern == "Begin Ds Ss End") && n.Form.Sort != b.Forms.Syntax.SortOf("D") {
			defer b.enter()()
		}
	}
	for _, part := range parts {
		b.settle(part, binds)
	}
}

// entryOf gives the phrases of a session's entry as parser.entry does.
func (b *builder) entryOf(text *tree.Node) *tree.Node {
	var phrases []*tree.Node
	for _, member := range text.Parts[0].Members() {
		for _, phrase := range member.Parts {
			if span := kit.Of(phrase); phrase.Form.Sort.Metavariables[0] == "S" {
				phrase = b.Node("Ds S", span, b.Sequence("Ds", span, nil), phrase)
			}
			phrases = append(phrases, phrase)
		}
	}
	return b.Instance(nil, kit.Span{}, append(phrases, text.Parts[1:]...)...)
}

// readings lets a new statement or declaration that starts with a keyword go without the semicolons
// that a statement or a declaration takes anyway: its last, and those after its parts.
func readings(form *tree.Form) [][]tree.Item {
	takesThem := func(sort *tree.Sort) bool {
		return sort != nil && (sort.Metavariables[0] == "S" || sort.Metavariables[0] == "D")
	}
	var items []tree.Item
	for i, item := range form.Items {
		if last := i == len(form.Items)-1; i == 0 || item.Word != ";" || !kit.StartsName(form.Items[0].Word) || !(last && takesThem(form.Sort) || takesThem(form.Items[i-1].Hole)) {
			items = append(items, item)
		}
	}
	return [][]tree.Item{slices.Clip(items)}
}

func splitVariables(b *kit.Builder, n *tree.Node) []*tree.Node {
	return variables(b, b.Members(n.Parts[0]), kit.Of(n))
}

// applyOperator rewrites an operator with its operands. In a pattern the operator may be a hole.
func applyOperator(b *kit.Builder, n *tree.Node) *tree.Node {
	leaf, operands := n.Parts[0], n.Parts[1:]
	op, spelt := operatorSpelt(leaf.Text)
	if operands[0].Form.Sort.Element != nil {
		if operands = b.Members(operands[0]); !spelt {
			b.Refuse(leaf.Start, "a pattern must spell the operator out here", "")
		}
	}
	if !spelt || b.Errors != nil {
		return n
	}
	return operation(b, op, leaf, operands, kit.Of(n))
}
