package calculation

import (
	"unicode/utf8"

	"lsem/internal/run/alpha"
	"lsem/lterm"
)

// show quotes a term for a message, as deep as fits.
func (w *world) show(t *alpha.Term) string {
	const width, deepest = 70, 6
	text := ""
	for depth := deepest; depth > 0 && (text == "" || utf8.RuneCountInString(text) > width); depth-- {
		text = lterm.Line(w.abridge(t, depth), lterm.LineOptions{})
	}
	if runes := []rune(text); len(runes) > 2*width {
		text = string(runes[:2*width]) + ellipsis
	}
	return "`" + text + "`"
}

// abridge has an ellipsis for each part below a depth. A function and its arguments are one level.
func (w *world) abridge(t *alpha.Term, depth int) lterm.Term {
	const mostArguments = 8
	if call := w.symbolic[t]; call != nil {
		t = call
	}
	head, args := t.Spine()
	switch p := w.phraseOf(t); {
	case p != nil:
		return &lterm.Free{Name: p.spell()}
	case depth == 0 && t.Parts != nil || len(args) > mostArguments:
		return unseen.Atom
	case len(args) == 1 && head.Kind == alpha.Lam:
		return &lterm.Let{Name: head.Name, Value: w.abridge(args[0], depth-1), Body: w.abridge(head.Parts[0], depth-1)}
	}
	var parts [3]lterm.Term
	for i, part := range t.Parts {
		if t.Kind == part.Kind && i == 0 && t.Kind == alpha.App {
			parts[i] = w.abridge(part, depth)
		} else {
			parts[i] = w.abridge(part, depth-1)
		}
	}
	return t.PlainWith(parts)
}
