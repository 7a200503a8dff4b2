package grammar_test

import (
	"math/rand/v2"
	"os"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/grammar"
	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/app/generate"
	"lsem/internal/syntax"
)

// declare opens a language and gives it the clauses of a text. A program of a new language is of the last sort.
func declare(name, text string) (*grammar.Language, error) {
	clauses, err := syntax.ReadAll(&source.File{Name: name + ".sem", Text: text})
	if err != nil {
		return nil, err
	}
	language := grammar.Open(name)
	if err := language.Declare(clauses); err != nil {
		return nil, err
	}
	if all := language.Syntax(); all.Program == nil {
		all.Program = all.Sorts[len(all.Sorts)-1]
	}
	return language, nil
}

func mustDeclare(t *testing.T, name, text string) *grammar.Language {
	t.Helper()
	language, err := declare(name, text)
	require.NoError(t, err)
	return language
}

// eachDeclared gives each grammar of the archive, with the files that follow it.
func eachDeclared(t *testing.T, test func(t *testing.T, language *grammar.Language, files []txtar.File)) {
	archive, err := txtar.ParseFile("testdata/declared.txtar")
	require.NoError(t, err)
	for files := archive.Files; len(files) > 0; {
		end := 1
		for end < len(files) && path.Ext(files[end].Name) != ".sem" {
			end++
		}
		name := strings.TrimSuffix(files[0].Name, ".sem")
		t.Run(name, func(t *testing.T) { test(t, mustDeclare(t, name, string(files[0].Data)), files[1:end]) })
		files = files[end:]
	}
}

func TestDeclaredFormatsAndMistakes(t *testing.T) {
	eachDeclared(t, func(t *testing.T, language *grammar.Language, files []txtar.File) {
		for i := 0; i < len(files); i += 2 {
			parsed, err := grammar.Parse(&source.File{Name: files[i].Name, Text: string(files[i].Data)}, language, grammar.Options{})
			var refusal source.Diagnostics
			if files[i+1].Name == "message" {
				require.ErrorAs(t, err, &refusal, files[i].Name)
				assert.Equal(t, string(files[i+1].Data), refusal.Render(false))
				continue
			}
			require.NoError(t, err)
			assert.Equal(t, string(files[i+1].Data), grammar.Format(parsed))
			requireFaithfulFormat(t, language, parsed)
		}
	})
}

// randomPhrase spells a phrase with parentheses here and there, and without regard to precedence.
func randomPhrase(g *syntax.Grammar, random *rand.Rand, sort *tree.Sort, depth int) string {
	var words []string
	switch {
	case sort.Class == tree.Name:
		return "v"
	case sort.Class != tree.Phrase:
		return "1"
	case sort.Element != nil:
		for range 1 + random.IntN(max(depth, 1)) {
			words = append(words, randomPhrase(g, random, sort.Element, depth-1))
		}
		return strings.Join(words, " "+g.Separator(sort)+" ")
	}
	var forms []*tree.Form
	for _, level := range g.Levels(sort) {
		forms = append(forms, level.Forms...)
	}
	form := forms[0]
	if depth > 0 {
		form = forms[random.IntN(len(forms))]
	}
	for _, item := range form.Items {
		if item.Hole != nil {
			item.Word = randomPhrase(g, random, item.Hole, depth-1)
		}
		words = append(words, item.Word)
	}
	if g.Grouping(sort) != nil && random.IntN(2) == 0 {
		return "( " + strings.Join(words, " ") + " )"
	}
	return strings.Join(words, " ")
}

func TestDeclaredFormatHasTheFewestParentheses(t *testing.T) {
	eachDeclared(t, func(t *testing.T, language *grammar.Language, _ []txtar.File) {
		g, read := language.Grammar(), 0
		for seed := range uint64(120) {
			if g.Dialect() != "" {
				return
			}
			text := randomPhrase(g, rand.New(rand.NewPCG(seed, 0)), g.Syntax.Program, 4)
			parsed, err := grammar.Parse(&source.File{Text: text}, language, grammar.Options{})
			if err != nil {
				continue
			}
			read++
			requireFaithfulFormat(t, language, parsed)
			requireFaithfulFormat(t, language, mustParse(t, language, withComments(text, []string{" # %d\n", " /* %d */ "}, seed)))

			formatted := grammar.Format(parsed)
			_, groups, err := g.Groups(&source.File{Text: formatted}, g.Syntax.Program)
			require.NoError(t, err)
			for _, n := range groups {
				before, after := strings.TrimRight(formatted[:n.Start], " \n"), strings.TrimLeft(formatted[n.End:], " \n")
				fewer := strings.TrimSuffix(before, "(") + " " + formatted[n.Start:n.End] + " " + strings.TrimPrefix(after, ")")
				if again, err := grammar.Parse(&source.File{Text: fewer}, language, grammar.Options{}); err == nil {
					require.NotEqual(t, grammar.Outline(parsed.Root), grammar.Outline(again.Root), "%s\nneeds no more than\n%s", formatted, fewer)
				}
			}
		}
		assert.Greater(t, read, 30)
	})
}

// .src has two readers: participle's structs, and its forms once a clause has extended it.
func TestExtensionKeepsEveryProgram(t *testing.T) {
	for _, language := range grammar.Languages() {
		extended := mustDeclare(t, language.Name, "Unused ::= never")
		for seed := range uint64(8) {
			text := generate.For(language.Name)(seed).Text
			want, got := mustParse(t, language, text), mustParse(t, extended, text)
			wanted := facts(want.Root)
			for i, f := range facts(got.Root) {
				if f != wanted[i] {
					require.Equal(t, wanted[i], f, "in a node of the form %q, at %.40q", f.form, text[f.at:])
				}
			}
			require.Equal(t, grammar.Format(want), grammar.Format(got))
		}
	}
}

type fact struct {
	form          *tree.Form
	text, meaning string
	literal       tree.Literal
	shown         bool
	at, end       int
}

func facts(root *tree.Node) (all []fact) {
	walk(root, func(n *tree.Node) {
		if n.Form.Sort.Element == nil {
			all = append(all, fact{n.Form, n.Text, n.Meaning, n.Literal, n.Shown, n.Pos.Offset, n.End})
		}
	})
	return all
}

func TestLargeSrcIsReadAlike(t *testing.T) {
	src, padding := grammar.Named("src"), strings.Repeat(" ", 40_000)
	text := generate.For("src")(1).Text
	assert.True(t, slices.Equal(facts(mustParse(t, src, text).Root), facts(mustParse(t, src, text+padding).Root)))
	_, err := parseSrc("x := (End"+padding, grammar.Options{})
	assert.EqualError(t, err, "test.src:1:7: error: expected an operator or a function's name, found `End`")
}

func TestEntryOfExtendedSrc(t *testing.T) {
	const text = "Var a, b; a := 1; (add a 1); print(a) b"
	parts := func(language *grammar.Language) (all [][]fact) {
		parsed, err := grammar.Parse(&source.File{Text: text}, language, grammar.Options{Entry: true})
		require.NoError(t, err)
		for _, part := range parsed.Root.Parts {
			all = append(all, facts(part))
		}
		return all
	}
	assert.Equal(t, parts(grammar.Named("src")), parts(mustDeclare(t, "src", "Unused ::= never")))
}

func TestPatternsOfTheFirstLanguages(t *testing.T) {
	for _, c := range [][4]string{
		{"src", "E", "(+ E1 E2 0)", "(+ (+ E1 E2) 0)"}, {"src", "S", `if E "p"(Es)`, "If E p(Es); Else Begin End"},
		{"src", "D", "Var x", "Var x;"}, {"src", "E", "(&& E true)", "(AND E true)"}, {"src", "Ds", "Var x1, x2; Ds", "Var x1; Var x2;"},
		{"imp", "I", "IF (E1 < E2 + 1) { putchar(E); }", "if (E1 < E2 + 1) { print(E); } else {}"}, {"imp", "E", "E op 0", "E op 0"},
		{"pascal", "S", "begin S; write(E * (1 + x)) end;", "begin S; write(E * (1 + x)) end"},
		{"while", "C", "X1, X2 := (hd E), not X1", "X1, X2 := (hd E), not X1"}, {"let", "E", "let x = E1 in E2", "let x := E1 in E2"},
	} {
		g := grammar.Named(c[0]).Grammar()
		n, err := g.Pattern(syntax.Pattern{At: source.Pos{File: &source.File{Text: c[2]}}, Text: c[2]}, g.SortOf(c[1]))
		require.NoError(t, err, c[2])
		assert.Equal(t, c[3], grammar.Line(n))
	}
}

func TestCopyOfIMP(t *testing.T) {
	shipped, err := os.ReadFile("../sem/imp.sem")
	require.NoError(t, err)
	same := mustDeclare(t, "imp", string(shipped))
	assert.Equal(t, grammar.Named("imp").Syntax().Forms, same.Syntax().Forms)

	changed := mustDeclare(t, "imp", strings.Replace(string(shipped), "return E; |", "skip; |", 1))
	assert.Equal(t, "var return; skip; return := 1;", grammar.Line(mustParse(t, changed, "skip; return = 1;").Root))

	_, err = declare("imp", strings.Replace(string(shipped), "var x;", "var x, x;", 1))
	assert.ErrorContains(t, err, "the syntax of imp needs `D ::= var x ;`")
}
