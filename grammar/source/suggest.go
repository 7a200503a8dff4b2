package source

import "strings"

// Suggest gives a hint that names the candidate nearest to a misspelt name, or "" if none is near.
// Among equally near candidates the first wins.
func Suggest(name string, candidates []string) string {
	const longest = 64 // comparing costs the square of the length
	typed := []rune(strings.ToLower(name))
	best, bound := "", min(len(typed)/3, 2)+1
	for _, candidate := range candidates {
		if candidate == name {
			continue
		}
		if strings.EqualFold(candidate, name) {
			return "did you mean " + Quote(candidate) + "? Letter case matters in names"
		}
		if len(name) > longest || len(candidate) > longest {
			continue
		}
		if d := distance(typed, []rune(strings.ToLower(candidate))); d < bound {
			best, bound = candidate, d
		}
	}
	if best == "" {
		return ""
	}
	return "did you mean " + Quote(best) + "?"
}

// distance counts the insertions, deletions, replacements and swaps of neighbours that turn a into b.
func distance(a, b []rune) int {
	older, above, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, above, row = above, row, older
		row[0] = i + 1
		for j := range b {
			replace := above[j]
			if a[i] != b[j] {
				replace++
			}
			row[j+1] = min(replace, above[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
