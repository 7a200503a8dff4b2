package views

import (
	"slices"
	"strings"

	"lsem/grammar"
	"lsem/grammar/tree"
	"lsem/internal/pipeline/driver"
	"lsem/lterm"
)

// markLines marks the lines of a text with the phrase that owner gives for each. Neighbours with the
// same one share a mark.
func markLines(text string, owner func(line int) int) (marks []Mark) {
	table, start, previous := offsetsOf(text), 0, none
	for i, line := range slices.Collect(strings.Lines(text)) {
		span, phrase := table.span(start, start+len(strings.TrimSuffix(line, "\n"))), owner(i)
		switch {
		case phrase == none:
		case phrase == previous:
			marks[len(marks)-1].To = span.To
		default:
			marks = append(marks, Mark{span, phrase})
		}
		start, previous = start+len(line), phrase
	}
	return marks
}

func (p phrases) inTree(text string, t *tree.Tree) []Mark {
	if len(p.list) == 0 {
		return nil
	}
	nodes := grammar.Outlined(t.Root)
	return markLines(text, func(line int) int {
		n := nodes[line]
		if n.Start == n.End {
			return none
		}
		return p.innermost(n.Start, n.End, func(f phrase) bool {
			return f.Start.Offset == n.Start && f.End == n.End && f.Function == n.Form.Sort.Metavariables[0]
		})
	})
}

// inSteps marks each step of a derivation with the phrase that it unfolds, as far as the text goes.
func (p phrases) inSteps(text string, steps []driver.Placed) (marks []Mark) {
	table := offsetsOf(text)
	for _, step := range steps {
		if i, hasText := p.index[*step.Part]; hasText && step.End <= len(text) {
			marks = append(marks, Mark{table.span(step.Start, len(strings.TrimRight(text[:step.End], "\n"))), i})
		}
	}
	return marks
}

// inCode gives a line of the core, or of assembly, to the phrase whose equation made it.
func (p phrases) inCode(text string, sites []*lterm.Site) []Mark {
	if len(sites) == 0 {
		return nil
	}
	owners := map[*lterm.Site]int{nil: none}
	return markLines(text, func(line int) int {
		site := sites[line]
		if _, known := owners[site]; !known {
			owners[site] = p.innermost(site.Pos.Offset, site.Pos.Offset+1, func(f phrase) bool {
				return f.Equation.File == site.Equation.File && f.Equation.Offset <= site.Equation.Offset && site.Equation.Offset < f.EquationEnd
			})
		}
		return owners[site]
	})
}

// inTerm relies on the order of the flat let: a phrase's binding comes right after those of its parts.
func (p phrases) inTerm(text string, placed []driver.Placed) (marks, folds []Mark) {
	type block struct{ phrase, start int } // a binding, from the first line of its parts' bindings
	var blocks []block
	table, bound := offsetsOf(text), 0
	for _, at := range placed {
		i, hasText := p.index[*at.Part]
		if hasText {
			marks = append(marks, Mark{table.span(at.Start, at.End), i})
		}
		inPlace := at.Start < bound
		if bound = max(bound, at.End); inPlace || !hasText {
			continue
		}
		start := strings.LastIndexByte(text[:at.Start], '\n') + 1
		for ; len(blocks) > 0; blocks = blocks[:len(blocks)-1] {
			last := blocks[len(blocks)-1]
			if inner := p.list[last.phrase]; last.phrase < i || !p.holds(i, inner.Start.Offset, inner.End) {
				break
			}
			start = last.start
		}
		blocks = append(blocks, block{i, start})
		end := at.End + strings.IndexByte(text[at.End:], '\n')
		if p.list[i].kind != "sequence" && strings.Contains(text[start:end], "\n") {
			folds = append(folds, Mark{table.span(start, end), i})
		}
	}
	slices.Reverse(folds) // of two with one start, the outer comes first
	slices.SortStableFunc(folds, func(a, b Mark) int { return a.From - b.From })
	return marks, folds
}
