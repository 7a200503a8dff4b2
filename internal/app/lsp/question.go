package lsp

import (
	"context"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"lsem/internal/run/host"
)

// A question is a request about a document.
type question struct {
	*server
	*document
	*language
	ctx    context.Context
	offset int // of the cursor, if the request has one
}

// A feature answers a question in JSON, or with nil if it has nothing to say.
type feature func(question) ([]byte, error)

var features = map[string]feature{
	protocol.MethodTextDocumentHover:              encoded(question.hover),
	protocol.MethodTextDocumentDefinition:         encoded(question.definition),
	protocol.MethodTextDocumentCompletion:         encoded(question.complete),
	protocol.MethodTextDocumentFormatting:         encoded(question.format),
	protocol.MethodTextDocumentSemanticTokensFull: encoded(question.semanticTokens),
}

func encoded[R any](answer func(question) (*R, error)) feature {
	return func(q question) ([]byte, error) {
		result, err := answer(q)
		if result == nil || err != nil {
			return nil, err
		}
		return protocol.Marshal(result)
	}
}

// consult takes the document as it stands, and then lets later messages pass.
func (s *server) consult(ctx context.Context, r *jsonrpc2.Request, answer feature) ([]byte, error) {
	q := question{server: s}
	err := with(r, func(p *protocol.TextDocumentPositionParams) {
		if q.document = s.document(p.TextDocument.URI.FsPath()); q.document != nil {
			q.offset = offsetOf(q.file.Text, p.Position)
		}
	})
	if q.document == nil {
		return nil, err
	}
	jsonrpc2.Async(ctx)
	if q.language = s.languageOf(q.document); q.kind == foreign {
		return nil, nil
	}
	var cancel context.CancelFunc
	// The library reuses a request's context, so one derived from it may panic after the answer. That
	// rules out protocol.CancelHandler too: a request that is cancelled is answered all the same.
	q.ctx, cancel = context.WithTimeoutCause(jsonrpc2.DetachContext(ctx), s.Timeout, host.TooLong(s.Timeout))
	defer cancel()
	return host.Watch(host.New(q.ctx, nil, nil, s.Limits), "answering the editor", func(context.Context) ([]byte, error) { return answer(q) })
}
