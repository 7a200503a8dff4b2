package written

import (
	"slices"
	"strings"
	"unicode"

	"lsem/grammar/source"
	"lsem/internal/text/notation"
)

// Books have names of one letter, and so write λxy.xy for λx y. x y. Here a name is a whole word.

// longestPacked is the number of letters beyond which a name is taken for a word.
const longestPacked = 5

// letters cuts a name before each of its letters: x1y' is x1 and y'.
func letters(name string) (pieces []string) {
	for _, r := range name {
		if unicode.IsLetter(r) || pieces == nil {
			pieces = append(pieces, "")
		}
		pieces[len(pieces)-1] += string(r)
	}
	return pieces
}

// packed warns of a free name that is spelt from the letters of binders, and reports whether it is.
func (s *sleuth) packed(e *Expr, applied bool) bool {
	pieces := letters(e.Text)
	if len(pieces) > 2*longestPacked {
		return false
	}
	var packedBinder *Expr
	for _, piece := range pieces {
		if definition := s.definitions[piece]; definition != nil && definition.Start < s.clause.Start ||
			slices.ContainsFunc(s.nearest(), func(binder *Expr) bool { return binder.Text == piece }) {
			continue
		}
		if packedBinder = s.binderWith(piece); packedBinder == nil {
			return false
		}
	}
	name, apart := source.Quote(e.Text), strings.Join(pieces, " ")
	if packedBinder == nil {
		s.warn(e, name+" is one free name, though it is spelt from bound ones", "set the names apart: "+apart)
		return true
	}
	if len(pieces) == 1 && !applied && s.isUsed(packedBinder) { // as in λxs. cons x xs
		return false
	}
	hint := "set the names apart: λ" + strings.Join(letters(packedBinder.Text), " ") + "."
	if len(pieces) > 1 {
		hint += " and " + apart
	}
	s.warn(e, name+" is free: "+source.Quote("λ"+packedBinder.Text)+" binds one name, and not each of its letters", hint)
	return true
}

// binderWith finds the nearest λ whose name might be several, one of which is the given letter.
func (s *sleuth) binderWith(letter string) *Expr {
	for _, binder := range slices.Backward(s.nearest()) {
		pieces := letters(binder.Text)
		distinct := len(slices.Compact(slices.Sorted(slices.Values(pieces)))) == len(pieces)
		if s.values[binder] == nil && distinct && !strings.Contains(binder.Text, "_") && len(pieces) <= longestPacked && slices.Contains(pieces, letter) && s.standsAlone(binder) {
			return binder
		}
	}
	return nil
}

// standsAlone reports whether a binder is its λ's only one. Whoever writes λf xs. knows that spaces part names.
func (s *sleuth) standsAlone(binder *Expr) bool {
	before, after := strings.TrimRight(s.file.Text[:binder.Start], " "), strings.TrimLeft(s.file.Text[binder.End:], " ")
	return (strings.HasSuffix(before, "λ") || strings.HasSuffix(before, `\`)) && notation.LeadingName(after) == ""
}

func (s *sleuth) isUsed(binder *Expr) bool {
	if s.usedIn != s.clause {
		s.usedIn, s.used = s.clause, map[*Expr]bool{}
		for used := range s.clause.Binders() {
			s.used[used] = true
		}
	}
	return s.used[binder]
}
