package sem

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/grammar"
	"lsem/grammar/source"
	"lsem/lterm"
	"lsem/prelude"
	"lsem/sem/internal/typing"
)

func readText(t testing.TB, path string) string {
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(data)
}

func typedSemantics(t testing.TB) []string {
	paths, err := filepath.Glob("testdata/domains/*.sem")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	return paths
}

func TestRightFilesFitTheirDomains(t *testing.T) {
	for _, path := range typedSemantics(t) {
		assert.Empty(t, warnings(t, readText(t, path)), path)
	}
}

func TestRightFilesRun(t *testing.T) {
	const program = "Var x; FunRec f(n) = (IF (< n 2) 1 (* n (f (- n 1)))); Begin x := 3; While (< x 6) Do Begin Print((f x)) x := (+ x 1); End End"
	for name, want := range map[string]string{"schmidt": "6\n24\n120\n", "monad": "6\n24\n120\n", "gordon": "(6 24 120 \"stop\")\n"} {
		s, err := parseSemantics(strings.Replace(readText(t, "testdata/domains/"+name+".sem"), "input (read ())", "input 0", 1))
		require.NoError(t, err)
		parsed, err := s.ParseProgram(&source.File{Text: program}, grammar.Options{})
		require.NoError(t, err)
		term, err := Denote(s, parsed.Root, Options{Memory: true})
		require.NoError(t, err)
		out, err := run(term)
		assert.NoError(t, err)
		assert.Equal(t, want, out, name)
	}
}

// A line of NAME.slips is "right ⟹ wrong", for a text that NAME.sem has once. The slip is on the line
// where that text starts, or else "⇑2" says that it is two lines above.
func TestEachSlipIsReportedOnItsOwnLine(t *testing.T) {
	planted := 0
	for _, path := range typedSemantics(t) {
		text := readText(t, path)
		for line := range strings.Lines(readText(t, strings.TrimSuffix(path, "sem")+"slips")) {
			right, wrong, _ := strings.Cut(strings.ReplaceAll(strings.TrimSuffix(line, "\n"), `\n`, "\n"), " ⟹")
			wrong, above, _ := strings.Cut(strings.TrimPrefix(wrong, " "), "⇑")
			up, _ := strconv.Atoi(above)
			require.Equal(t, 1, strings.Count(text, right), "%s: %s", path, line)
			s, err := parseSemantics(strings.Replace(text, right, wrong, 1))
			require.NoError(t, err, line)
			var lines []int
			for _, w := range s.Mismatches() {
				lines = append(lines, w.Pos.Line())
			}
			want := 1 + strings.Count(text[:strings.Index(text, right)], "\n") - up
			assert.Equal(t, []int{want}, lines, "%s: %s%s", path, line, s.Mismatches().Render(false))
			planted++
		}
	}
	assert.Greater(t, planted, 100)
}

func TestMismatchesAreInTheFilesWords(t *testing.T) {
	for _, text := range semanticsIn(t, "testdata/mismatches.txt") {
		clauses, want, _ := strings.Cut(text, "\n-- ")
		assert.Equal(t, strings.TrimSpace(strings.ReplaceAll(want, "\n-- ", "\n")), warnings(t, clauses), clauses)
	}
}

func TestSumsAreTaggedPairs(t *testing.T) {
	const sums = `notation infix
domain Small = Int + {none}
domain Large = {none, all} + Int + String
`
	for term, want := range map[string]string{
		`valOf (inInt 3)`: "3",
		`[isInt (inInt 3), isInt (inString "a"), isInt none]`:             "(true false false)",
		`[isString (inString 1), none = none, none = all]`:                "(true true false)",
		`case all of none → 0 | inInt n → n | all → 2 | inString _ → 3`:   "2",
		`[isData (inInt 1), isInt (inData 1), isProc none, isAddr all]`:   "(false false false false)",
		`case inInt 7 of inString s → length s | inInt n → n | other → 0`: "7",
	} {
		assertPrints(t, want+"\n", denote(t, sums+"E⟦(TRY)⟧ σ μ = "+term, "Print((TRY))"))
	}
	// A new Val takes in the values of the prelude's.
	assertPrints(t, "5\nx = 5\n", denote(t, "domain Val = Thunk + Proc + Fun + Addr + Data\ndomain Thunk = Mem → Data", "Var x; Begin x := 5; Print(x) End"))
}

func TestBadDeclarationsAreRefused(t *testing.T) {
	for clause, want := range map[string]string{
		"domain":                                  "2:7: error: expected the name of a domain",
		"domain A":                                "2:9: error: expected `=`",
		"domain A =\ndomain B = Int":              "2:11: error: expected a domain, found the end of the line",
		"domain A = Int + Int list":               "2:18: error: a summand must be one name",
		"domain A = Int × Int + Bool":             "2:12: error: a summand must be one name",
		"domain A = Int → (Int + Bool)":           "2:23: error: expected `)`, found `+`",
		"domain A = Int + Int":                    "2:18: error: `Int` is in this sum twice",
		"domain A = {a, }":                        "2:16: error: expected the name of a constant",
		"domain A = {here}":                       "2:13: error: `here` cannot be a constant",
		"domain A = Int*":                         "2:16: error: expected a domain",
		"domain A = (Int, Int)":                   "2:16: error: expected `)`",
		"domain A a a = Int":                      "2:12: error: a second parameter",
		"domain A = Int\ndomain A = Bool":         "3:8: error: a second declaration",
		"domain A = " + strings.Repeat("(", 9999): "deeper than the limit",
	} {
		_, err := parseSemantics("extends src\n" + clause)
		assert.ErrorContains(t, err, want)
	}
}

func TestCopiesOfTheShippedLanguagesFitTheirDomains(t *testing.T) {
	for _, name := range Shipped() {
		text := ShippedText(name)
		if !strings.Contains(text, "\ndomain ") {
			text += "\ndomain Funs = Env\ndomain Routines = Env\ndomain Tree = Any\ndomain Result = Any × Mem\n"
		}
		assert.Empty(t, warnings(t, text), name)
	}
}

func TestNoSignatureIsNeededToFit(t *testing.T) {
	signature := regexp.MustCompile(`(?m)^[^\s-][^=\n]* : [^=\n]*\n( .*\n)*`)
	dropped := 0
	for _, name := range []string{"aps", "simple", "lox", "tiger"} {
		text := ShippedText(name)
		if s, err := parseSemantics(signature.ReplaceAllString(text, "")); err == nil {
			assert.Empty(t, s.Mismatches().Render(false), name)
		}
		for _, at := range signature.FindAllStringIndex(text, -1) {
			if s, err := parseSemantics(text[:at[0]] + text[at[1]:]); err == nil {
				dropped++
				assert.Empty(t, s.Mismatches().Render(false), "%s without %s", name, text[at[0]:at[1]])
			}
		}
	}
	assert.Greater(t, dropped, 30)
}

func TestAParameterMayBePolymorphic(t *testing.T) {
	const header = "extends src\nnotation infix\ndomain N = Int\nuse : N × String\n"
	for _, clauses := range []string{
		`use = both id` + "\n" + `both f = (f 1, f "a")`,
		`use = both id 1 "a"` + "\n" + `both f x y = (f x, f y)`,
		`use = both (id, 1)` + "\n" + `both (f, x) = (f x, f "a")`,
		`use = both (id, 1)` + "\n" + `both p = (fst p 1, fst p "a")`,
		`use = both id` + "\n" + `both f = let g = f in (g 1, g "a")`,
		`use = both id where both f = (f 1, f "a")`,
		`use = (λf. (f 1, f "a")) id`,
		`use = let (f, x) = (id, 1) in (f x, f "a")`,
	} {
		assert.Empty(t, warnings(t, header+clauses), clauses)
	}
	for clauses, want := range map[string]string{
		`both f = (f 1, f "a", length 2)`:                    "`length` takes String here, but `2` is",
		"both : (N → N) → N × N\n" + `both f = (f 1, f "a")`: "`f` takes N here",
	} {
		assert.Contains(t, warnings(t, header+"use = (1, \"a\")\n"+clauses), want)
	}
}

func TestTheManualHasTheDomainOfEveryStandardName(t *testing.T) {
	listed := map[string]string{}
	_, table, _ := strings.Cut(readText(t, "../docs/domains.md"), "| Name | Domain |")
	for _, row := range regexp.MustCompile("(?m)^\\| `(.*)` \\| `(.*)` \\|$").FindAllStringSubmatch(table, -1) {
		for name := range strings.SplitSeq(row[1], "`, `") {
			listed[name] = row[2]
		}
	}
	assert.Equal(t, typing.StandardSignatures(), listed)

	var names []string
	for prim := lterm.Add; prim <= lterm.Complain; prim++ {
		names = append(names, prim.String())
	}
	for _, def := range prelude.All() {
		names = append(names, def.Name)
	}
	assert.ElementsMatch(t, names, slices.Collect(maps.Keys(listed)))
}

func TestDomainAt(t *testing.T) {
	text := readText(t, "testdata/domains/monad.sem")
	s, err := parseSemantics(text)
	require.NoError(t, err)
	for place, want := range map[string]string{"m′) = c m": "Mem", "vs)))": "Value list", "E⟦E₂⟧ r) (λv₂": "Scope → M Value", "domain M": ""} {
		assert.Equal(t, want, s.domainAt(source.Pos{File: s.files[0].File, Offset: strings.LastIndex(text, place)}), place)
	}
}

func TestEndlessDomainsAreGivenUp(t *testing.T) {
	text := "extends src\ndomain G a = G (a × a) → G (a list)\ndomain H a = H (a × a) → H (a list)\nsame : G Int → H Int\nsame g = g\n" +
		"domain A0 = Int\ndomain B0 = Int\nf0 x = (x, x)\n"
	for i := range 40 {
		text += fmt.Sprintf("domain A%d = A%d × A%[2]d\ndomain B%[1]d = B%[2]d × B%[2]d\nf%[1]d x = f%[2]d (f%[2]d x)\n", i+1, i)
	}
	s, err := parseSemantics(text + "huge : A40 → B40\nhuge a = a\nE⟦(BIG E)⟧ σ μ = f40 (E⟦E⟧ σ μ)")
	require.NoError(t, err)
	assert.Empty(t, s.Mismatches())
}

// Each word of a file is dropped or replaced in turn, at a stride.
func TestAnyDamagedFileCanBeTyped(t *testing.T) {
	loaded, warned := 0, 0
	for _, path := range typedSemantics(t) {
		words := strings.Split(readText(t, path), " ")
		for i := 0; i < len(words); i += 61 {
			for _, other := range []string{"", "[]", "(λf. f f)"} {
				if s, err := parseSemantics(strings.Join(slices.Replace(slices.Clone(words), i, i+1, other), " ")); err == nil {
					loaded, warned = loaded+1, warned+min(1, len(s.Mismatches()))
				}
			}
		}
	}
	assert.Greater(t, warned, loaded/3)
}

func BenchmarkWarnings(b *testing.B) {
	for _, name := range Shipped() {
		if text := ShippedText(name); strings.Contains(text, "\ndomain ") {
			s, err := parseSemantics(text)
			require.NoError(b, err)
			b.Run(name, func(b *testing.B) {
				for b.Loop() {
					s.Warnings()
				}
			})
		}
	}
}
