// Package playground is lsem --serve: a page, and the views of a program that it asks for.
//
// The server (server.go) only guards (guard.go) and queues (queue.go). It hands each Question to a
// child process of the same executable (child.go), which runs the driver as the command would
// (view.go), and ties what comes out to the program's text (marks.go). So no program can take the
// server's memory, and a run that nobody waits for is simply killed.
package playground

import (
	"bytes"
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
	"sync"
	"time"

	"lsem/internal/run/host"
)

// Options are the server's name and limits. A zero limit stands for its default.
type Options struct {
	Name    string        // a host name that requests may use, besides localhost and the server's address
	Limits  host.Limits   // of each run
	Timeout time.Duration // of each run
	Runs    int           // at once
}

const (
	defaultTimeout = 5 * time.Second
	defaultMemory  = 256 << 20
	mostRuns       = 4

	// transferTime is what a client has to send a request, and again to take its answer.
	transferTime = 15 * time.Second
)

type server struct {
	Options
	queue   *queue
	catalog func() (*Catalog, error)
}

// Serve answers requests until ctx ends. It returns when the runs under way have been killed.
// The executable has to call WorkIfChild when it starts.
func Serve(ctx context.Context, listener net.Listener, options Options) error {
	options.Timeout = cmp.Or(options.Timeout, defaultTimeout)
	options.Limits.Memory = cmp.Or(options.Limits.Memory, defaultMemory)
	options.Runs = cmp.Or(options.Runs, min(max(runtime.NumCPU(), 2), mostRuns))
	patience := options.Timeout + time.Second // enough to outlast a run that never ends
	s := &server{options, newQueue(options.Runs, patience), sync.OnceValues(readCatalog)}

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
	answer := askChild(r.Context(), task{question, s.Limits, s.Timeout})
	leave()
	sendJSON(w, answer)
}

// readQuestion gives a question that is fit for a child, or else the status of its refusal.
func readQuestion(w http.ResponseWriter, r *http.Request) (q Question, status int, err error) {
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
	return q, http.StatusBadRequest, q.validate()
}

func sendJSON[T *Catalog | *Answer](w http.ResponseWriter, object T) {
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

func servePage(w http.ResponseWriter, r *http.Request) {
	name := cmp.Or(r.URL.Path[1:], "index.html")
	content, err := fs.ReadFile(pageFiles, "page/"+name)
	if err != nil {
		http.NotFound(w, r)
		return
	}
	if path.Ext(name) == ".html" {
		content = bytes.ReplaceAll(content, []byte("{{nonce}}"), []byte(allowStyles(w)))
	}
	w.Header().Set("Content-Type", cmp.Or(contentTypes[path.Ext(name)], "text/plain; charset=utf-8"))
	_, _ = w.Write(content) // it fails only if the client has gone
}
