package lsp

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

// patience is for a machine that is very busy.
const patience = 2 * time.Minute

// An editor talks to a server over pipes, about the files of one folder.
type editor struct {
	*testing.T
	conn   jsonrpc2.Conn
	folder string
	abrupt chan bool // what Serve has returned

	texts    map[string]string
	versions map[string]int

	mutex     sync.Mutex
	published map[string]publication
	refreshes int
}

type object = map[string]any

type publication struct {
	URI         uri.URI
	Version     int
	Diagnostics []struct {
		Range              protocol.Range
		Severity           int
		Message            string
		RelatedInformation []struct{ Location protocol.Location }
	}
}

func connect(t *testing.T, options Options) *editor {
	if options.Timeout == 0 {
		options.Timeout = patience
	}
	serverIn, editorOut := io.Pipe()
	editorIn, serverOut := io.Pipe()
	e := &editor{T: t, conn: jsonrpc2.NewConn(jsonrpc2.NewHeaderStream(pipes{editorIn, editorOut})), folder: t.TempDir(),
		abrupt: make(chan bool, 1), texts: map[string]string{}, versions: map[string]int{}, published: map[string]publication{}}
	go func() {
		abrupt, _ := Serve(t.Context(), serverIn, serverOut, options)
		e.abrupt <- abrupt
	}()
	e.conn.Go(context.Background(), func(_ context.Context, r *jsonrpc2.Request) (any, error) {
		e.mutex.Lock()
		defer e.mutex.Unlock()
		var p publication
		if r.Method() == protocol.MethodWorkspaceSemanticTokensRefresh {
			e.refreshes++
		} else if r.Method() == protocol.MethodTextDocumentPublishDiagnostics && json.Unmarshal(r.Params(), &p) == nil {
			e.published[filepath.Base(p.URI.FsPath())] = p
		}
		return nil, nil
	})
	t.Cleanup(func() { editorOut.Close(); serverOut.Close() })
	return e
}

func start(t *testing.T, options Options) *editor {
	e := connect(t, options)
	require.NoError(t, e.call("initialize", object{"capabilities": object{"workspace": object{"semanticTokens": object{"refreshSupport": true}}}}, nil))
	e.send("initialized", object{})
	return e
}

func (e *editor) call(method string, params, result any) error {
	ctx, cancel := context.WithTimeout(e.Context(), patience)
	defer cancel()
	var raw jsonrpc2.RawMessage
	if _, err := e.conn.Call(ctx, method, params, &raw); err != nil || result == nil || raw == nil {
		return err
	}
	return json.Unmarshal(raw, result)
}

func (e *editor) send(method string, params any) {
	require.NoError(e, e.conn.Notify(e.Context(), method, params))
}

func (e *editor) uri(name string) uri.URI { return uri.File(filepath.Join(e.folder, name)) }

func (e *editor) save(name, text string) {
	require.NoError(e, os.WriteFile(filepath.Join(e.folder, name), []byte(text), 0o644))
}

// write opens a file with a text, or changes it to that.
func (e *editor) write(name, text string) {
	e.texts[name] = text
	e.versions[name]++
	document := object{"uri": e.uri(name), "version": e.versions[name]}
	if e.versions[name] == 1 {
		document["languageId"], document["text"] = "lsem", text
		e.send("textDocument/didOpen", object{"textDocument": document})
	} else {
		e.send("textDocument/didChange", object{"textDocument": document, "contentChanges": []object{{"text": text}}})
	}
}

func (e *editor) close(name string) {
	delete(e.versions, name)
	e.send("textDocument/didClose", object{"textDocument": object{"uri": e.uri(name)}})
}

// between gives the text of a range.
func (e *editor) between(name string, r protocol.Range) string {
	text := e.texts[name]
	return text[offsetOf(text, r.Start):offsetOf(text, r.End)]
}

// shows waits for a file's latest version to have diagnostics that match, each as "LINE SEVERITY «TEXT» MESSAGE".
func (e *editor) shows(name string, patterns ...string) (p publication) {
	e.Helper()
	require.EventuallyWithT(e, func(c *assert.CollectT) {
		e.mutex.Lock()
		defer e.mutex.Unlock()
		p = e.published[name]
		require.NotEmpty(c, p.URI)
		require.Equal(c, e.versions[name], p.Version)
		require.Len(c, p.Diagnostics, len(patterns))
		for i, d := range p.Diagnostics {
			severity := map[int]string{1: "error", 2: "warning"}[d.Severity]
			assert.Regexp(c, "(?s)^"+patterns[i], fmt.Sprintf("%d %s «%s» %s", d.Range.Start.Line+1, severity, e.between(name, d.Range), d.Message))
		}
	}, patience, 5*time.Millisecond)
	return p
}

// ask puts the cursor at the ‸ of a piece of the file.
func (e *editor) ask(method, name, piece string, result any) {
	e.Helper()
	at := strings.Index(e.texts[name], strings.Replace(piece, "‸", "", 1))
	require.GreaterOrEqual(e, at, 0, piece)
	position := positionOf(e.texts[name], at+max(strings.Index(piece, "‸"), 0))
	require.NoError(e, e.call("textDocument/"+method, object{"textDocument": object{"uri": e.uri(name)}, "position": position}, result))
}

func (e *editor) hover(name, piece string) string {
	e.Helper()
	var h struct{ Contents struct{ Value string } }
	e.ask("hover", name, piece, &h)
	return h.Contents.Value
}

// definition gives each place as its file's name, and the rest of its line.
func (e *editor) definition(name, piece string) (places []string) {
	e.Helper()
	var locations []protocol.Location
	e.ask("definition", name, piece, &locations)
	for _, l := range locations {
		file := filepath.Base(l.URI.FsPath())
		text, open := e.texts[file]
		if !open {
			data, err := os.ReadFile(l.URI.FsPath())
			require.NoError(e, err)
			text = string(data)
		}
		line, _, _ := strings.Cut(text[offsetOf(text, l.Range.Start):], "\n")
		places = append(places, file+": "+line)
	}
	return places
}

// colours gives each token as TYPE:TEXT, with blanks between.
func (e *editor) colours(name string) string {
	e.Helper()
	var tokens struct{ Data []uint32 }
	e.ask("semanticTokens/full", name, "", &tokens)
	var words []string
	var at protocol.Position
	for d := tokens.Data; len(d) > 0; d = d[5:] {
		if at.Line += d[0]; d[0] > 0 {
			at.Character = 0
		}
		at.Character += d[1]
		end := protocol.Position{Line: at.Line, Character: at.Character + d[2]}
		words = append(words, legend[d[3]]+":"+e.between(name, protocol.Range{Start: at, End: end}))
	}
	return strings.Join(words, " ")
}
