package browser

import (
	"context"
	"encoding/json"
	"os"
	"sync"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/internal/testkit"
)

// chromium is started by the first test that needs it.
var chromium struct {
	sync.Once
	ctx context.Context
	err error
}

func browser(t *testing.T) context.Context {
	path := testkit.Need(t, "chromium")
	chromium.Do(func() {
		options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
			chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.Flag("disable-quic", true),
			chromedp.Flag("disable-component-update", true), chromedp.WSURLReadTimeout(patience))
		allocator, stop := chromedp.NewExecAllocator(context.Background(), options...)
		atExit = append(atExit, stop)
		chromium.ctx, _ = chromedp.NewContext(allocator)
		chromium.err = chromedp.Do(chromium.ctx)
	})
	require.NoError(t, chromium.err)
	return chromium.ctx
}

// A chromiumWindow is a tab of Chromium. Its test fails if anything but the expected is written to the console.
type chromiumWindow struct{ *tab }

func openChromium(p *tab) window {
	t := p.t
	ctx, closeTab := chromedp.NewContext(browser(t))
	p.ctx = ctx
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
	p.do(chromedp.EmulateViewport(1280, 720))
	return chromiumWindow{p}
}

// do and press serve the tests that are for Chromium alone.
func (p *tab) do(actions ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	require.NoError(p.t, chromedp.Do(ctx, actions...))
}

func (p *tab) press(keys string, modifiers ...chromedp.Modifier) {
	p.t.Helper()
	p.do(chromedp.KeyEvent(keys, chromedp.KeyModifiers(modifiers...)))
}

func (w chromiumWindow) navigate(url string)   { w.do(chromedp.Navigate(url)) }
func (w chromiumWindow) refresh()              { w.do(chromedp.Reload()) }
func (w chromiumWindow) click(selector string) { w.do(chromedp.Click(chromedp.CSS(selector))) }

func (w chromiumWindow) insert(text string) {
	_, err := chromedp.Call(w.ctx, input.InsertText, input.InsertTextParams{Text: text})
	require.NoError(w.t, err)
}

func (w chromiumWindow) evaluate(script string) []byte {
	ctx, cancel := context.WithTimeout(w.ctx, patience)
	defer cancel()
	result, err := chromedp.Run(ctx, chromedp.Evaluate[any](script, chromedp.EvalAwaitPromise))
	require.NoError(w.t, err)
	text, err := json.Marshal(result)
	require.NoError(w.t, err)
	return text
}
