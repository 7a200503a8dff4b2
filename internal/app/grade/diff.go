package grade

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/aymanbagabas/go-udiff"

	"lsem/grammar/source"
)

// How much of a difference is shown, and how much surplus output is looked at.
const (
	diffLines   = 20
	diffWidth   = 120
	diffContext = 2
	maxSurplus  = 16 << 10
)

// difference says where got first departs from want, and gives the start of a unified diff.
// Both are "" if the two are the same.
func difference(want, got string) (reason, diff string) {
	if want == got {
		return "", ""
	}
	same := 0
	for same < min(len(want), len(got)) && want[same] == got[same] {
		same++
	}
	for same > 0 && same < len(want) && !utf8.RuneStart(want[same]) {
		same--
	}
	at := source.Pos{File: &source.File{Text: want[:same]}, Offset: same}
	reason = fmt.Sprintf("the output differs at line %d, column %d", at.Line(), at.Column())

	edits := udiff.Lines(want, got[:min(len(got), len(want)+maxSurplus)])
	unified, _ := udiff.ToUnified("expected", "printed", want, edits, diffContext) // which fails only on edits of another text
	var shown []string
	for line := range strings.Lines(unified) {
		if len(shown) == diffLines {
			shown = append(shown, "…")
			break
		}
		shown = append(shown, source.Show(strings.TrimSuffix(line, "\n"), diffWidth))
	}
	return reason, strings.Join(shown, "\n") + "\n"
}
