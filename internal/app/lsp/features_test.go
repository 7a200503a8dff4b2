package lsp

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.lsp.dev/protocol"
)

func TestPositionsCountUTF16(t *testing.T) {
	const text = "λ😀x\n⟦y⟧"
	for offset, p := range map[int]protocol.Position{2: {Character: 1}, 6: {Character: 3}, 8: {Line: 1}, 11: {Line: 1, Character: 1}} {
		assert.Equal(t, p, positionOf(text, offset))
		assert.Equal(t, offset, offsetOf(text, p))
	}
	assert.Equal(t, 7, offsetOf(text, protocol.Position{Character: 99}))
	assert.Equal(t, len(text), offsetOf(text, protocol.Position{Line: 9}))
}

func TestAPhraseLeadsToItsEquation(t *testing.T) {
	for _, cache := range []string{"XDG_CACHE_HOME", "HOME", "LocalAppData"} {
		t.Setenv(cache, t.TempDir())
	}
	e := start(t, Options{})
	e.save("lang.sem", sums)
	e.write("a.sums", "1 + (twice abc) # note")
	assert.Equal(t, "```\nV⟦x⟧ ρ = ρ x\n```\n`lang.sem`, line 12", e.hover("a.sums", "a‸bc"))
	assert.Empty(t, e.hover("a.sums", "note"))
	assert.Equal(t, []string{"lang.sem: V⟦n⟧ ρ = n"}, e.definition("a.sums", "1"))
	assert.Equal(t, []string{"lang.sem: V⟦E1 + E2⟧ ρ = plus (V⟦E1⟧ ρ) (V⟦E2⟧ ρ)"}, e.definition("a.sums", "twice"))

	e.write("a.tig", `(while "ill typed" do break; -1)`)
	assert.Regexp(t, `^\[tiger.sem: E⟦while E.* do E`, e.definition("a.tig", "while"))
	assert.Regexp(t, "E⟦E. - E.⟧", e.hover("a.tig", "-1"))
	e.write("a.pas", "program begin while false do writeln(1) end.")
	assert.Regexp(t, `^\[pascal.sem: S⟦while`, e.definition("a.pas", "while"))
}

func TestANameHasItsDomainAndItsBinder(t *testing.T) {
	e := start(t, Options{})
	e.write("a.sem", sums)
	e.write("a.lam", "twice f x = f (f x)\nnext = λn. + n 1\ntwice next (mget 1)")
	for _, c := range []struct{ name, piece, hover, origin string }{
		{"a.sem", "= ‸ρ x", "ρ : Env", "ρ = ρ x"},
		{"a.sem", "= ρ ‸x", "x : String", ""},
		{"a.sem", "= pl‸us", "plus : Int → Int → Int", "plus a b = a + b"},
		{"a.sem", "‸plus a b", "plus : Int → Int → Int", "plus a b = a + b"},
		{"a.sem", "(‸V⟦E1⟧", "V : Expression → Env → Int", " Expression → Env → Int"},
		{"a.sem", "‸main⟦", "main⟦E⟧ : Int", "main⟦E⟧ = V⟦E⟧ (λx. 0)"},
		{"a.sem", "→ ‸Env", "domain Env = String → Int", "Env = String → Int"},
		{"a.sem", "V⟦‸n⟧", "n : Numeral ::= @integer", "n : Numeral ::= @integer"},
		{"a.lam", "‸twice next", "twice : (α → α) → α → α", "twice f x = f (f x)"},
		{"a.lam", "‸next =", "next : Int → Int", ""},
		{"a.lam", "+ ‸n", "n : Int", "n. + n 1"},
	} {
		assert.Equal(t, codeBlock(c.hover), e.hover(c.name, c.piece), c.piece)
		assert.Equal(t, c.origin, strings.TrimPrefix(strings.Join(e.definition(c.name, c.piece), ""), c.name+": "), c.piece)
	}
	assert.Contains(t, e.hover("a.lam", "mget"), "mget : Data → Mem")
}

func TestColours(t *testing.T) {
	e := start(t, Options{})
	e.write("a.sem", sums)
	for _, piece := range []string{
		`keyword:language string:sums keyword:notation string:infix keyword:comment string:"#"`,
		"parameter:x operator:: type:Name operator:::= keyword:@name regexp:/[a-z]+/ comment:-- no digits",
		"keyword:twice parameter:E operator:= parameter:E operator:+",
		"keyword:domain type:Env operator:= type:String operator:→ type:Int function:V operator:: type:Expression",
		"function:V parameter:E1 operator:+ parameter:E2 variable:ρ operator:= function:plus",
		"keyword:λ variable:x operator:. number:0",
	} {
		assert.Contains(t, e.colours("a.sem"), piece)
	}
	for name, c := range map[string][2]string{
		"a.sums": {"twice x # é", "keyword:twice variable:x comment:# é"},
		"a.tig":  {"/* 😀\n\n b */ if \"s", `comment:/* 😀 comment: b */ keyword:if string:"s`},
		"a.lam":  {"# one\nf = if ? f \"s\" -- two", `comment:# one function:f operator:= keyword:if function:f string:"s" comment:-- two`},
		"a.lc":   {"eval a : λx → x =b> {- c -} y", "keyword:eval function:a operator:: keyword:λ variable:x operator:→ variable:x keyword:=b> comment:{- c -} variable:y"},
	} {
		e.write(name, c[0])
		assert.Equal(t, c[1], e.colours(name))
	}
}

func TestBackslashNamesCompleteToSigns(t *testing.T) {
	e := start(t, Options{})
	offers := func(name, piece string) (edits []string) {
		var list struct {
			Items []struct{ TextEdit protocol.TextEdit }
		}
		e.ask("completion", name, piece, &list)
		for _, item := range list.Items {
			edits = append(edits, e.between(name, item.TextEdit.Range)+" "+item.TextEdit.NewText)
		}
		return edits
	}
	e.write("a.sem", sums+`f = ρ \lambda \[[ \to y`)
	assert.Equal(t, []string{`\lam λ`}, offers("a.sem", `\lam‸`))
	assert.Equal(t, []string{`\[[ ⟦`}, offers("a.sem", `\[[‸`))
	assert.Empty(t, offers("a.sem", `\to y‸`))
	e.write("a.sem", sums)
	e.write("a.sums", `1 \l`)
	assert.Equal(t, []string{`\l ≤`, `\l ≤`}, offers("a.sums", `\l‸`))
}

func TestFormattingKeepsCommentsAndLineEnds(t *testing.T) {
	e := start(t, Options{})
	e.save("lang.sem", sums)
	formatted := func(name, text string) string {
		e.write(name, text)
		var edits []protocol.TextEdit
		if e.ask("formatting", name, "", &edits); len(edits) == 0 {
			return text
		}
		require.Len(t, edits, 1)
		require.Equal(t, text, e.between(name, edits[0].Range))
		return edits[0].NewText
	}
	assert.Equal(t, "# one\n1 + 2 # two\n", formatted("a.sums", "# one\n  1   +  ((2)) # two"))
	assert.Equal(t, "# one\r\n1 + 2\r\n", formatted("a.sums", "# one\r\n1   + 2\r\n"))
	assert.Equal(t, "1  + ", formatted("a.sums", "1  + "))
	assert.Equal(t, "f  =  1 -- c", formatted("a.lam", "f  =  1 -- c"))
	assert.Equal(t, sums+"f  =  1", formatted("a.sem", sums+"f  =  1"))
}
