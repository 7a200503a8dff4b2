package reducer_test

import (
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/internal/run/core"
)

// A style is a way to write a store. Its terms may use the definitions below.
type style struct {
	empty    string
	get, set string // on a key k and a store s, and a datum d
	keys     []string
}

const styleDefinitions = `update = λs k d. λy. if = y k then d else s y
lookup = !f. λk l. if = l nil then 0 else if = (fst (fst l)) k then snd (fst l) else f k (snd l)
strict l k = case l of [] → errorWith "no" k | (j, d) :: rest → if <> k j then strict rest k else d
replace = !r. λk d l. if = l nil then ((k, d), nil) else if = (fst (fst l)) k then ((k, d), snd l) else (fst l, r k d (snd l))
unit = λa m. (("ok", a), m)
throw = λa m. (("error", a), m)
then' = λc f m. let (r, n) = c m in if = (fst r) "ok" then f (snd r) n else (r, n)
catch = λc f m. let (r, n) = c m in if = (fst r) "ok" then (r, n) else f (snd r) n
`

var (
	names     = []string{`"a"`, `"b"`, `"c"`}
	numbers   = []string{"0", "1", "(% <int> 3)", "(* (% <int> 5) 100)"}
	addresses = []string{"a", "b", "{addr}", "{addr}", "(if <bool> then a else {addr})"}
	mixture   = []string{`"a"`, "a", "1", "<int>", `(concat "a" (toText (% <int> 2)))`, "(i, {addr})", "neg"}
)

var styles = []style{
	{"μ0", "(mget k s)", "(mset k d s)", addresses},
	{"μ0", "(if mhas k s then mget k s else 9)", "(mset k d s)", mixture},
	{"(λ_. 0)", "(s k)", "s[k ↦ d]", names},
	{"(λy. errorWith \"unbound\" y)", "(s k)", "(update s k d)", names},
	{"(λ_. i)", "(s k)", "(update s k d)", numbers},
	{"(λ_. 0)", "(s k)", "s[k ↦ d]", addresses},
	{"isInteger", "(s k)", "s[k ↦ d]", mixture},
	{"(λ_. 0, 4)", "(+ (fst s k) (snd s))", "(λy. if = y k then d else fst s y, + (snd s) 1)", numbers},
	{"nil", "(eget k s)", "(eset k d s)", names},
	{"nil", "(lookup k s)", "(replace k d s)", numbers},
	{"nil", "(strict s k)", "(replace k d s)", names},
	{"nil", "(lookup k s)", "((k, d), s)", addresses},
	{"nil", "(lookup k s)", "((k, d), s)", mixture},
}

// controlShapes add to termShapes the ways in which equations pass a store around.
var controlShapes = map[string][]string{
	"int": {"(get <key> {mem})", "(get <key> {mem})", "(get <key> {mem})", "(get <key> {mem})", "(get <key> <mem>)", "(<curried> <int> <int>)", "(let fun# = <curried> <int> in <int>)"},
	"any": {"(if = <int> 77 then {mem} else 1)"},
	"mem": {
		"(set <key> <int> {mem})", "(set <key> <int> {mem})", "(let addr# = newAddr \"n\"; mem# = set <key> 5 {mem} in <mem>)",
		"(snd (<action> {mem}))", "(snd (<action> {mem}))", "(<later> <int> {mem})",
		"(let (tag, v) = <outcome> in if = tag 0 then v else if = tag 1 then (let (int#, mem#) = v in <mem>) else errorWith \"thrown\" v)",
		"(fix (λw mem#. if < (read ()) 4 then w <mem> else {mem}) {mem})",
		"((!each. λl. if = (snd l) nil then fst l else each (snd l)) (if <bool> then (<mem>, nil) else ({mem}, ({mem}, nil))))",
		"((!p. λn k mem#. if = n 0 then k <mem> else p (- n 1) (λmem#. k <mem>) <mem>) 2 <cont> {mem})",
	},
	"outcome": {"(0, {mem})", "(0, <mem>)", "(1, <both>)", "(if < <int> 900 then <outcome> else (2, <list>))", "((!p. λn mem#. if = n 0 then <outcome> else p (- n 1) <mem>) 2 {mem})"},
	"action": {
		"(unit i)", "(λmem#. unit <int> <mem>)", "(throw i)", "(then' <action> (λint#. <action>))", "(then' <action> (λint#. <action>))",
		"(catch <action> (λint#. <action>))", "(!w. then' (λm. unit (read ()) m) (λn. if < n 4 then then' <action> (λ_. w) else <action>))",
		"((!p. λn. if = n 0 then <action> else then' (p (- n 1)) (λint#. <action>)) 2)",
	},
	"curried": {"(+)", "(λint# int#. <int>)", "(λint#. let _ = write <int> in <fun>)", "(λint#. <fun>)", "(fst (<curried>, 1))"},
	"later":   {"(λ_ m. m)", "(λint# mem#. <mem>)", "(λint#. <cont>)", "(λint#. let _ = write {int} in <cont>)"},
}

func (s style) shapes() map[string][]string {
	shapes := maps.Clone(controlShapes)
	for sort, plain := range termShapes {
		plain = slices.DeleteFunc(slices.Clone(plain), func(shape string) bool {
			return strings.Contains(shape, "{addr} ") || strings.Contains(shape, "{array}") || strings.Contains(shape, "mnew")
		})
		shapes[sort] = append(plain, shapes[sort]...)
	}
	shapes["key"], shapes["mem"][1] = s.keys, "(set <key> <int> {mem})"
	return shapes
}

// TestCoreAgreesWithTermInEveryStyle is the guard of the finite maps, of uncurrying and of the flow analysis.
func TestCoreAgreesWithTermInEveryStyle(t *testing.T) {
	ended := 0
	remarks := map[string]int{}
	for seed := *firstTerm; seed < *firstTerm+*termCount; seed++ {
		s := styles[seed%len(styles)]
		m := &termMaker{Rand: rand.New(rand.NewPCG(uint64(seed), 1)), shapes: s.shapes(), stale: seed % 3 * 15}
		scope := map[string][]string{"int": {"i"}, "list": {"nil"}, "fun": {"neg"}, "cont": {"κ0"}, "addr": {"a", "b"}, "mem": {"m"}}
		first, second := m.term("key", 0, scope), s.keys[1]
		text := styleDefinitions + "get = λk s. " + s.get + "\nset = λk d s. " + s.set + "\n" +
			`let i = read (); a = newAddr "a"; b = newAddr (); m = set ` + s.keys[0] + " 1 (set " + second + " 2 " + s.empty + "); n = " +
			m.term("mem", 2+seed%4, scope)
		scope["mem"] = append(scope["mem"], "n")
		text += "; o = " + m.term("mem", 3, scope) + " in (get " + first + " o, get " + second + " o)"
		normal := coreOf(t, text)
		if agreeWith(t, text, normal) {
			ended++
		}
		for _, r := range normal.Remarks {
			for _, word := range []string{"persistent", "as it is written", "closures"} {
				if strings.Contains(r.Text, word) {
					remarks[word]++
				}
			}
		}
	}
	t.Log(ended, "ended; remarks:", remarks)
	assert.Greater(t, ended, *termCount*9/10)
	assert.Len(t, remarks, 3, "the terms should reach every representation")
	assert.Less(t, remarks["persistent"]+remarks["as it is written"], *termCount*2/3)
}

// Each of these loops is over integers alone, however its store and its control are written.
func TestLoopsKeepNothingOfTheirStyle(t *testing.T) {
	for name, text := range map[string]string{
		"state as a function": `fix (λw s. if < (s "i") 9 then w s["i" ↦ + (s "i") 1] else s) (λ_. 0)["i" ↦ read ()] "i"`,
		"store with a counter": `let put = λl d s. (λy. if = y l then d else fst s y, snd s) in
			fst ((!w. λs. if < (fst s 0) 9 then w (put 0 (+ (fst s 0) 1) s) else s) (put 0 (read ()) (λ_. 0, 1))) 0`,
		"list that is replaced": `strict ((!w. λl. if < (lookup 1 l) 9 then w (replace 1 (+ (lookup 1 l) 1) l) else l) (replace 1 (read ()) nil)) 1`,
		"list that grows":       `eget "i" ((!w. λl. if < (eget "i" l) 9 then w (eset "i" (+ (eget "i" l) 1) l) else l) (eset "i" (read ()) nil))`,
		"old memory before it": `let a = newAddr "a"; m = mset a (read ()) μ0; n = if = (mget a (mset a (read ()) m)) 1 then m else mset a 2 m in
			mget a ((!w. λm. if < (mget a m) 9 then w (mset a (+ (mget a m) 1) m) else m) n)`,
		"monad with an environment": `let a = newAddr "a"; get = λσ m. unit (mget (eget "x" σ) m) m;
				declare = λm. if < (read ()) 0 then throw 0 m else unit (eset "x" a nil) (mset a 0 m);
				count = λσ. !w. then' (get σ) (λi. if < i 9 then λm. w (mset a (+ i 1) m) else unit i) in
			snd (fst (then' declare count μ0))`,
	} {
		t.Run(name, func(t *testing.T) {
			normal := coreOf(t, styleDefinitions+text)
			assert.True(t, agreeWith(t, styleDefinitions+text, normal))
			printed := core.Print(normal)
			assert.Contains(t, printed, "goto loop")
			assert.NotRegexp(t, `closure |apply\(|pair\(|load\(|store\(`, printed)
		})
	}
}

func TestADatumThatWasJustStoredIsNotLookedUp(t *testing.T) {
	const memory = `let a = newAddr "a"; b = newAddr "b"; m = mset b 2 (mset a 1 μ0); `
	assert.NotContains(t, core.Print(coreOf(t, memory+`n = mset a 3 m in + (mget a m) (+ (mget a n) (mget b n))`)), "--", "the old memory leaves no remark")
	// Only the run knows whether c is a.
	assert.True(t, agree(t, memory+`c = if < (read ()) 4 then a else b; n = mset c 3 m in (mget a n, mget b n, mget a m)`))
}

func TestASearchThroughScopesIsSpecialisedToItsName(t *testing.T) {
	text := styleDefinitions + `has = !f. λk l. if = l nil then false else if = (fst (fst l)) k then true else f k (snd l)
value = !f. λk s. if has k (fst s) then lookup k (fst s) else f k (snd s)
change = !f. λk d s. if has k (fst s) then (replace k d (fst s), snd s) else (fst s, f k d (snd s))
value "sum" ((!w. λs. if < (value "i" s) 9 then w (change "i" (+ (value "i" s) 1) (change "sum" (+ (value "sum" s) (value "i" s)) s)) else s)
  [ [("sum", 0)], [("i", read ())] ])`
	normal := coreOf(t, text)
	assert.True(t, agreeWith(t, text, normal))
	assert.NotContains(t, core.Print(normal), "hash")
}

func TestRemarksSayWhatStaysAndWhere(t *testing.T) {
	const loop = `let a = newAddr "a"; m = (!w. λi m. if = i 0 then m else w (- i 1) (mset a i m)) (read ()) μ0 in` + "\n"
	for remark, text := range map[string]string{
		"the memory stays as it is written, since it may be printed": loop + `write m`,
		"the memory is a persistent map":                             loop + `(mget a (mset a 0 m), mget a m)`,
		"closures stay":                                              "let n = read (); f = if = n 3 then (λx. + x n) else neg in\nf 1",
	} {
		remarks := coreOf(t, text).Remarks
		require.NotEmpty(t, remarks, text)
		assert.Contains(t, remarks[0].Text, remark)
		assert.Equal(t, 2, remarks[0].Site.Pos.Line(), remark)
	}
}

// The result of each call is known, and must still be left to the callee.
func TestContinuationsAreCalledInTailPosition(t *testing.T) {
	const text = `(!f. λn k. if < n 2 then k n else f (- n 1) (λa. f (- n 2) (λb. k (+ a b)))) (read ()) write`
	assert.NotRegexp(t, `(?m)^\s*(\S+ = )?apply\(`, core.Print(coreOf(t, text)))
}

// Here inference cannot tell the cells that are versions from those that are keys, which may be unassigned.
func TestVersionsThatPassThroughClosures(t *testing.T) {
	assert.True(t, agree(t, styleDefinitions+`set = λk d s. ((k, d), s)
let i = read (); a = newAddr "a"; m = set "a" 1 (set a 2 nil);
  n = (!p. λn k s. if = n 0 then k (set a 0 s)
        else p (- n 1) (λs. k (let _ = set a 1 s in set "a" 1 m)) (fix (λw s. if < (read ()) 4 then w (if < i 4 then set a 0 m else s) else s) s)) 2 κ0 m;
  o = snd (then' (if < i 4 then λ_. unit 1 m else unit i) (λ_. if < (read ()) 4 then λ_. unit 1 m else λs. unit 0 (set a 1 s)) n)
in (lookup "a" o, lookup a o)`))
}
