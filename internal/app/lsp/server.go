// Package lsp is the language server: it tells an editor what the pipeline knows of the files that it has open.
//
// Notifications are taken in order, and only replace a document (workspace.go). A request is answered
// aside, from the document as it stood. One goroutine checks whatever is out of date (diagnostics.go).
//
// A document's language (language.go) is kept with the files that were read to find it, and is found
// again when one of them differs, in the editor or on disk. No program is ever run.
package lsp

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"sync/atomic"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"lsem/internal/pipeline/driver"
	"lsem/internal/run/host"
)

// Options are those of the command.
type Options struct {
	Version   string
	Semantics string        // for the programs of its language, or ""
	Limits    host.Limits   // of one check
	Timeout   time.Duration // of one check; 0 for defaultTimeout
}

const defaultTimeout = 5 * time.Second

type server struct {
	Options
	workspace
	conn jsonrpc2.Conn
	exit context.CancelFunc

	started, shutDown atomic.Bool
	refreshesTokens   atomic.Bool // the editor can be told to ask for colours again
}

// Serve talks to one editor, until that leaves or ctx ends. It is abrupt to exit before shutdown.
func Serve(ctx context.Context, in io.Reader, out io.Writer, options Options) (abrupt bool, err error) {
	options.Timeout = cmp.Or(options.Timeout, defaultTimeout)
	s := &server{Options: options, conn: jsonrpc2.NewConn(jsonrpc2.NewHeaderStream(pipes{in, out}))}
	ctx, s.exit = context.WithCancel(ctx)
	defer s.exit()
	s.conn.Go(ctx, s.handle)
	go s.keepChecking(ctx)
	select {
	case <-ctx.Done():
	case <-s.conn.Done():
		err = s.conn.Err()
	}
	return !s.shutDown.Load(), err
}

// pipes are the two ends of a connection, which belong to the caller.
type pipes struct {
	io.Reader
	io.Writer
}

func (pipes) Close() error { return nil }

// handle lets no notification fail, since that would end the connection.
func (s *server) handle(ctx context.Context, r *jsonrpc2.Request) (any, error) {
	if r.IsCall() {
		return s.answer(ctx, r)
	}
	if err := s.heed(r); err != nil {
		s.notify(protocol.MethodWindowLogMessage, &protocol.LogMessageParams{Type: protocol.MessageTypeError, Message: r.Method() + ": " + err.Error()})
	}
	return nil, nil
}

func (s *server) heed(r *jsonrpc2.Request) (err error) {
	defer driver.Recover(&err)
	switch r.Method() {
	case protocol.MethodTextDocumentDidOpen:
		return with(r, s.open)
	case protocol.MethodTextDocumentDidChange:
		return with(r, s.change)
	case protocol.MethodTextDocumentDidClose:
		return with(r, s.close)
	case protocol.MethodExit:
		s.exit()
	}
	return nil
}

func (s *server) answer(ctx context.Context, r *jsonrpc2.Request) (result jsonrpc2.RawMessage, err error) {
	defer driver.Recover(&err)
	switch {
	case r.Method() == protocol.MethodInitialize:
		if err := with(r, s.initialize); err != nil {
			return nil, err
		}
		return protocol.Marshal(&protocol.InitializeResult{
			Capabilities: capabilities(), ServerInfo: protocol.ServerInfo{Name: "lsem", Version: protocol.NewOptional(s.Version)},
		})
	case !s.started.Load():
		return nil, jsonrpc2.NewError(jsonrpc2.Code(protocol.ErrorCodesServerNotInitialized), "the first request is initialize")
	case s.shutDown.Load():
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server has been shut down")
	case r.Method() == protocol.MethodShutdown:
		s.shutDown.Store(true)
		return nil, nil
	}
	if feature := features[r.Method()]; feature != nil {
		return s.consult(ctx, r, feature)
	}
	return nil, fmt.Errorf("%q: %w", r.Method(), jsonrpc2.ErrMethodNotFound)
}

// with decodes a message's parameters for a function.
func with[P any](r *jsonrpc2.Request, use func(*P)) error {
	params := new(P)
	if err := protocol.Unmarshal(r.Params(), params); err != nil {
		return fmt.Errorf("%w: %w", jsonrpc2.ErrInvalidParams, err)
	}
	use(params)
	return nil
}

// notify drops a failure to write: the editor has then gone, and the input ends too.
func (s *server) notify(method string, params any) {
	if data, err := protocol.Marshal(params); err == nil {
		_ = s.conn.Notify(context.Background(), method, jsonrpc2.RawMessage(data))
	}
}

func (s *server) initialize(p *protocol.InitializeParams) {
	w := p.Capabilities.Workspace
	s.refreshesTokens.Store(w != nil && w.SemanticTokens != nil && w.SemanticTokens.RefreshSupport != nil && *w.SemanticTokens.RefreshSupport)
	s.started.Store(true)
}

func capabilities() protocol.ServerCapabilities {
	yes := protocol.Boolean(true)
	return protocol.ServerCapabilities{
		TextDocumentSync:           &protocol.TextDocumentSyncOptions{OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindFull)},
		HoverProvider:              yes,
		DefinitionProvider:         yes,
		DocumentFormattingProvider: yes,
		CompletionProvider:         &protocol.CompletionOptions{TriggerCharacters: []string{`\`}},
		SemanticTokensProvider: &protocol.SemanticTokensOptions{
			Full: yes, Legend: protocol.SemanticTokensLegend{TokenTypes: legend[:], TokenModifiers: []string{}},
		},
	}
}
