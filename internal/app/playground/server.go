// Package playground is lsem --serve: a page, and the views of a program that it asks for.
//
// The server (server.go) only guards (guard.go) and queues (queue.go). It hands each Question to a
// child process of the same executable (child.go), where package views answers it. So no program can take the
// server's memory, and a run that nobody waits for is simply killed.
package playground

import (
	"cmp"
	"context"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"mime"
	"net"
	"net/http"
	"path"
	"runtime"
	"strings"
	"sync"
	"time"

	"lsem/internal/app/playground/views"
	"lsem/internal/run/host"
)

// The routes. Any other path is a file of the page.
//
// An answer with status 200 is JSON, even if the program is wrong. Any other is a sentence in plain
// text: 400 for a malformed question, 403 for a foreign Host or Origin, 413 for too much text, 415
// for a body that is not application/json, and 503 when the server is busy.
const (
	catalogRoute = "GET /api/v1/catalog" // gives a views.Catalog
	viewRoute    = "POST /api/v1/view"   // takes a views.Question, and gives a views.Answer
)

// maxQuestion and maxAnswer are in bytes.
const maxQuestion, maxAnswer = 256 << 10, 32 << 20

// Options are the server's name and limits. A zero limit stands for its default.
type Options struct {
	Name    string        // a host name that requests may use, besides localhost and the server's address
	Limits  host.Limits   // of each run
	Timeout time.Duration // of each run
	Runs    int           // at once
}

const (
	mostRuns = 4

	// transferTime is what a client has to send a request, and again to take its answer.
	transferTime = 15 * time.Second
)

type server struct {
	Options
	queue   *queue
	catalog func() (*views.Catalog, error)
}

// Serve answers requests until ctx ends. It returns when the runs under way have been killed.
// The executable has to call WorkIfChild when it starts.
func Serve(ctx context.Context, listener net.Listener, options Options) error {
	options.Timeout = cmp.Or(options.Timeout, views.DefaultTimeout)
	options.Limits.Memory = cmp.Or(options.Limits.Memory, views.DefaultMemory)
	options.Runs = cmp.Or(options.Runs, min(max(runtime.NumCPU(), 2), mostRuns))
	patience := options.Timeout + time.Second // enough to outlast a run that never ends
	s := &server{options, newQueue(options.Runs, patience), sync.OnceValues(func() (*views.Catalog, error) { return views.ReadCatalog(nil) })}

	routes := http.NewServeMux()
	routes.HandleFunc(catalogRoute, s.serveCatalog)
	routes.HandleFunc(viewRoute, s.serveView)
	routes.HandleFunc("GET /", servePage)

	ctx, cancel := context.WithCancel(ctx)
	web := &http.Server{
		Handler:           guard(options.Name, routes),
		BaseContext:       func(net.Listener) context.Context { return ctx },
		ReadHeaderTimeout: 5 * time.Second,
		ReadTimeout:       transferTime,
		WriteTimeout:      2*transferTime + 2*patience,
		IdleTimeout:       time.Minute,
		MaxHeaderBytes:    64 << 10,
	}
	context.AfterFunc(ctx, func() { web.Close() })
	err := web.Serve(listener)
	cancel()
	s.queue.close()
	if errors.Is(err, http.ErrServerClosed) {
		return nil
	}
	return err
}

func (s *server) serveCatalog(w http.ResponseWriter, _ *http.Request) {
	catalog, err := s.catalog()
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	sendJSON(w, catalog)
}

func (s *server) serveView(w http.ResponseWriter, r *http.Request) {
	question, status, err := readQuestion(w, r)
	if err != nil {
		http.Error(w, err.Error(), status)
		return
	}
	leave, admitted := s.queue.enter(r.Context())
	if !admitted {
		w.Header().Set("Retry-After", "1")
		http.Error(w, "the server is busy with other runs: try again in a moment", http.StatusServiceUnavailable)
		return
	}
	answer := askChild(r.Context(), views.Task{Question: question, Limits: s.Limits, Timeout: s.Timeout})
	leave()
	sendJSON(w, answer)
}

// readQuestion gives a question that is fit for a child, or else the status of its refusal.
func readQuestion(w http.ResponseWriter, r *http.Request) (q views.Question, status int, err error) {
	// No form can send this type, and a script from elsewhere would need a permission that it never gets.
	if kind, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); kind != "application/json" {
		return q, http.StatusUnsupportedMediaType, errors.New("a question has the type application/json")
	}
	// Only once the body is read to its end does net/http notice that the client has gone.
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxQuestion))
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return q, http.StatusRequestEntityTooLarge, fmt.Errorf(
			"the program, its equations and its input pass the playground's limit of %d KiB: use the command", maxQuestion>>10)
	}
	if err == nil {
		err = json.Unmarshal(body, &q)
	}
	if err != nil {
		return q, http.StatusBadRequest, fmt.Errorf("the question cannot be read: %w", err)
	}
	return q, http.StatusBadRequest, q.Validate()
}

func sendJSON[T *views.Catalog | *views.Answer](w http.ResponseWriter, object T) {
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(object) // it fails only if the client has gone
}

//go:embed page
var pageFiles embed.FS

// contentTypes are fixed, since those of package mime come from the system, which may have them wrong.
var contentTypes = map[string]string{
	".html": "text/html; charset=utf-8",
	".css":  "text/css; charset=utf-8",
	".js":   "text/javascript; charset=utf-8",
	".svg":  "image/svg+xml",
}

// fillPage fills in the nonce for the editor's styles, and what a static site has in its head.
func fillPage(html []byte, nonce, head string) []byte {
	return []byte(strings.NewReplacer("{{nonce}}", nonce, "<!--site-->", head).Replace(string(html)))
}

func servePage(w http.ResponseWriter, r *http.Request) {
	name := cmp.Or(r.URL.Path[1:], "index.html")
	content, err := fs.ReadFile(pageFiles, "page/"+name)
	if err != nil {
		http.NotFound(w, r)
		return
	}
	if path.Ext(name) == ".html" {
		content = fillPage(content, allowStyles(w), "")
	}
	w.Header().Set("Content-Type", cmp.Or(contentTypes[path.Ext(name)], "text/plain; charset=utf-8"))
	_, _ = w.Write(content) // it fails only if the client has gone
}
