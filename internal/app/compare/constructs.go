package compare

import (
	"slices"
	"strings"

	"lsem/grammar/tree"
	"lsem/internal/pipeline/report"
)

// constructsOf lists the constructs that either side adds, and the forms of those that both do.
func constructsOf(sides [2]Side) (constructs []report.Construct, shared []*tree.Form) {
	constructs = []report.Construct{}
	index := map[string]int{}
	for i, side := range sides {
		for _, form := range side.Semantics.Forms() {
			if n, ok := index[shape(form)]; ok {
				constructs[n].AddedBy[i], shared = true, append(shared, form)
				continue
			}
			index[shape(form)] = len(constructs)
			pattern := strings.NewReplacer("( ", "(", " )", ")", " ;", ";", " ,", ",").Replace(form.String())
			constructs = append(constructs, report.Construct{Pattern: pattern, AddedBy: [2]bool{i == 0, i == 1}})
		}
	}
	return constructs, shared
}

// shape is what two forms have in common if they read the same programs.
func shape(form *tree.Form) string {
	return form.Sort.Noun + ": " + strings.ToLower(strings.TrimRight(form.String(), " ;"))
}

func isShared(c report.Construct) bool { return c.AddedBy[0] && c.AddedBy[1] }

// countUses counts a generated program for each shared construct whose keyword it holds.
func countUses(constructs []report.Construct, program string) {
	words := strings.Fields(strings.ToLower(program))
	for i, c := range constructs {
		keyword := strings.FieldsFunc(strings.ToLower(c.Pattern), func(r rune) bool { return strings.ContainsRune(" (),;", r) })[0]
		if isShared(c) && slices.Contains(words, keyword) {
			constructs[i].Ran++
		}
	}
}

// Differs reports whether a comparison has told its semantics apart, by a program or by their syntax.
func Differs(c *report.Comparison) bool {
	return c.Difference != nil || slices.ContainsFunc(c.Constructs, func(c report.Construct) bool { return !isShared(c) })
}
