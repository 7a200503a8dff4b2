package browser

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/coder/websocket"
	"github.com/coder/websocket/wsjson"
	"github.com/stretchr/testify/require"

	"lsem/internal/testkit"
)

// A firefox is driven by the protocol WebDriver BiDi.
type firefox struct {
	socket *websocket.Conn
	calls  int
}

// quietProfile keeps Firefox from calling its maker's services.
const quietProfile = `user_pref("network.proxy.type", 0);
user_pref("network.dns.disabled", true);
user_pref("network.captive-portal-service.enabled", false);
user_pref("network.connectivity-service.enabled", false);
user_pref("services.settings.server", "data:,#remote-settings-dummy/v1");
`

// startFirefox runs one for as long as t.
func startFirefox(t *testing.T) *firefox {
	profile := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(profile, "user.js"), []byte(quietProfile), 0o644))
	command := exec.Command(testkit.Need(t, "firefox-esr"), "--headless", "--no-remote", "--profile", profile, "--remote-debugging-port=0")
	command.Env = append(os.Environ(), "HOME="+profile)
	messages, err := command.StderrPipe()
	require.NoError(t, err)
	require.NoError(t, command.Start())
	f := &firefox{}
	t.Cleanup(func() {
		if f.socket == nil || wsjson.Write(context.Background(), f.socket, object{"id": 0, "method": "browser.close", "params": object{}}) != nil {
			_ = command.Process.Kill()
		}
		_ = command.Wait()
	})
	for lines := bufio.NewScanner(messages); f.socket == nil && lines.Scan(); {
		if _, address, found := strings.Cut(lines.Text(), "listening on "); found {
			f.socket, _, err = websocket.Dial(t.Context(), address+"/session", nil)
			require.NoError(t, err)
		}
	}
	require.NotNil(t, f.socket, "Firefox has not started")
	go func() { _, _ = io.Copy(io.Discard, messages) }()
	f.socket.SetReadLimit(-1)
	f.call(t, "session.new", object{"capabilities": object{}})
	return f
}

type object = map[string]any

// A result has the fields that the tests read, of any method.
type result struct {
	Context          string
	Result           json.RawMessage
	ExceptionDetails *struct{ Text string }
}

func (f *firefox) call(t *testing.T, method string, params object) result {
	t.Helper()
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	f.calls++
	require.NoError(t, wsjson.Write(ctx, f.socket, object{"id": f.calls, "method": method, "params": params}))
	var reply struct {
		Type, Message string
		Result        result
	}
	require.NoError(t, wsjson.Read(ctx, f.socket, &reply))
	require.Equal(t, "success", reply.Type, reply.Message)
	require.Nil(t, reply.Result.ExceptionDetails)
	return reply.Result
}

type firefoxWindow struct {
	*firefox
	t       *testing.T
	context string
}

func (f *firefox) open(p *tab) window {
	w := firefoxWindow{f, p.t, f.call(p.t, "browsingContext.create", object{"type": "tab"}).Context}
	p.t.Cleanup(func() { w.on("browsingContext.close", object{}) })
	w.on("browsingContext.setViewport", object{"viewport": object{"width": 1280, "height": 720}})
	return w
}

func (w firefoxWindow) on(method string, params object) {
	params["context"] = w.context
	w.call(w.t, method, params)
}

func (w firefoxWindow) navigate(url string) {
	w.on("browsingContext.navigate", object{"url": url, "wait": "complete"})
}

func (w firefoxWindow) refresh() { w.on("browsingContext.reload", object{"wait": "complete"}) }

func (w firefoxWindow) click(selector string) {
	w.evaluate(fmt.Sprintf("document.querySelector(%s).click()", literal(selector)))
}

func (w firefoxWindow) insert(text string) {
	w.evaluate(fmt.Sprintf(`{
		const clipboardData = new DataTransfer();
		clipboardData.setData("text/plain", %s);
		document.activeElement.dispatchEvent(Object.assign(new Event("paste", { bubbles: true, cancelable: true }), { clipboardData }));
	}`, literal(text)))
}

func (w firefoxWindow) evaluate(script string) []byte {
	target := object{"context": w.context}
	value := w.call(w.t, "script.evaluate", object{"expression": script, "target": target, "awaitPromise": true}).Result
	var text struct{ Value string }
	require.NoError(w.t, json.Unmarshal(w.call(w.t, "script.callFunction", object{
		"functionDeclaration": "value => JSON.stringify(value ?? null)", "arguments": []json.RawMessage{value}, "target": target, "awaitPromise": false,
	}).Result, &text))
	return []byte(text.Value)
}
