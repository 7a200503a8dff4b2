package tests

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/internal/pipeline/driver"
	"lsem/internal/testkit"
)

// hostile holds what is special to a terminal, to the assemblers, to TeX and to terms. It may stand in a string.
const hostile = "\x1b[2J\x1b]0;t\a\v\x7f\u009b\u0085\u2028\u202e\u2066\u200f\t# \\\\input{x} }$%&^^5c~_ \\\" ⟧ -- é😀"

const hostileName = "a\nmain: \"\r" + hostile

var actsOnTerminals = regexp.MustCompile(`[\x00-\x08\x0b-\x1f\x7f-\x9f\x{200e}\x{200f}\x{2028}-\x{202e}\x{2066}-\x{2069}]`)

// Each prints 1, and then fails.
var hostilePrograms = []program{
	{name: hostileName + ".src", text: `Var é'_; Begin é'_ := /*` + hostile + `*/ "` + hostile + `\n"; Print(1); Print((+ 1 é'_)); End`},
	{name: hostileName + ".p", text: "program var é'_ : integer; begin writeln(1); é'_ := 1 (*" + hostile + "\n*) / é'_ end."},
	{name: hostileName + ".imp", text: "print(49); print(10); é'_ := 1 /*" + hostile + "*/ / 0;"},
	{name: hostileName + ".lam", text: `let _ = write "1\n" in error "` + hostile + `\n\u{0}\u{d}` + strings.Repeat("é\\u{1b}", 80) + `" -- ` + hostile},
}

func TestHostileTextStaysText(t *testing.T) {
	for _, p := range hostilePrograms {
		t.Run(driver.LanguageOf(p.name), func(t *testing.T) {
			for _, request := range []driver.Request{
				{}, {Actions: []string{"print-tree"}}, {Actions: []string{"derive"}}, {Actions: []string{"print-term"}},
				{Actions: []string{"print-core"}}, {Actions: []string{"trace"}}, {Actions: []string{"trace"}, Transitions: true},
				{Actions: []string{"mips"}}, {Actions: []string{"run-mips"}},
			} {
				var shown strings.Builder
				request.Name, request.Source = p.name, strings.NewReader(p.text)
				driver.Run(t.Context(), request, driver.Streams{Out: &shown, Err: &shown})
				assert.Empty(t, actsOnTerminals.FindAllString(shown.String(), 3), request.Actions)
				assert.NotContains(t, shown.String(), "\nmain: \"", request.Actions)
			}
			assert.Regexp(t, `^[\t\n -~]+$`, p.printed(t, "mips"))
			want := p.everything(t, "eval")
			require.True(t, strings.HasPrefix(want, "1\na␊main: \"␍␛[2J"), want)
			want = strings.Join(strings.SplitAfter(want, "\n")[:2], "")
			assert.Equal(t, want, p.everything(t, "run-mips"))
			assert.Equal(t, "1\n", p.savedTerm(t).output)
			ran := testkit.SPIM(t, p.printed(t, "mips"), "")
			assert.Equal(t, want, ran.Stdout+ran.Stderr)
		})
	}
}

// everything gives the results of an action, and its messages among them.
func (p program) everything(t *testing.T, action string) string {
	var shown strings.Builder
	request := driver.Request{Name: p.name, Source: strings.NewReader(p.text), Args: p.args, Actions: []string{action}}
	driver.Run(t.Context(), request, driver.Streams{Out: &shown, Err: &shown})
	return shown.String()
}

func TestHostileTextStaysOutOfTeX(t *testing.T) {
	documents := []string{hostilePrograms[0].request(t, driver.Request{Actions: []string{"derive"}, LaTeX: true}).output}
	var equations strings.Builder
	driver.Run(t.Context(), driver.Request{
		Actions: []string{"equations"}, LaTeX: true, Semantics: hostileName + ".sem",
		ReadFile: func(string) ([]byte, error) {
			return []byte("extends src -- " + hostile + "\n-- " + hostile + "\nS⟦Say $#~^ E⟧ κ σ μ = error \"" + hostile + "\" -- " + hostile), nil
		},
	}, driver.Streams{Out: &equations})
	for _, document := range append(documents, equations.String()) {
		assert.Contains(t, document, `\ascii{92}input\ascii{123}x\ascii{125}`)
		assert.NotRegexp(t, `[^\n -~]|\\input|\^\^`, document)
	}
}
