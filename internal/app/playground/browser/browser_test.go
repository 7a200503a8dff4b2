// Package browser tests the playground's page as its users meet it: in Chromium, against the real server.
package browser

import (
	"context"
	"encoding/json"
	"fmt"
	"net"
	"os"
	"regexp"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/internal/app/playground"
	"lsem/internal/testkit"
)

// patience bounds every wait. Only a failing test takes so long.
const patience = time.Minute

// chromium is started by the first test that needs it.
var chromium struct {
	sync.Once
	ctx  context.Context
	stop context.CancelFunc
	err  error
}

func TestMain(m *testing.M) {
	playground.WorkIfChild()
	m.Run()
	if chromium.stop != nil {
		chromium.stop()
	}
}

func browser(t *testing.T) context.Context {
	path := testkit.Need(t, "chromium")
	chromium.Do(func() {
		options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
			chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.Flag("disable-quic", true),
			chromedp.Flag("disable-component-update", true), chromedp.WSURLReadTimeout(patience))
		var allocator context.Context
		allocator, chromium.stop = chromedp.NewExecAllocator(context.Background(), options...)
		chromium.ctx, _ = chromedp.NewContext(allocator)
		chromium.err = chromedp.Do(chromium.ctx)
	})
	require.NoError(t, chromium.err)
	return chromium.ctx
}

// A server has a port of its own, so its pages start with nothing saved.
type server struct {
	address string
	stop    func()
}

// usedAddresses keeps the system from giving a test the port, and so the saved work, of an earlier one.
var usedAddresses = map[string]bool{}

func serve(t *testing.T, address string) server {
	listener, err := net.Listen("tcp", address)
	require.NoError(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	var running sync.WaitGroup
	running.Go(func() { assert.NoError(t, playground.Serve(ctx, listener, playground.Options{Timeout: 2 * patience})) })
	stop := func() { cancel(); running.Wait() }
	t.Cleanup(stop)
	return server{listener.Addr().String(), stop}
}

// A tab shows the page. Its test fails if anything but the expected is written to the console.
type tab struct {
	server
	t        *testing.T
	ctx      context.Context
	expected string // a pattern
}

// visit opens the page of a new server.
func visit(t *testing.T, fragment string) *tab {
	browser(t)
	s := serve(t, "127.0.0.1:0")
	if usedAddresses[s.address] {
		return visit(t, fragment)
	}
	usedAddresses[s.address] = true
	return s.visit(t, fragment)
}

func (s server) visit(t *testing.T, fragment string) *tab {
	ctx, closeTab := chromedp.NewContext(browser(t))
	p := &tab{server: s, t: t, ctx: ctx, expected: "^$"}
	console := chromedp.Console(ctx)
	var messages []string
	var listening sync.WaitGroup
	listening.Go(func() {
		for message, err := range console {
			if err != nil {
				return
			}
			messages = append(messages, message.Text)
		}
	})
	t.Cleanup(func() {
		closeTab()
		listening.Wait()
		for _, message := range messages {
			assert.Regexp(t, p.expected, message, "on the console")
		}
	})
	p.do(chromedp.EmulateViewport(1280, 720), chromedp.Navigate("http://"+s.address+"/"+fragment))
	p.settle()
	return p
}

func (p *tab) do(actions ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	require.NoError(p.t, chromedp.Do(ctx, actions...))
}

// evaluate gives the value of a script, in which each %s stands for a string.
func evaluate[T any](p *tab, script string, values ...string) T {
	p.t.Helper()
	var literals []any
	for _, value := range values {
		literal, _ := json.Marshal(value)
		literals = append(literals, literal)
	}
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	result, err := chromedp.Run(ctx, chromedp.Evaluate[T](fmt.Sprintf(script, literals...), chromedp.EvalAwaitPromise))
	require.NoError(p.t, err)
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

func (p *tab) click(selector string) {
	p.t.Helper()
	p.do(chromedp.Click(chromedp.CSS(selector)))
}

func (p *tab) press(keys string, modifiers ...chromedp.Modifier) {
	p.t.Helper()
	p.do(chromedp.KeyEvent(keys, chromedp.KeyModifiers(modifiers...)))
}

func (p *tab) reload() {
	p.t.Helper()
	p.do(chromedp.Reload())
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
	_, err := chromedp.Call(p.ctx, input.InsertText, input.InsertTextParams{Text: text})
	require.NoError(p.t, err)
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
