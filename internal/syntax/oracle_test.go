package syntax

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/grammar/tree"
)

var grammars = flag.Int("grammars", 200, "how many random grammars to hold to the oracle")

// An oracle lists every reading of a short text by trying every cut, and applies the rules of precedence as the manual words them.
type oracle struct {
	*Grammar
	tokens []string
	known  map[stretch][]*derivation
}

type stretch struct {
	sort       *tree.Sort
	start, end int
}

type derivation struct {
	stretch
	form  *tree.Form
	parts []*derivation
	shown string
}

func (o *oracle) readings(s stretch) []*derivation {
	if all, ok := o.known[s]; ok {
		return all
	}
	var all []*derivation
	if o.Class(s.sort) != nil && s.end == s.start+1 && o.tokens[s.start] == "v" {
		all = []*derivation{{stretch: s, shown: "v"}}
	}
	for form := range o.formsOf(s.sort) {
		var cut func(index, at int, parts []*derivation, words []string)
		cut = func(index, at int, parts []*derivation, words []string) {
			switch {
			case index == len(form.Items) && at == s.end:
				shown := "‹" + strings.Join(words, " ") + "›"
				if len(words) == 1 {
					shown = words[0]
				} else if isParentheses(form) {
					shown = words[1]
				}
				all = append(all, &derivation{s, form, parts, shown})
			case index == len(form.Items) || at == s.end:
			case form.Items[index].Hole == nil && form.Items[index].Word == o.tokens[at]:
				cut(index+1, at+1, parts, append(slices.Clip(words), o.tokens[at]))
			case form.Items[index].Hole != nil:
				for end := at + 1; end <= s.end-(len(form.Items)-1-index); end++ {
					for _, part := range o.readings(stretch{form.Items[index].Hole, at, end}) {
						if o.allows(form, index, part.form) {
							cut(index+1, end, append(slices.Clip(parts), part), append(slices.Clip(words), part.shown))
						}
					}
				}
			}
		}
		cut(0, s.start, nil, nil)
	}
	o.known[s] = all
	return all
}

// allows is rules 1 to 5.
func (o *oracle) allows(form *tree.Form, index int, part *tree.Form) bool {
	if form.Items[index].Hole != form.Sort {
		return true
	}
	for n := len(form.Items) - 1; n > max(index, 1); n-- {
		if shorter := o.Find(form.Sort, form.Items[:n]); shorter != nil && (index == 0 || index == n-1) {
			form = shorter
		}
	}
	last := len(form.Items) - 1
	postfix, juxtaposed := form.Items[last].Hole != form.Sort, last == 1 && form.Items[0] == form.Items[1]
	prefix := part.Items[0].Hole == nil
	own, its := o.levelOf(form), o.levelOf(part)
	switch side := o.Levels(form.Sort)[own].Side; {
	case index != 0 && index != last, part.Items[0].Hole != part.Sort && part.Items[len(part.Items)-1].Hole != part.Sort:
		return true
	case index == 0:
		return its < own || its == own && (side == tree.Left || postfix)
	case juxtaposed && prefix && o.isInfix(form.Sort, part.Items[0]):
		return false
	default:
		return its < own || its == own && side == tree.Right || prefix && !juxtaposed
	}
}

// beats is rule 6.
func (o *oracle) beats(a, b *derivation) bool {
	var longest func(d *derivation, ends map[stretch]int) map[stretch]int
	longest = func(d *derivation, ends map[stretch]int) map[stretch]int {
		key := stretch{sort: d.sort, start: d.start}
		ends[key] = max(ends[key], d.end)
		for _, part := range d.parts {
			longest(part, ends)
		}
		return ends
	}
	inA, inB := longest(a, map[stretch]int{}), longest(b, map[stretch]int{})
	for start := range o.tokens {
		reach, wins := 0, false
		for _, sort := range o.Syntax.Sorts {
			x, y := inA[stretch{sort: sort, start: start}], inB[stretch{sort: sort, start: start}]
			if x != y && x > 0 && y > 0 && max(x, y) > reach {
				reach, wins = max(x, y), x > y
			}
		}
		if reach > 0 {
			return wins
		}
	}
	return false
}

// verdict gives the tree, or a piece of the message. It gives "" where the best readings beat one another in a circle.
func (o *oracle) verdict(sort *tree.Sort) (want string, readings int) {
	all := o.readings(stretch{sort, 0, len(o.tokens)})
	if len(all) == 0 {
		return "error: expected", 0
	}
	unbeaten := 0
	for _, a := range all {
		if !slices.ContainsFunc(all, func(b *derivation) bool { return b != a && !o.beats(a, b) }) {
			return a.shown, len(all)
		}
		if !slices.ContainsFunc(all, func(b *derivation) bool { return o.beats(b, a) }) {
			unbeaten++
		}
	}
	if unbeaten < 2 {
		return "", len(all)
	}
	return "can be read in two ways", len(all)
}

func randomGrammar(random *rand.Rand) string {
	pools := map[string][]string{
		"E": {"(E)", "E + E", "E * E", "E - E", "-E", "E !", "E E", "E [E]", "x [E] of E", "E.x", "E.x = E", "x = E", "let S in E", "if E then E", "if E then E else E", "E ? E : E", "L"},
		"S": {"E", "(S)", "x = E", "L = E", "S; S", "if E then S", "if E then S else S", "do S", "x * x", "{S}", "S !"},
		"L": {"x", "L.x", "* L", "L [E]"},
	}
	text := "x ::= @name\n"
	for _, sort := range []string{"E", "S", "L"} {
		text += sort + " ::= " + map[string]string{"E": "x", "S": "skip", "L": "&x"}[sort]
		pool, marked := pools[sort], false
		for _, i := range random.Perm(len(pool))[:2+random.IntN(len(pool)/2)] {
			if form := pool[i]; random.IntN(2) == 0 || !marked && form[:1] == sort && strings.HasSuffix(form, sort) {
				text, marked = text+" "+[]string{"@left", "@right", "@none"}[random.IntN(3)]+" "+form, true
			} else {
				text += " | " + form
			}
		}
		text += "\n"
	}
	return text
}

// randomText ignores precedence, so that some texts have no reading and some have many.
func randomText(g *Grammar, random *rand.Rand, sort *tree.Sort, depth int) (tokens []string) {
	if g.Class(sort) != nil {
		return []string{"v"}
	}
	forms := g.shapes(sort)
	items := forms[0]
	if depth > 0 {
		items = forms[random.IntN(len(forms))]
	}
	for _, item := range items {
		if item.Hole == nil {
			tokens = append(tokens, item.Word)
		} else {
			tokens = append(tokens, randomText(g, random, item.Hole, depth-1-random.IntN(2))...)
		}
	}
	return tokens
}

func TestParserAgreesWithOracle(t *testing.T) {
	counts := map[string]int{}
	for seed := range *grammars {
		random := rand.New(rand.NewPCG(uint64(seed), 0))
		text := randomGrammar(random)
		g := mustDeclare(t, text)
		for range 20 {
			sort := []string{"E", "S"}[random.IntN(2)]
			o := &oracle{g, randomText(g, random, g.SortOf(sort), 4), map[stretch][]*derivation{}}
			if len(o.tokens) > 12 {
				continue
			}
			want, readings := o.verdict(g.SortOf(sort))
			program := strings.Join(o.tokens, " ")
			got, about := read(g, sort, program), fmt.Sprintf("%s as %s, by\n%s", program, sort, text)
			switch {
			case readings == 0:
				counts["refused"]++
				require.Contains(t, got, want, about)
			case strings.HasPrefix(want, "can be") && !strings.Contains(got, want) && readings > 2:
				// Rule 6 is not transitive. The parser compares readings where they meet, so one may fall with a part that it tied with.
				counts["settled early"]++
			case want == "" || strings.HasPrefix(want, "can be"):
				counts["ambiguous"]++
				assert.Contains(t, got, want, about)
			default:
				counts[fmt.Sprint("several readings: ", readings > 1)]++
				assert.Equal(t, want, got, about)
			}
		}
	}
	t.Log(counts)
	assert.Positive(t, min(counts["refused"], counts["several readings: true"]))
	assert.Less(t, 50*counts["settled early"], counts["ambiguous"])
}
