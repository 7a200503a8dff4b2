package lsp

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"sort"
	"time"
	"unicode/utf8"

	"go.lsp.dev/protocol"

	"lsem/grammar/source"
	"lsem/internal/pipeline/driver"
)

const (
	pause = 50 * time.Millisecond // after an edit, in case another follows
	poll  = time.Second           // between looks at the files on disk
)

// A checked is what some diagnostics on the editor's screen were made from.
type checked struct {
	*document
	*language
}

func (c checked) isOurs() bool { return c.language != nil && c.kind != foreign }

// keepChecking is alone in publishing diagnostics, so older ones never follow newer. An edit stops the check under way.
func (s *server) keepChecking(ctx context.Context) {
	shown := map[*buffer]checked{}
	for ctx.Err() == nil {
		current, documents := s.snapshot(ctx)
		if !wait(current, pause) {
			continue
		}
		for b, last := range shown {
			if !slices.ContainsFunc(documents, func(d *document) bool { return d.buffer == b }) {
				if delete(shown, b); last.isOurs() {
					s.notify(protocol.MethodTextDocumentPublishDiagnostics, &protocol.PublishDiagnosticsParams{URI: b.uri, Diagnostics: []protocol.Diagnostic{}})
				}
			}
		}
		for _, d := range documents {
			if current.Err() == nil {
				shown[d.buffer] = s.renew(current, shown[d.buffer], d)
			}
		}
		wait(current, poll)
	}
}

// wait reports whether some time has passed before ctx ended.
func wait(ctx context.Context, d time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(d):
		return true
	}
}

// renew checks d if the editor's diagnostics are out of date, and tells what it shows now.
func (s *server) renew(ctx context.Context, last checked, d *document) checked {
	now := checked{d, s.languageOf(d)}
	if now == last || !now.isOurs() && !last.isOurs() {
		return now
	}
	diagnostics, err := s.diagnose(ctx, now)
	if ctx.Err() != nil {
		return last
	}
	if err != nil {
		diagnostics = []protocol.Diagnostic{{Severity: protocol.DiagnosticSeverityError, Message: protocol.String(err.Error())}}
	}
	s.notify(protocol.MethodTextDocumentPublishDiagnostics,
		&protocol.PublishDiagnosticsParams{URI: d.uri, Version: protocol.NewOptional(d.version), Diagnostics: diagnostics})
	if last.language != nil && now.lexer != last.lexer && s.refreshesTokens.Load() {
		go s.conn.Call(context.Background(), protocol.MethodWorkspaceSemanticTokensRefresh, nil, nil)
	}
	return now
}

func (s *server) diagnose(ctx context.Context, c checked) (diagnostics []protocol.Diagnostic, err error) {
	defer driver.Recover(&err)
	// A warning about another file is shown when that is open. Of its errors, one is enough to say why nothing is checked.
	told := false
	found := slices.DeleteFunc(slices.Clone(c.faults), func(d *source.Diagnostic) bool {
		if !d.Pos.IsValid() || c.holds(d.Pos) {
			return false
		}
		dropped := d.Warning || told
		told = told || !d.Warning
		return dropped
	})
	if action := c.checkingAction(); action != "" {
		found = append(found, driver.Run(ctx, s.request(action, c.document, c.language), driver.Streams{}).Diagnostics...)
	}
	diagnostics = []protocol.Diagnostic{}
	if len(found) == 0 {
		return diagnostics, nil
	}
	tokens := c.tokens(c.file)
	for _, d := range found {
		diagnostics = append(diagnostics, c.translate(d, tokens))
	}
	return diagnostics, nil
}

// checkingAction gives "" if loading the equations has said all that can be said.
func (l *language) checkingAction() string {
	switch {
	case l.kind == terms, l.kind == reductions, l.kind == program && l.semantics != nil:
		return "check"
	case l.kind == calculation && l.semantics != nil:
		return "verify"
	}
	return ""
}

// holds reports whether a place is in the document.
func (d *document) holds(at source.Pos) bool {
	return at.IsValid() && !isShipped(at.File) && absolute(at.File.Name) == d.file.Name
}

// translate underlines the token at which a diagnostic points. One about another file, or none, goes on the first token.
func (c checked) translate(d *source.Diagnostic, tokens []token) protocol.Diagnostic {
	message, notes, text, start := d.Message, d.Notes, c.file.Text, 0
	if c.holds(d.Pos) {
		start = offsetOf(text, positionOf(d.Pos.File.Text, d.Pos.Offset))
	} else if i := slices.IndexFunc(tokens, func(t token) bool { return t.class != comment }); i >= 0 {
		start = tokens[i].start
	}
	if d.Pos.IsValid() && !c.holds(d.Pos) {
		message = fmt.Sprintf("%s:%d:%d: %s", filepath.Base(d.Pos.File.Name), d.Pos.Line(), d.Pos.Column(), message)
		notes = append([]source.Note{{Pos: d.Pos, Message: d.Message}}, notes...)
	}
	end := start
	if i := sort.Search(len(tokens), func(i int) bool { return tokens[i].end > start }); i < len(tokens) && tokens[i].start <= start {
		end = tokens[i].end
	} else if r, size := utf8.DecodeRuneInString(text[start:]); r != '\n' {
		end += size
	}
	out := protocol.Diagnostic{Range: rangeOf(text, start, end), Severity: protocol.DiagnosticSeverityError, Source: protocol.NewOptional("lsem")}
	if d.Warning {
		out.Severity = protocol.DiagnosticSeverityWarning
	}
	for _, note := range notes {
		if location, err := locate(note.Pos); err == nil {
			out.RelatedInformation = append(out.RelatedInformation, protocol.DiagnosticRelatedInformation{Location: location, Message: note.Message})
		} else {
			message += "\nnote: " + note.Message
		}
	}
	if d.Hint != "" {
		message += "\nhint: " + d.Hint
	}
	out.Message = protocol.String(message)
	return out
}
