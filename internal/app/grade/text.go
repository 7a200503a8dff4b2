package grade

import (
	"fmt"
	"strings"

	"lsem/grammar/source"
	"lsem/internal/pipeline/report"
)

const reasonWidth = 400

// Describe tells of a case that has not passed.
func Describe(c report.Case) string {
	if c.Verdict == report.Passed {
		return ""
	}
	var text strings.Builder
	fmt.Fprintf(&text, "%s %s: %s\n", strings.ToUpper(string(c.Verdict)), source.Show(c.File, reasonWidth), source.Show(c.Reason, reasonWidth))
	for line := range strings.Lines(c.Diff) {
		text.WriteString("    " + line)
	}
	return text.String()
}

// Count is the closing line.
func Count(t *report.Test) string {
	count := fmt.Sprintf("%d passed, %d failed", t.Passed, t.Failed)
	if t.Untested > 0 {
		count += fmt.Sprintf(", %d untested", t.Untested)
	}
	return count + "\n"
}
