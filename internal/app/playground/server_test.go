package playground

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"net"
	"net/http"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/internal/app/playground/views"
	"lsem/internal/run/host"
)

func TestMain(m *testing.M) {
	WorkIfChild()
	m.Run()
}

// start serves until the test ends, and gives the URL with no final slash. The server stops only
// once its children have, so every test checks that none is left to run.
func start(t *testing.T, options Options) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	stopped := make(chan error)
	go func() { stopped <- Serve(t.Context(), listener, options) }()
	t.Cleanup(func() { assert.NoError(t, <-stopped) })
	return "http://" + listener.Addr().String()
}

func post(ctx context.Context, url string, q views.Question) *http.Request {
	body, _ := json.Marshal(q)
	request, _ := http.NewRequestWithContext(ctx, http.MethodPost, url+"/api/v1/view", bytes.NewReader(body))
	request.Header.Set("Content-Type", "application/json")
	return request
}

func get(url string) *http.Request {
	request, _ := http.NewRequest(http.MethodGet, url, nil)
	return request
}

// A reply has the status 0, and the error as its body, if the request failed.
type reply struct {
	status int
	header http.Header
	body   string
}

func send(request *http.Request) reply {
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return reply{body: err.Error()}
	}
	defer response.Body.Close()
	body, _ := io.ReadAll(response.Body)
	return reply{response.StatusCode, response.Header, string(body)}
}

func (r reply) answer(t *testing.T) (a views.Answer) {
	require.Equal(t, http.StatusOK, r.status, r.body)
	require.NoError(t, json.Unmarshal([]byte(r.body), &a))
	return a
}

func catalog(t *testing.T) *views.Catalog {
	c, err := views.ReadCatalog(nil)
	require.NoError(t, err)
	return c
}

func run(program string) views.Question {
	return views.Question{View: views.ResultView, Language: "src", Program: program}
}

var (
	hello             = run(`Print("hello");`)
	endlessLoop       = run(`Loop Begin End`)
	endlessRecursion  = run(`FunRec f(n) = (+ 1 (f n)); Print((f 0));`)
	endlessAllocation = run(`Var l; Begin l := NIL; Loop l := (CONS l l); End`)
	endlessOutput     = run(`Loop Print("again and again");`)
)

func TestThePageHasAFreshNonceUnderAStrictPolicy(t *testing.T) {
	url := start(t, Options{})
	page, again := send(get(url)), send(get(url))
	policy := page.header.Get("Content-Security-Policy")
	nonce := regexp.MustCompile(`style-src [^;]*'nonce-(\w+)'`).FindStringSubmatch(policy)
	require.NotNil(t, nonce, policy)
	assert.Contains(t, page.body, nonce[1])
	assert.NotContains(t, again.body, nonce[1])
	assert.Contains(t, policy, "default-src 'none'; script-src 'self';")
	assert.NotContains(t, policy, "unsafe")
	assert.Equal(t, "nosniff", page.header.Get("X-Content-Type-Options"))
	assert.Equal(t, "text/html; charset=utf-8", page.header.Get("Content-Type"))

	for _, path := range []string{"/server.go", "/%2e%2e/server.go", "/api/v2/catalog"} {
		assert.Equal(t, http.StatusNotFound, send(get(url+path)).status, path)
	}
}

func TestTheCatalogIsServed(t *testing.T) {
	var got views.Catalog
	require.NoError(t, json.Unmarshal([]byte(send(get(start(t, Options{})+"/api/v1/catalog")).body), &got))
	assert.Equal(t, catalog(t), &got)
}

func TestForeignHostsAndOriginsAreRefused(t *testing.T) {
	url := start(t, Options{Name: "lectern.test"})
	for name, want := range map[string]int{
		"localhost:1": 200, "[::1]:1": 200, "127.0.0.1": 200, "Lectern.test:1": 200,
		"other.test": 403, "localhost.other.test:1": 403, "127.0.0.1.other.test": 403, "192.0.2.1:1": 403,
	} {
		request := get(url)
		request.Host = name // only the header changes
		assert.Equal(t, want, send(request).status, name)
	}
	for origin, want := range map[string]int{url: 200, "http://other.test": 403, "http://127.0.0.1:1": 403, "null": 403} {
		request := post(t.Context(), url, hello)
		request.Header.Set("Origin", origin)
		assert.Equal(t, want, send(request).status, origin)
	}
}

func TestBadQuestionsAreRefused(t *testing.T) {
	url := start(t, Options{})
	refused := func(request *http.Request, status int, why string) {
		r := send(request)
		assert.Equal(t, status, r.status, why)
		assert.Contains(t, r.body, why)
	}
	refused(post(t.Context(), url, views.Question{View: views.ResultView, Language: "cobol"}), 400, `unknown language "cobol"`)
	refused(post(t.Context(), url, views.Question{View: views.TreeView, Language: "lambda"}), 400, `has no view "tree"`)
	refused(post(t.Context(), url, run(strings.Repeat(" ", maxQuestion))), 413, "limit of 256 KiB")

	request, _ := http.NewRequest(http.MethodPost, url+"/api/v1/view", strings.NewReader("{"))
	request.Header.Set("Content-Type", "application/json")
	refused(request, 400, "cannot be read")
	request = post(t.Context(), url, hello)
	request.Header.Set("Content-Type", "text/plain")
	refused(request, 415, "application/json")
}

func TestEachLimitEndsARun(t *testing.T) {
	patient := start(t, Options{Timeout: time.Minute, Limits: host.Limits{Memory: 16 << 20}})
	hasty := start(t, Options{Timeout: 50 * time.Millisecond})
	for why, request := range map[string]*http.Request{
		"time limit reached":           post(t.Context(), hasty, endlessLoop),
		"memory limit reached: 16 MiB": post(t.Context(), patient, endlessAllocation),
		"16 MiB":                       post(t.Context(), patient, endlessRecursion),
		"output limit reached":         post(t.Context(), patient, endlessOutput),
	} {
		a := send(request).answer(t)
		assert.Equal(t, "limit", a.Result, why)
		require.Len(t, a.Diagnostics, 1, why)
		assert.Contains(t, a.Diagnostics[0].Message, why)
		assert.LessOrEqual(t, len(a.Output), 256<<10)
	}
}

// occupy starts an endless run on a server that has one at a time, and returns when it is seen to
// hold up others. The channel gives its reply.
func occupy(ctx context.Context, t *testing.T, url string) <-chan reply {
	ended := make(chan reply, 1)
	go func() { ended <- send(post(ctx, url, endlessLoop)) }()
	require.Eventually(t, func() bool {
		ctx, cancel := context.WithTimeout(ctx, 500*time.Millisecond)
		defer cancel()
		return send(post(ctx, url, hello)).status == 0
	}, time.Minute, time.Millisecond)
	return ended
}

func TestADroppedRequestGivesUpItsRun(t *testing.T) {
	url := start(t, Options{Runs: 1, Timeout: time.Hour})
	ctx, drop := context.WithCancel(t.Context())
	occupy(ctx, t, url)
	drop()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	assert.Equal(t, "hello\n", send(post(ctx, url, hello)).answer(t).Output)
}

func TestStoppingTheServerEndsItsRuns(t *testing.T) {
	var ended <-chan reply
	t.Run("serve", func(t *testing.T) {
		ended = occupy(context.Background(), t, start(t, Options{Runs: 1, Timeout: time.Hour}))
	})
	assert.NotContains(t, (<-ended).body, "time limit")
}

func TestAWaitThatIsTooLongIsGivenUp(t *testing.T) {
	q := newQueue(1, time.Millisecond)
	q.running <- struct{}{}
	_, admitted := q.enter(t.Context())
	assert.False(t, admitted)
}

func TestFiftyRequestsAtOnce(t *testing.T) {
	url := start(t, Options{Runs: 2, Timeout: time.Second, Limits: host.Limits{Memory: 16 << 20}})
	questions := []views.Question{endlessLoop, endlessRecursion, endlessAllocation, endlessOutput, hello}
	replies := make([]reply, 50)
	var all sync.WaitGroup
	for i := range replies {
		all.Go(func() { replies[i] = send(post(t.Context(), url, questions[i%len(questions)])) })
	}
	all.Wait()

	busy := 0
	for i, r := range replies {
		if r.status == http.StatusServiceUnavailable {
			busy++
			assert.Contains(t, r.body, "busy")
		} else if a := r.answer(t); a.Result != "limit" {
			assert.Equal(t, hello, questions[i%len(questions)])
			assert.Equal(t, "hello\n", a.Output)
		}
	}
	assert.True(t, 0 < busy && busy < len(replies), "%d were busy", busy)
	assert.Equal(t, "hello\n", send(post(t.Context(), url, hello)).answer(t).Output)
}
