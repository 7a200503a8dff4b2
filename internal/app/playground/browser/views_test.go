package browser

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/internal/testkit"
)

const (
	output    = "#upper .output"
	factorial = "r = 3628800"
	product   = "op (E⟦E1⟧ σ μ) (E⟦E2⟧ σ μ)"
)

func TestAnExampleOfEachLanguage(t *testing.T) {
	p := visit(t, "")
	for _, name := range []string{"sort.src", "pascal/gcd.p", "imp/primes.imp", "let/scope.let", "while/gcd.wh", "church.lam", "tiger/tree.tig", "lox/accounts.lox", "variants/loops.src"} {
		want, err := os.ReadFile(filepath.Join(testkit.Root(), "examples", strings.TrimSuffix(name, filepath.Ext(name))+".out"))
		require.NoError(t, err)
		p.choose("#menu", name)
		p.settle()
		assert.Equal(t, string(want), p.texts(output), name)
		p.sees("#program .tok-keyword", ".")
	}
}

func TestEachView(t *testing.T) {
	p := visit(t, "")
	p.sees("#lower .summary", `^\d+ instructions run$`)
	p.click("#upper-view-result")
	for _, want := range []string{"1 of ", "P: Ds S", "P⟦Ds S⟧", "λκ σ μ", `function main\(\)`, `\.globl`, factorial} {
		p.press(kb.ArrowRight)
		p.sees("#upper :is(.output, .listing, .count)", want)
	}
	assert.True(t, evaluate[bool](p, `document.documentElement.scrollHeight <= innerHeight && document.documentElement.scrollWidth <= innerWidth`))
	p.do(chromedp.EmulateViewport(400, 700))
	assert.True(t, evaluate[bool](p, `document.documentElement.scrollWidth <= innerWidth`))
	p.choose("#menu", "hanoi.src")
	p.settle()
	assert.Zero(t, evaluate[int](p, "scrollY"))
}

func TestEditingAnEquation(t *testing.T) {
	p := visit(t, "")
	p.sees("#lower .listing", `\bmul\b`)
	p.edit("#equations", product, `(if = (op 3 2) 6 then + else op) (E⟦E1⟧ σ μ) (E[[E2]] σ `)
	p.press(`\mu)`)
	p.sees(output, "r = 56\n")
	p.settle()
	p.sees("#lower .listing", `main_loop`)
	assert.NotRegexp(t, `\bmul\b`, p.texts("#lower .listing"))

	p.click("#reset")
	p.sees(output, factorial)
	p.sees("#notice", "edited equations are kept")
	assert.Len(t, p.saved(), 2)
}

func TestChoosingAVariant(t *testing.T) {
	p := visit(t, "")
	p.edit("#program", "", "Cst a := 1; Fun f() = a; Var r; Begin Cst a := 2; r := (f); End")
	p.sees(output, "r = 1\n")
	p.choose("#semantics", "dynamic-scope")
	p.sees(output, "r = 2\n")
}

func TestLinkedViews(t *testing.T) {
	p := visit(t, "")
	p.click("#upper-view-term")
	p.selectIn("#program", "r n);", false)
	p.sees("#program .lit", `^r\s*:=\s*\(\s*\*\s*r n\)`)
	for selector, want := range map[string]string{"#equations .lit": "^S⟦x := E;⟧", "#upper .lit": `S⟦r := \(\* r n\)⟧`, "#lower .lit": `\bmul\b`} {
		p.sees(selector, want)
		p.inSight(selector)
	}

	p.selectIn("#program", "(- n 1)", true)
	p.sees("#equations .lit", `^E⟦\(op E1 E2\)⟧`)

	p.selectIn("#upper .listing", "S⟦n := 10⟧", false)
	p.sees("#program .lit", `^n := 10;?$`)
}

func TestTheCoreAndTheDerivationFollowTheCursor(t *testing.T) {
	p := visit(t, "")
	p.click("#upper-view-core")
	p.click("#lower-view-derivation")
	p.selectIn("#program", "r n);", false)
	p.sees("#upper .lit", `r \* n`)
	p.sees("#lower .lit", `x := E`)
	p.inSight("#lower .lit")
}

func TestANewLanguageRunsAndIsColoured(t *testing.T) {
	p := visit(t, "")
	p.edit("#equations", "", `language polish
notation infix
comment "{" "}"
n ::= @integer
W ::= n | dup | times
Ws ::= W … W
W⟦n⟧ stack = n :: stack
W⟦dup⟧ (a, rest) = a :: a :: rest
W⟦times⟧ (a, b, rest) = a * b :: rest
Ws⟦⟧ = id
Ws⟦W Ws⟧ = Ws⟦Ws⟧ `)
	p.press(`\circ W[[W]]`)
	p.insert("\nmain⟦Ws⟧ = Ws⟦Ws⟧ []")
	p.edit("#program", "", "7 dup times { squared }")
	p.sees(output, `^\(49\)\n$`)
	p.sees("#program .tok-keyword", "^dup\ntimes$")
	p.sees("#program .tok-comment", "squared")
	p.sees("#read-as", "polish")
	p.sees("#lower .summary", "instructions run")
}

func TestAWrongStepIsMarkedAsItIsTyped(t *testing.T) {
	p := visit(t, "")
	p.choose("#kind", "calculation")
	p.edit("#program", "", "E⟦(+ 1 2)⟧ σ μ\n= + 1 2\n= 3")
	p.sees(output, "2 steps hold")
	p.edit("#program", "= 3", "= 4")
	p.sees("#program .has-error", "^= 4")
	p.reload()
	p.sees("#program .has-error", "^= 4")

	p.choose("#language", "elsa")
	p.edit("#program", "", "eval one :\n  (\\x -> x) a\n  =b> b")
	p.sees("#program .has-error", "=b> b")
	p.edit("#program", "> b", "> a")
	p.sees(output, "OK one")
}

func TestAnInheritedEquation(t *testing.T) {
	p := visit(t, "")
	p.edit("#equations", "", "extends src\nE⟦c⟧ σ μ = c\n")
	p.selectIn("#program", "Break", false)
	p.sees("#inherited", `Inherited from src.*S⟦Break;⟧ κ σ μ = μ`)
	p.click("#expand")
	p.sees("#inherited", "^$")
	p.selectIn("#program", "Break", false)
	p.sees("#equations .lit", "^S⟦Break;⟧")
}

func TestALongTermFolds(t *testing.T) {
	p := visit(t, "")
	p.click("#upper-view-term")
	block := "Begin n := (+ n 1); n := (+ n 2); n := (+ n 3); End\n"
	p.edit("#program", "", "Var n; Begin n := 0;\n"+strings.Repeat(block, 12)+strings.Replace(block, "2", "77", 1)+"End")
	p.selectIn("#program", "n := 0", false)
	p.sees("#upper .folded", `\d+ lines`)
	p.selectIn("#program", "77", false)
	p.sees("#upper .lit", "77")
	p.inSight("#upper .lit")
}

func TestStepping(t *testing.T) {
	p := visit(t, "")
	p.click("#upper-view-steps")
	p.sees("#upper .memory .unassigned .label", "^n\nr$")
	p.click(`#upper [aria-label="Step forwards"]`)
	p.sees("#program .current", "^n := 10")
	p.sees("#upper .memory .written .value", "^10$")
	p.press(kb.ArrowRight)
	p.sees("#upper .memory .value", "^10\n1$")
	p.press(kb.End)
	p.sees("#upper .memory .value", "^0\n3628800$")
	p.sees("#equations .lit", "^S⟦Break;⟧")
	p.press(kb.Home + kb.ArrowRight + kb.ArrowRight + kb.ArrowLeft)
	p.sees("#upper .count", "^2 of ")
	p.sees("#upper .memory .value", "^10$")
	p.sees("#upper .environment .name", "^n\nr$")
	// Each arrow is painted, and ends beside its cell.
	assert.Equal(t, []string{"n", "r"}, evaluate[[]string](p, `[...document.querySelectorAll("#upper .state path")].map(arrow => {
		const { right, top, bottom } = arrow.getBoundingClientRect(), y = (top + bottom) / 2;
		return document.elementFromPoint(right - 20, y) === arrow ? document.elementFromPoint(right + 10, y).closest("li").lastChild.textContent : "";
	})`))

	p.click("#upper-view-result")
	p.sees("#program .current", "^$")
}

func TestDiagnosticsOnTheirLines(t *testing.T) {
	p := visit(t, "")
	p.edit("#program", "r := 1;", "/* 😀 */ r := ;")
	p.sees("#program .has-error", `^  /\* 😀 \*/ r := ;.*expected`)
	p.sees("#program .cm-lintRange-error", "^;$")
	p.sees(".problems .place", "^program, line 5$")
	p.press("z", chromedp.ModifierCtrl)
	p.sees(output, factorial)
	p.sees(".has-error", "^$")

	p.edit("#equations", product, "oops")
	p.sees("#equations .has-error", `^E⟦\(op E1 E2\)⟧.*oops`)
}

func TestDiagnosticsFollowEdits(t *testing.T) {
	p := visit(t, "")
	p.edit("#program", "r := 1;", "r := ;")
	p.sees("#program .has-error", "^  r := ;.*expected")
	p.edit("#program", "r := ;", "r := 2;")
	p.sees(output, "r = 7257600")
	p.sees(".has-error", "^$")
}

func TestMarkupStaysText(t *testing.T) {
	const markup = `<script>document.title='run'</script><img src=x>`
	p := visit(t, "")
	p.edit("#program", "", `Var s; s := "`+markup+`";`)
	p.sees(output, markup)
	for _, view := range []string{"steps", "tree", "term", "core"} {
		p.click("#upper-view-" + view)
		p.settle()
		p.sees("#upper :is(.listing, .memory)", markup)
	}
	p.edit("#program", "Var s;", `Var "`+markup+`";`)
	p.sees(".problems", "<script>")
	assert.Zero(t, evaluate[int](p, `document.querySelectorAll("main script, main img[src=x]").length`))
	assert.Equal(t, "lsem playground", evaluate[string](p, "document.title"))
}

// The server's time limit is longer than the test's patience, so the endless runs must be dropped.
func TestAnEditDropsTheRunBeforeIt(t *testing.T) {
	p := visit(t, "")
	p.click("#split")
	evaluate[int](p, `{ const send = fetch; fetch = (...request) => (document.body.dataset.asked = request[1].body, send(...request)); 0 }`)
	for _, name := range []string{"a", "b", "c", "d"} {
		p.edit("#program", "", "Var "+name+"; Loop Begin End")
		require.True(t, until(func() bool {
			return strings.Contains(evaluate[string](p, `document.body.dataset.asked ?? ""`), "Var "+name)
		}))
	}
	p.edit("#program", "", "Var n; n := 7;")
	p.sees(output, "^n = 7\n$")
}

func TestAStoppedServer(t *testing.T) {
	p := visit(t, "")
	p.expected = "net::ERR_"
	p.stop()
	p.edit("#program", "10;", "5;")
	p.sees("#upper .empty", "does not answer")
	serve(t, p.address)
	p.sees(output, "r = 120\n")
}

func TestABusyServer(t *testing.T) {
	p := visit(t, "")
	evaluate[int](p, `window.send = fetch; fetch = async () => new Response("", { status: 503 }); 0`)
	p.edit("#program", "10;", "5;")
	p.sees("#upper .empty", "busy")
	evaluate[int](p, `fetch = send; 0`)
	p.sees(output, "r = 120\n")
}

func TestTabLeavesTheEditors(t *testing.T) {
	p := visit(t, "")
	p.selectIn("#program", "Var", false)
	var stops []string
	for range 7 {
		p.press(kb.Tab)
		stops = append(stops, evaluate[string](p, `document.activeElement.id || document.activeElement.ariaLabel`))
	}
	assert.Equal(t, []string{"input", "left-bar", "semantics", "Equations", "middle-bar", "upper-view-result", "Output"}, stops)
}

func TestAFailureOfCompiledCodeStaysInItsPane(t *testing.T) {
	p := visit(t, "")
	p.edit("#program", "10;", "20;")
	p.sees(output, "r = 2432902008176640000")
	p.sees("#lower .problems", "the compiled code stopped: integer overflow")
	assert.Empty(t, p.texts("#upper .problems, .has-error"))

	p.edit("#program", "20;", "(/ 1 0);")
	p.sees("#program .has-error", "division by zero")
	p.sees("#upper .problems", "^program, line 4division by zero")
}

func TestAPhoneShowsTheResultAndEveryTab(t *testing.T) {
	p := visit(t, "")
	p.do(chromedp.EmulateViewport(375, 667))
	assert.Empty(t, evaluate[[]string](p, `[...document.querySelectorAll("#upper :is(.output, [role=tab])")].filter(e => {
		const { right, bottom } = e.getBoundingClientRect();
		return right > innerWidth || bottom > innerHeight;
	}).map(e => e.textContent)`))
}

func TestALongRow(t *testing.T) {
	p := visit(t, "?seconds=600") // so that a busy machine does not meet the site's time limit
	p.click("#split")
	p.edit("#program", "", "Var n; Begin n := (READ);\n"+strings.Repeat("n := (+ n 1);\n", 5000)+"End")
	evaluate[bool](p, `{ const input = document.querySelector("#input"); input.value = 7; input.dispatchEvent(new Event("input")); }`)
	p.sees(output, "^n = 5007\n$")
}
