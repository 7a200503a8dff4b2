package reducer_test

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"lsem/internal/run/core"
)

var (
	termCount = flag.Int("terms", 500, "how many random terms to try")
	firstTerm = flag.Int("first", 0, "the seed of the first random term")
)

// termShapes gives the ways to build a term of each type. <t> is a subterm of type t, and {t} a
// variable of that type. t# binds one: after the "." of its λ, or the ";" or "in" of its let, and
// within its parentheses.
var termShapes = map[string][]string{
	"int": {
		"1", "0", "-3", "{int}", "{int}", "(read ())", "2147483647",
		"(+ <int> <int>)", "(- <int> <int>)", "(* <int> <int>)", "(% <int> 7)", "(/ <int> <int>)", "(mul32 (% <int> 100000) 65537)",
		"(<fun> <int>)", "(<fun> <int>)", "(count <list>)", "(mget {addr} <mem>)", "(mget {addr} {mem})", "(fst (<int>, <list>))",
		"(let _ = writeLine <any> in <int>)", "(aget {array} (% <int> 4) {mem})",
		"((if <bool> then λmem#. <int> else λm. mget {addr} m) {mem})",
		"(let r = <both>; int# = fst r; mem# = snd r in <int>)",
	},
	"bool": {"(< i 4)", "(< (read ()) 4)", "true", "false", "(< <int> <int>)", "(>= <int> <int>)", "(= <any> <any>)", "(not <bool>)", "(isPair <any>)", "(isInteger <any>)", "(mhas {addr} <mem>)"},
	"list": {"nil", "{list}", "(<int>, <list>)", "(<any>, <list>)", "(let l = <list> in if = l nil then l else snd l)"},
	"any":  {"()", `"s"`, "{addr}", "<int>", "<int>", "<bool>", "<list>", "<fun>", "(<any>, <any>)"},
	"fun": {
		"{fun}", "neg", "(+ 2)", "(λint#. <int>)", "(λint#. <int>)", "((λint# int#. <int>) <int>)", "(snd (<any>, <fun>))",
		"(!f. λn. if < (% n 5) 1 then <int> else (λint#. <int>) (f (- n 1)))",
	},
	"mem": {
		"{mem}", "{mem}", "(mset {addr} <int> {mem})", "(let mem# = <mem> in <mem>)", "(let mem# = <mem> in <mem>)", "(<cont> <mem>)",
		"(aset {array} (% <int> 4) <int> {mem})", "(let (addr#, mem#) = mnew \"n\" 5 {mem} in <mem>)", "(let (int#, mem#) = <both> in <mem>)",
		"((!k. λn mem#. if = n 0 then {mem} else k (- n 1) <mem>) 3 {mem})",
	},
	"both": {"(1, {mem})", "(<int>, <mem>)", "((!k. λn mem#. if = n 0 then <both> else let (int#, mem#) = k (- n 1) <mem> in <both>) 2 {mem})"},
	"cont": {"{cont}", "κ0", "(λmem#. <mem>)"},
}

var termTokens = regexp.MustCompile(`<[a-z]+>|\{[a-z]+\}|[a-z]+#|[.;()]| in `)

// termMaker writes random terms. They are mostly well typed, so that they run far, and mostly
// use the latest memory, so that it can often be erased.
type termMaker struct {
	*rand.Rand
	shapes map[string][]string
	stale  int // how many uses of a memory in 100 may be of an old one
	names  int
}

func (m *termMaker) term(sort string, depth int, scope map[string][]string) string {
	shapes := m.shapes[sort]
	switch roll := m.IntN(200); {
	case depth <= 0:
		shapes = shapes[:2]
	case roll < 1:
		shapes = m.shapes["any"]
	case roll < 30:
		shapes = []string{"(if <bool> then <" + sort + "> else <" + sort + ">)"}
	case roll < 70:
		bound := []string{"int", "fun", "list", "cont"}[m.IntN(4)]
		shapes = []string{"(let " + bound + "# = <" + bound + "> in <" + sort + ">)"}
	}
	scope = maps.Clone(scope)
	waiting := map[string][]string{}
	var outer []map[string][]string
	return termTokens.ReplaceAllStringFunc(shapes[m.IntN(len(shapes))], func(token string) string {
		sort := strings.Trim(token, "<>{}#")
		switch {
		case token == "(":
			outer = append(outer, maps.Clone(scope))
			return token
		case token == ")":
			scope, outer = outer[len(outer)-1], outer[:len(outer)-1]
			return token
		case token[0] == '<':
			return m.term(sort, depth-1, scope)
		case token[0] == '{' && sort == "mem" && m.IntN(100) >= m.stale:
			return scope[sort][len(scope[sort])-1]
		case token[0] == '{':
			return scope[sort][m.IntN(len(scope[sort]))]
		case strings.HasSuffix(token, "#"):
			m.names++
			waiting[sort] = append(waiting[sort], fmt.Sprint(sort, m.names))
			return fmt.Sprint(sort, m.names)
		}
		for sort, names := range waiting {
			scope[sort] = slices.Concat(scope[sort], names)
		}
		clear(waiting)
		return token
	})
}

// TestCoreAgreesWithTerm also holds each intrinsic to its definition, which the reference machine runs.
func TestCoreAgreesWithTerm(t *testing.T) {
	ended, erased := 0, 0
	for seed := *firstTerm; seed < *firstTerm+*termCount; seed++ {
		m := &termMaker{Rand: rand.New(rand.NewPCG(uint64(seed), 0)), shapes: termShapes, stale: 1}
		scope := map[string][]string{
			"int": {"i"}, "list": {"nil"}, "fun": {"neg"}, "cont": {"κ0"}, "addr": {"a", "a", "b", "b", "c"}, "mem": {"m"}, "array": {"v"},
		}
		text := `let i = read (); a = newAddr "a"; b = newAddr (); c = newAddr "c"; (v, m0) = anew i 7 μ0; m = mset a 1 (mset b 2 m0) in `
		if depth := 2 + seed%5; seed%2 == 0 {
			text += m.term("any", depth, scope)
		} else {
			text += "let m = " + m.term("mem", depth, scope) + " in (mget a m, (mget b m, (mhas c m, aget v 1 m)))"
		}
		normal := coreOf(t, text)
		if agreeWith(t, text, normal) {
			ended++
		}
		if !strings.Contains(core.Print(normal), "newCell") {
			erased++
		}
	}
	assert.Greater(t, ended, *termCount*9/10)
	assert.Greater(t, erased, *termCount/2)
	assert.Less(t, erased, *termCount)
}
