package lterm

import (
	"strconv"
	"strings"

	"lsem/internal/text/flat"
	"lsem/internal/text/notation"
)

// LineOptions choose how [Line] writes a term.
type LineOptions struct {
	ASCII bool // as in PrintOptions
	Mark  Term // a pointer within the term, to be shown in square brackets; or nil
}

// Line writes one term on one line, with definitions by name. Unlike [Print], it lays nothing out
// and does not recurse, so it serves for normal forms that are millions of levels deep.
// A binder never hides another name: it takes a prime, or failing that a number.
func Line(t Term, options LineOptions) string {
	var code flat.Code[Term]
	bind := func(op flat.Op, name string) {
		code.Add(op, len(code.Names))
		code.Names = append(code.Names, name)
	}
	Walk(t, func(t Term) bool {
		if options.Mark != nil && t == options.Mark {
			code.Add(flat.Mark, 0)
		}
		switch t := t.(type) {
		case Var:
			code.Add(flat.Var, t.Index)
		case *Lam:
			bind(flat.Lam, t.Name)
		case *Fix:
			bind(flat.Fix, t.Name)
		case *Let:
			bind(flat.Let, t.Name)
		case *App:
			code.Add(flat.App, 0)
		case *Pair:
			code.Add(flat.Pair, 0)
		case *If:
			code.Add(flat.If, 0)
		default:
			code.Add(flat.Atom, len(code.Atoms))
			code.Atoms = append(code.Atoms, t)
		}
		return true
	})
	var line strings.Builder
	_ = WriteLine(&code, options, func(text string) error { // a builder never fails
		line.WriteString(text)
		return nil
	})
	return line.String()
}

// globalName is the name that t uses without binding it, or "".
func globalName(t Term, ascii bool) string {
	switch t := t.(type) {
	case *Free:
		return t.Name
	case *Def:
		if ascii {
			return notation.Latin(t.Name)
		}
		return t.Name
	case Prim:
		return t.String()
	case Bool:
		return strconv.FormatBool(bool(t))
	case Nil:
		return "nil"
	}
	return ""
}

func literal(t Term, ascii bool) string {
	switch t := t.(type) {
	case *Int:
		return t.Value.String()
	case Str:
		return notation.Quote(string(t), ascii)
	case Unit:
		return "()"
	}
	return ""
}
