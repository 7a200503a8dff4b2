package lsp

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.lsp.dev/protocol"

	"lsem/internal/run/host"
	"lsem/sem"
)

const sums = `language sums
notation infix
comment "#"
x : Name ::= @name /[a-z]+/ -- no digits
n : Numeral ::= @integer
E : Expression ::= n | x | (E) | twice E
                   @left E + E | E ≤ E
⟦twice E⟧ = ⟦E + E⟧
domain Env = String → Int
V : Expression → Env → Int
V⟦n⟧ ρ = n
V⟦x⟧ ρ = ρ x
V⟦E1 + E2⟧ ρ = plus (V⟦E1⟧ ρ) (V⟦E2⟧ ρ)
V⟦E1 ≤ E2⟧ ρ = V⟦E1⟧ ρ ≤ V⟦E2⟧ ρ → 1, 0
plus a b = a + b
main⟦E⟧ = V⟦E⟧ (λx. 0)
`

func TestErrorsComeAndGoAsOneTypes(t *testing.T) {
	e := start(t, Options{})
	for _, c := range []struct{ name, good, bad, want string }{
		{"a.tig", "let var a := 1\nin a + 1 end", "let var a := 1\nin /* 😀 */ a + other end", "2 error «other»"},
		{"a.pas", "program\nbegin writeln(1) end.", "program\r\nbegin writeln(1 + then) end.", "2 error «then»"},
		{"a.lam", "id = λx. x\nid 1", "id = λx. x\nid (λy. ide)", "2 error «ide» unbound"},
		{"a.lc", "eval a :\n (\\x -> x) y\n =b> y", "eval a :\n (\\x -> x) y\n =b> z", "3 error"},
		{"a.sem", sums, strings.Replace(sums, "= ρ x", "= pluss", 1), "12 error «pluss» nothing defines.*hint: .*plus"},
		{"b.sem", sums, strings.Replace(sums, "= ρ x", "= ρ", 1), "12 warning «ρ»"},
	} {
		e.write(c.name, c.good)
		e.shows(c.name)
		e.write(c.name, c.bad)
		e.shows(c.name, c.want)
		e.close(c.name)
		e.shows(c.name)
	}
}

func TestAProgramFollowsItsSemantics(t *testing.T) {
	e := start(t, Options{})
	e.write("a.sums", "# double\n1 * 2")
	e.save("lang.sem", sums)
	e.shows("a.sums", `2 error «\*»`)

	product := sums + "E ::= … @like ⟦E + E⟧ E * E\n⟦E1 * E2⟧ = ⟦E1 + E2⟧\n"
	e.write("lang.sem", product)
	e.shows("a.sums")

	e.write("lang.sem", product+"oops = nowhere\nagain = elsewhere\n")
	p := e.shows("a.sums", "2 error «1» lang.sem:19:8: nothing defines")
	assert.Equal(t, e.uri("lang.sem"), p.Diagnostics[0].RelatedInformation[0].Location.URI)
	assert.Contains(t, e.colours("a.sums"), "operator:*", "the last colours stay")

	e.close("lang.sem")
	e.shows("a.sums", `2 error «\*»`)
	e.save("lang.sem", product)
	e.shows("a.sums")
	require.NoError(t, os.Remove(filepath.Join(e.folder, "lang.sem")))
	e.write("unsaved.sem", sums)
	e.shows("a.sums", `2 error «\*»`)

	e.mutex.Lock()
	defer e.mutex.Unlock()
	assert.Positive(t, e.refreshes)
}

func TestACalculationIsVerified(t *testing.T) {
	e := start(t, Options{})
	e.save("a.sem", sums)
	e.write("a.steps", "V⟦1⟧ ρ\n= 1\n")
	e.shows("a.steps")
	e.write("a.steps", "V⟦1⟧ ρ\n= 2\n")
	e.shows("a.steps", "2 error")
	assert.Equal(t, "function:V number:1 variable:ρ operator:= number:2", e.colours("a.steps"))
}

func TestABaseRenewsWhatExtendsIt(t *testing.T) {
	e := start(t, Options{})
	e.write("base.sem", sums)
	e.write("more.sem", "extends base.sem\nthree = plus 1 2\n")
	e.shows("more.sem")
	e.write("base.sem", strings.ReplaceAll(sums, "plus", "add"))
	e.shows("more.sem", "2 error «plus»")
}

func TestAnotherSemanticsIsChosenByNameOrByFlag(t *testing.T) {
	const extension, program = "extends tiger\nE ::= … | twice E\n⟦twice E⟧ = ⟦E + E⟧\n", "twice 2"
	e := start(t, Options{})
	e.save("a.sem", extension)
	e.write("a.tig", program)
	e.write("b.tig", program)
	e.shows("a.tig")
	e.shows("b.tig", "1 error")

	e = start(t, Options{Semantics: filepath.Join(e.folder, "a.sem")})
	e.write("b.tig", program)
	e.write("b.sums", "1 + 2")
	e.save("lang.sem", sums)
	e.shows("b.tig")
	e.shows("b.sums")
}

func TestAnUnusedCopyOfAShippedLanguageIsPointedOut(t *testing.T) {
	e := start(t, Options{})
	e.write("tiger.sem", sem.ShippedText("tiger")+"extra = 1\n")
	e.write("a.tig", "1")
	e.shows("a.tig", "1 warning «1» .*the shipped tiger")
}

func TestOtherFilesAreLeftAlone(t *testing.T) {
	e := start(t, Options{})
	e.save("notes.sem", sums)
	e.write("notes.txt", `\lambda`)
	for method := range features {
		var result any
		e.ask(strings.TrimPrefix(method, "textDocument/"), "notes.txt", `\l‸`, &result)
		assert.Nil(t, result, method)
	}
	for range 2 {
		e.write("a.sums", "1")
		e.shows("a.sums")
	}
	e.mutex.Lock()
	defer e.mutex.Unlock()
	assert.NotContains(t, e.published, "notes.txt")
}

const endless = sums + "spin a = spin a\ncheck⟦E⟧ = spin 0\n"

func TestNothingRunsButCheckAndThatUnderLimits(t *testing.T) {
	e := start(t, Options{Limits: host.Limits{Steps: 10_000}})
	e.write("a.lam", "(λx. x x) (λx. x x)")
	e.write("a.sums", "1")
	e.write("lang.sem", strings.Replace(sums, "V⟦n⟧ ρ = n", "V⟦n⟧ ρ = n / 0", 1))
	e.shows("a.lam")
	e.shows("a.sums")
	e.write("lang.sem", endless)
	e.shows("a.sums", "1 error «1» step limit.*while checking the program")

	e = start(t, Options{Timeout: time.Second})
	e.save("lang.sem", endless)
	e.write("a.sums", "1")
	e.shows("a.sums", "1 error .* time limit")
}

func TestAnEditStopsAnEndlessCheck(t *testing.T) {
	e := start(t, Options{Timeout: time.Hour})
	e.write("lang.sem", endless)
	e.write("a.sums", "1")
	time.Sleep(4 * pause)
	assert.Contains(t, e.hover("a.sums", "1"), "V⟦n⟧")
	e.write("lang.sem", sums)
	e.shows("a.sums")
}

func TestHalfTypedFilesGetAnswers(t *testing.T) {
	e := start(t, Options{})
	e.save("lang.sem", sums)
	for name, whole := range map[string]string{
		"half.sem": sums, "a.sums": "twice (1 ≤ x) # end", "a.lam": "f x = case x of [] → \"é\\n\" | a :: b → f b -- end\nf [1]",
		"a.lc": "{- a -}\nlet i = \\x -> x\neval a : i =d> λy → y", "a.tig": "let var s := \"a\" /* b */ in s end",
	} {
		for end := range whole + " " {
			if len(whole) > 100 && end%3 > 0 {
				continue
			}
			e.write(name, whole[:end])
			for method := range features {
				params := object{"textDocument": object{"uri": e.uri(name)}, "position": positionOf(whole, end)}
				require.NoError(t, e.call(method, params, nil), "%s of %q", method, whole[:end])
			}
		}
		e.write(name, whole)
		e.shows(name)
		e.close(name)
	}
}

func TestTheProtocolsOrder(t *testing.T) {
	e := connect(t, Options{})
	assert.ErrorContains(t, e.call("textDocument/hover", object{}, nil), "initialize")
	e.send("exit", nil)
	assert.True(t, <-e.abrupt)

	e = start(t, Options{})
	assert.ErrorContains(t, e.call("textDocument/rename", object{}, nil), "not found")
	assert.ErrorContains(t, e.call("textDocument/hover", object{"position": "here"}, nil), "invalid params")
	assert.NoError(t, e.call("textDocument/hover", object{"textDocument": object{"uri": e.uri("closed.sem")}}, nil))
	e.send("textDocument/didOpen", object{"textDocument": 1})
	e.send("$/cancelRequest", object{"id": 99})
	e.write("a.lam", "1")
	change := func(r protocol.Range) {
		e.send("textDocument/didChange", object{"textDocument": object{"uri": e.uri("a.lam"), "version": 1}, "contentChanges": []object{{"range": r, "text": " x"}}})
	}
	change(rangeOf("1", 1, 1))
	e.texts["a.lam"] = "1 x"
	e.shows("a.lam", "1 error «x»")
	assert.NoError(t, e.call("shutdown", nil, nil))
	assert.ErrorContains(t, e.call("textDocument/hover", object{}, nil), "shut down")
	e.send("exit", nil)
	assert.False(t, <-e.abrupt)
}
