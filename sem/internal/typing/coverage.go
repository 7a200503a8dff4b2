package typing

import (
	"slices"
	"strings"

	"lsem/sem/internal/signature"
)

// A case is searched for a value that no arm matches, column by column, as in Maranget's "Warnings
// for pattern matching". Only summands count: a list or a number that is left out may be meant.

// A test is a pattern, less its names. The nil test is passed by every value.
type test struct {
	tag     *signature.Tag // it asks for this summand; or else
	key     string         // for a pair, for a list that is not empty, or for the constant so written
	parts   []*test
	subject *domain
	excused []signature.Tag // those for which the subject was tested before
}

const (
	pairKey = ","
	consKey = "::"
)

func (t *test) sameAs(other *test) bool {
	if t.tag != nil && other.tag != nil {
		return *t.tag == *other.tag
	}
	return t.key == other.key || len(t.parts) == 2 && len(other.parts) == 2
}

// missed gives a pattern for each of the columns, which together match no row; or nil.
func (c *clauseChecker) missed(rows [][]*test, columns int) []string {
	if columns == 0 || c.spent() {
		return nil
	}
	var asked []*test
	var others [][]*test
	for _, row := range rows {
		if row[0] == nil {
			others = append(others, row[1:])
		} else if !slices.ContainsFunc(asked, row[0].sameAs) {
			asked = append(asked, row[0])
		}
	}
	absent := c.absent(asked)
	if absent != nil && others == nil {
		return append([]string{strings.Join(absent, " | ")}, slices.Repeat([]string{"_"}, columns-1)...)
	}
	if absent != nil || asked == nil {
		if rest := c.missed(others, columns-1); rest != nil {
			return append([]string{append(absent, "_")[0]}, rest...)
		}
		return nil
	}
	for _, t := range asked {
		if rest := c.missed(specialise(rows, t), len(t.parts)+columns-1); rest != nil {
			return append([]string{t.spell(rest[:len(t.parts)])}, rest[len(t.parts):]...)
		}
	}
	return nil
}

// specialise keeps the rows that a value may match if it passes t, with a column for each of its parts.
func specialise(rows [][]*test, t *test) (kept [][]*test) {
	for _, row := range rows {
		if row[0] == nil {
			kept = append(kept, slices.Concat(make([]*test, len(t.parts)), row[1:]))
		} else if row[0].sameAs(t) {
			kept = append(kept, slices.Concat(row[0].parts, row[1:]))
		}
	}
	return kept
}

func (t *test) spell(parts []string) string {
	for i, part := range parts {
		if strings.Contains(part, " | ") || t.tag != nil && strings.Contains(part, " ") && part[0] != '(' {
			parts[i] = "(" + part + ")"
		}
	}
	switch {
	case t.tag != nil:
		return strings.Join(append([]string{t.tag.Maker()}, parts...), " ")
	case t.key == pairKey:
		return "(" + parts[0] + ", " + parts[1] + ")"
	case t.key == consKey:
		return parts[0] + " :: " + parts[1]
	}
	return t.key
}

// absent spells the summands for which a column does not ask, if it is known to examine a sum.
func (c *clauseChecker) absent(asked []*test) (patterns []string) {
	var tags []signature.Tag
	for _, t := range asked {
		if t.tag == nil {
			return nil
		}
		tags = append(tags, *t.tag)
	}
	if tags == nil {
		return nil
	}
	subject := asked[0].subject.shape()
	all := subject.summands()
	switch sum := c.sumWith(tags); {
	case subject.kind == declared:
	case subject.kind == anything, sum == nil, all != nil && subset(all, tags):
		return nil
	default: // the patterns tell the sum
		all = sum.tags
	}
	for _, tag := range all {
		if slices.Contains(tags, tag) || slices.Contains(asked[0].excused, tag) {
			continue
		}
		if patterns = append(patterns, tag.Maker()); !tag.Constant {
			patterns[len(patterns)-1] += " _"
		}
	}
	return patterns
}
