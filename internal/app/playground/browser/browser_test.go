// Package browser tests the playground's page as its users meet it. Each test runs in Chromium against
// the real server. site_test.go runs them again on the static site, and the main ones in Firefox.
package browser

import (
	"context"
	"encoding/json"
	"fmt"
	"net"
	"net/http"
	"regexp"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/internal/app/playground"
)

// patience bounds every wait. Only a failing test takes so long.
const patience = 2 * time.Minute

// atExit ends what the tests share.
var atExit []func()

func TestMain(m *testing.M) {
	playground.WorkIfChild()
	m.Run()
	for _, end := range atExit {
		end()
	}
}

// A setting is where the tests run.
type setting struct {
	open func(*tab) window
	site string // the folder of the static site, or "" for lsem --serve
}

var current = setting{open: openChromium}

// A window is a browser's tab.
type window interface {
	navigate(url string)
	refresh()
	click(selector string)
	insert(text string)            // as typed, in place of the selection
	evaluate(script string) []byte // gives JSON
}

// A server has a port of its own, so its pages start with nothing saved.
type server struct {
	address string
	path    string
	stop    func()
}

// usedAddresses keeps the system from giving a test the port, and so the saved work, of an earlier one.
var usedAddresses = map[string]bool{}

func serve(t *testing.T, address string) server {
	listener, err := net.Listen("tcp", address)
	require.NoError(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	var running sync.WaitGroup
	path := "/"
	if current.site == "" {
		running.Go(func() { assert.NoError(t, playground.Serve(ctx, listener, playground.Options{Timeout: 2 * patience})) })
	} else {
		path = "/~teacher/semantics/"
		plain := &http.Server{Handler: http.StripPrefix(path, http.FileServer(http.Dir(current.site)))}
		context.AfterFunc(ctx, func() { plain.Close() })
		running.Go(func() { assert.ErrorIs(t, plain.Serve(listener), http.ErrServerClosed) })
	}
	stop := func() { cancel(); running.Wait() }
	t.Cleanup(stop)
	return server{listener.Addr().String(), path, stop}
}

// A tab shows the page.
type tab struct {
	server
	window
	t        *testing.T
	ctx      context.Context // Chromium's
	expected string          // a pattern for what Chromium's console may show
}

// visit opens the page of a new server.
func visit(t *testing.T, fragment string) *tab {
	s := serve(t, "127.0.0.1:0")
	if usedAddresses[s.address] {
		return visit(t, fragment)
	}
	usedAddresses[s.address] = true
	return s.visit(t, fragment)
}

func (s server) visit(t *testing.T, fragment string) *tab {
	p := s.enter(t, fragment)
	p.settle()
	return p
}

// enter does not wait for the answers.
func (s server) enter(t *testing.T, fragment string) *tab {
	p := &tab{server: s, t: t, expected: "^$"}
	p.window = current.open(p)
	p.navigate("http://" + s.address + s.path + fragment)
	return p
}

func literal(text string) []byte {
	quoted, _ := json.Marshal(text)
	return quoted
}

// evaluate gives the value of a script, in which each %s stands for a string.
func evaluate[T any](p *tab, script string, values ...string) (result T) {
	p.t.Helper()
	var literals []any
	for _, value := range values {
		literals = append(literals, literal(value))
	}
	require.NoError(p.t, json.Unmarshal(p.evaluate(fmt.Sprintf(script, literals...)), &result))
	return result
}

// until polls a condition, and tells whether it came to hold.
func until(holds func() bool) bool {
	deadline := time.Now().Add(patience)
	for tick := time.Tick(25 * time.Millisecond); !holds(); <-tick {
		if time.Now().After(deadline) {
			return false
		}
	}
	return true
}

// texts gives the texts of the visible elements that match, one a line.
func (p *tab) texts(selector string) string {
	p.t.Helper()
	return evaluate[string](p, `[...document.querySelectorAll(%s)].filter(e => e.checkVisibility()).map(e => e.matches("input, select") ? e.value : e.textContent).join("\n")`, selector)
}

// sees waits for those texts to match a pattern.
func (p *tab) sees(selector, pattern string) {
	p.t.Helper()
	if !until(func() bool { return regexp.MustCompile(pattern).MatchString(p.texts(selector)) }) {
		require.Regexp(p.t, pattern, p.texts(selector), "in %s, with these messages:\n%s", selector, p.texts("#notice, .empty, .problems"))
	}
}

// settle waits for every pane's answer.
func (p *tab) settle() {
	p.t.Helper()
	p.sees("#menu", ".")
	p.sees("[aria-busy=true]", "^$")
}

func (p *tab) reload() {
	p.t.Helper()
	p.refresh()
	p.settle()
}

// choose takes an option of a menu, by its value.
func (p *tab) choose(menu, option string) {
	p.t.Helper()
	evaluate[bool](p, `{
		const menu = document.querySelector(%s);
		menu.value = %s;
		menu.dispatchEvent(new Event("change"));
	}`, menu, option)
}

// selectIn puts an editor's selection on the first place where it has a text, or on all of it for
// "". With no width, the cursor goes to the start of that.
func (p *tab) selectIn(editor, text string, wide bool) {
	p.t.Helper()
	require.True(p.t, evaluate[bool](p, `import("./vendor/codemirror.js").then(({ EditorView }) => {
		const view = EditorView.findFromDOM(document.querySelector(%s)), whole = view.state.doc.toString(), text = %s || whole;
		const anchor = whole.indexOf(text);
		view.focus();
		view.dispatch({ selection: { anchor, head: anchor + (%s === "true" ? text.length : 0) }, scrollIntoView: true });
		return anchor >= 0;
	})`, editor, text, fmt.Sprint(wide)), "%s lacks %q", editor, text)
}

// edit types over some text of an editor, or over all of it for "".
func (p *tab) edit(editor, old, text string) {
	p.t.Helper()
	p.selectIn(editor, old, true)
	p.insert(text)
}

// inSight waits for an element to be within the part of its editor that shows.
func (p *tab) inSight(selector string) {
	p.t.Helper()
	require.True(p.t, until(func() bool {
		return evaluate[bool](p, `[...document.querySelectorAll(%s)].some(e => {
			const box = e.getBoundingClientRect(), frame = e.closest(".cm-scroller").getBoundingClientRect();
			return frame.top <= box.top && box.bottom <= frame.bottom;
		})`, selector)
	}), "%s is out of sight", selector)
}
