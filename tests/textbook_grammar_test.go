package tests

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// templates are a grammar of random programs: for each sort, the texts that it may become. In its
// file, a line is a sort and a text, or "use" and another file, or a comment after "--". In a text,
//
//	$E        is a phrase of the sort E. The deeper it lies in others, the likelier it is an e instead
//	$n        is a small number
//	#         is a number of this phrase's own, to make fresh names
//	{E=text}  adds to the texts of E, as a declaration does, as far as the end of this text
//	[…]       ends sooner what is added inside it
type templates map[string][]string

// deepest is how far the phrases of one sort nest.
const deepest = 2

func (g templates) read(t *testing.T, path string) templates {
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	for line := range strings.Lines(string(text)) {
		switch sort, rest, _ := strings.Cut(strings.TrimSpace(line), " "); sort {
		case "", "--":
		case "use":
			g.read(t, filepath.Join(filepath.Dir(path), rest))
		default:
			g[sort] = append(g[sort], rest)
		}
	}
	return g
}

// program gives the text and the input that belong to a seed. The input starts with the count of the rest.
func (g templates) program(seed uint64) (text, input string) {
	d := &drawing{Rand: rand.New(rand.NewPCG(seed, 0)), depth: map[string]int{}}
	d.phrase(g, "program")
	const count = 30
	input = strconv.Itoa(count)
	for range count {
		input += fmt.Sprint(" ", d.IntN(60)-9)
	}
	return d.text.String(), input
}

// A drawing is a program under way.
type drawing struct {
	*rand.Rand
	text   strings.Builder
	depth  map[string]int
	serial int
}

func (d *drawing) phrase(g templates, sort string) {
	if leaf := strings.ToLower(sort); g[leaf] != nil && (g[sort] == nil || d.IntN(deepest) < d.depth[sort]) {
		sort = leaf
	}
	if sort == "n" {
		fmt.Fprint(&d.text, 1+d.IntN(9))
		return
	}
	d.serial++
	d.depth[sort]++
	d.fill(g, strings.ReplaceAll(g[sort][d.IntN(len(g[sort]))], "#", strconv.Itoa(d.serial)))
	d.depth[sort]--
}

// fill writes a text as far as its end or a closing bracket, and gives the rest.
func (d *drawing) fill(g templates, text string) string {
	for text != "" {
		c := text[0]
		switch text = text[1:]; c {
		case '$':
			d.phrase(g, text[:1])
			text = text[1:]
		case '{':
			var added string
			added, text, _ = strings.Cut(text, "}")
			sort, added, _ := strings.Cut(added, "=")
			g = maps.Clone(g)
			g[sort] = slices.Concat(g[sort], []string{added})
		case '[':
			text = d.fill(g, text)
		case ']':
			return text
		default:
			d.text.WriteByte(c)
		}
	}
	return ""
}
