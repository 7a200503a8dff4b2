package compare

import (
	"fmt"
	"strings"

	"lsem/grammar/source"
	"lsem/internal/pipeline/report"
)

// How much of an output is shown.
const (
	outputLines = 10
	outputWidth = 100
)

// Describe tells what a comparison found. A program comes first, so that it is easy to copy.
func Describe(c *report.Comparison) string {
	var text strings.Builder
	if d := c.Difference; d != nil {
		text.WriteString(d.Program + "\n")
		if len(d.Args) > 0 {
			fmt.Fprintf(&text, "Arguments: %s\n", strings.Join(d.Args, " "))
		}
		if d.Input != "" {
			fmt.Fprintf(&text, "Input: %s\n", strings.Join(strings.Fields(d.Input), " "))
		}
		skipped := max(commonLines(d.Outcomes[0].Output, d.Outcomes[1].Output)-outputLines/2, 0)
		for i, o := range d.Outcomes {
			fmt.Fprintf(&text, "Under %s:\n  %s\n", c.Semantics[i], strings.Join(describeOutcome(o, skipped), "\n  "))
		}
		text.WriteString("\n")
	}
	for _, construct := range c.Constructs {
		switch {
		case !construct.AddedBy[1]:
			fmt.Fprintf(&text, "Only %s has %s\n", c.Semantics[0], construct.Pattern)
		case !construct.AddedBy[0]:
			fmt.Fprintf(&text, "Only %s has %s\n", c.Semantics[1], construct.Pattern)
		case c.Difference == nil && construct.Ran == 0:
			fmt.Fprintf(&text, "No program that ended well has %s\n", construct.Pattern)
		}
	}
	verdict := "No difference found"
	switch {
	case c.Difference != nil:
		verdict = "The semantics differ"
	case c.Ran == 0:
		verdict = "No verdict"
	case Differs(c):
		verdict = "No other difference found"
	}
	fmt.Fprintf(&text, "%s: %d of %d programs ended under both (seed %d).\n", verdict, c.Ran, c.Generated, c.Seed)
	return text.String()
}

func commonLines(a, b string) int {
	same := 0
	for same < min(len(a), len(b)) && a[same] == b[same] {
		same++
	}
	return lines(a[:same])
}

func describeOutcome(o report.Outcome, skipped int) (shown []string) {
	if skipped > 0 {
		shown = append(shown, "…")
	}
	n := 0
	for line := range strings.Lines(o.Output) {
		if n++; n > skipped+outputLines {
			shown = append(shown, "…")
			break
		} else if n > skipped {
			shown = append(shown, source.Show(strings.TrimSuffix(line, "\n"), outputWidth))
		}
	}
	switch {
	case o.Result == "failed":
		return append(shown, "error: "+source.Show(o.Message, 2*outputWidth))
	case o.Result == "refused":
		return append(shown, "refused: "+source.Show(o.Message, 2*outputWidth))
	case o.Message != "":
		return append(shown, "(does not end; "+o.Message+")")
	case o.Output == "":
		return append(shown, "(no output)")
	case !strings.HasSuffix(o.Output, "\n"):
		return append(shown, "(no line end)")
	}
	return shown
}
