package printer

import (
	"slices"
	"strings"

	"lsem/grammar/tree"
)

func (p *printer) layout(form *tree.Form) *tree.Layout {
	if form.Layout != nil {
		return form.Layout
	}
	if p.defaults[form] == nil {
		if p.defaults == nil {
			p.defaults = map[*tree.Form]*tree.Layout{}
		}
		p.defaults[form] = defaultLayout(form)
	}
	return p.defaults[form]
}

// defaultLayout lays out a form that a semantics adds. Items are spaced as in prose,
// a sequence of lines is indented, and a part of the form's own sort is a body, as in a loop.
func defaultLayout(form *tree.Form) *tree.Layout {
	layout := &tree.Layout{Spacing: make([]tree.Spacing, len(form.Items))}
	isLines := func(item tree.Item) bool { return item.Hole != nil && strings.Contains(item.Hole.Separator, "\n") }
	isBody := func(item tree.Item) bool { return item.Hole == form.Sort && form.Items[0].Word != "(" }
	for i := 1; i < len(form.Items); i++ {
		previous, item := form.Items[i-1], form.Items[i]
		gap := tree.Space
		switch {
		case isLines(previous) && isLines(item):
			gap = tree.Newline
		case isLines(item):
			gap = tree.Indent
		case isLines(previous):
			gap = tree.Dedent
		case slices.Contains([]string{",", ";", ")", "]"}, item.Word), previous.Word == "(", previous.Word == "[":
			gap = tree.Touch
		case isBody(item):
			gap = tree.Body
		case isBody(previous):
			gap = tree.Newline
		case item.Word == "(" && previous.Hole != nil && previous.Hole.Class == tree.Name:
			gap = tree.Touch
		}
		layout.Spacing[i].Before = gap
		if item.Hole != nil && item.Hole.Separator == " " && form.Items[0].Word != "(" {
			layout.Spacing[i].Extra = ", " // as in a call of a procedure
		}
	}
	return layout
}
