package browser

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	cdp "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// frozen reads what an earlier release wrote. Those files never change.
func frozen(t *testing.T, name string) string {
	text, err := os.ReadFile(filepath.Join("testdata", name))
	require.NoError(t, err)
	return strings.TrimSpace(string(text))
}

// follow opens a link in a page that is already there.
func (p *tab) follow(fragment string) { evaluate[string](p, "location.hash = %s", fragment) }

// plant saves some JSON as the open work.
func (p *tab) plant(json string) {
	evaluate[bool](p, `localStorage.setItem("lsem.work.1", %s); sessionStorage.setItem("lsem.open", "lsem.work.1"); true`, json)
	p.reload()
}

// saved gives the keys of the works in the menu.
func (p *tab) saved() []string {
	return evaluate[[]string](p, `[...document.querySelectorAll("[label='Your work'] option")].map(option => option.value)`)
}

// personalise changes the program, the equations and the input.
func (p *tab) personalise() {
	p.edit("#program", "10;", "(read); /* é😀 */")
	p.edit("#equations", "= c\n", "= + c 0\nmget = λa μ. if = (mget a μ) 24 then 25 else mget a μ\n")
	p.click("#input")
	p.press("4")
	p.sees(output, "r = 25\n")
}

func TestWorkSurvives(t *testing.T) {
	p := visit(t, "")
	p.personalise()
	p.reload()
	p.sees(output, "r = 25\n")

	p.choose("#menu", "factorial.src")
	p.sees(output, factorial)
	p.edit("#program", "10;", "3;")
	p.follow(frozen(t, "link-1.txt"))
	p.sees("#notice", "What you had before is in the menu")
	p.reload()
	p.sees("#language", "while")
	p.sees("#menu", "^lsem.work.")
	saved := p.saved()
	require.Len(t, saved, 3)
	for i, want := range []string{"r = 6\n", "r = 25\n"} {
		p.choose("#menu", saved[i+1])
		p.sees(output, want)
	}

	evaluate[int](p, "confirm = () => true; 0")
	p.click("#delete")
	p.sees(output, factorial)
	assert.Equal(t, saved[:2], p.saved())
}

func TestTwoTabsKeepTheirWork(t *testing.T) {
	first := visit(t, "")
	first.edit("#program", "10;", "3;")
	first.sees(output, "r = 6\n")
	second := first.server.visit(t, "")
	second.edit("#program", "3;", "4;")
	second.sees(output, "r = 24\n")
	first.edit("#program", "3;", "5;")
	first.sees(output, "r = 120\n")
	second.reload()
	second.sees(output, "r = 24\n")
	first.reload()
	first.sees(output, "r = 120\n")
}

func TestASharedLink(t *testing.T) {
	p := visit(t, "")
	p.personalise()
	p.click("#share")
	p.sees("#link input", "#work=.")
	_, fragment, _ := strings.Cut(p.texts("#link input"), "#")

	other := visit(t, "#"+fragment)
	other.sees(output, "r = 25\n")
	other.sees("#program", "é😀")
	other.edit("#program", "(read)", "3")
	other.sees(output, "r = 6\n")
	other.reload()
	other.sees(output, "r = 6\n")
}

func TestVersion1StillOpens(t *testing.T) {
	p := visit(t, frozen(t, "link-1.txt"))
	p.sees(output, "^2\n3\n$")
	p.plant(frozen(t, "saved-1.json"))
	p.sees(output, "^n = 42\n$")
	p.sees("#program .tok-keyword", "Double")
}

func TestDamageIsReported(t *testing.T) {
	p := visit(t, "")
	link, saved := frozen(t, "link-1.txt"), frozen(t, "saved-1.json")
	for _, damaged := range []string{link[:len(link)-9], link[:40] + "AAAA" + link[44:], "#work=%%%"} {
		p.follow(damaged)
		p.sees("#notice", "This link is damaged or incomplete")
		p.click("#notice button")
		p.sees(output, factorial)
	}
	for json, want := range map[string]string{
		saved[:50]:                  "is damaged",
		`{"version":1,"program":7}`: "is damaged",
		`{"version":2}`:             "made by a newer lsem",
		strings.Replace(saved, `"src"`, `"cobol"`, 1): "language that this lsem lacks, cobol",
	} {
		p.plant(json)
		p.sees("#notice", want)
		p.edit("#program", "10;", "3;")
		p.sees(output, "r = 6\n")
		assert.Equal(t, json, evaluate[string](p, `localStorage.getItem("lsem.work.1")`))
	}
}

func TestDownloads(t *testing.T) {
	p := visit(t, "")
	folder := t.TempDir()
	_, err := chromedp.CallBrowser(p.ctx, cdp.SetDownloadBehavior, cdp.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: folder})
	require.NoError(t, err)
	for i, file := range [][2]string{{"factorial.s", "main:"}, {"factorial-derivation.tex", `\end{document}`}, {"factorial-equations.tex", `\end{document}`}} {
		p.click("#download")
		p.click(fmt.Sprintf("#files button:nth-child(%d)", i+1))
		assert.True(t, until(func() bool {
			text, _ := os.ReadFile(filepath.Join(folder, file[0]))
			return strings.Contains(string(text), file[1])
		}), file[0])
	}
}
