package lsp

import (
	"cmp"
	"context"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"lsem/grammar/source"
	"lsem/internal/pipeline/driver"
)

// A document is one version of an open file. It never changes.
type document struct {
	*buffer
	file    *source.File // named by its path
	version int32
	crlf    bool // the editor ends its lines so
	edit    int  // the later the change that made it, the higher
}

// A buffer is what the versions of a document share.
type buffer struct {
	uri uri.URI

	finding sync.Mutex
	found   *language // the latest
}

// A workspace is the open documents, laid over the files on disk.
type workspace struct {
	mutex     sync.Mutex
	documents map[string]*document // by path
	edits     int
	outdate   context.CancelFunc // ends the last snapshot's context
}

func (w *workspace) document(path string) *document {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return w.documents[absolute(path)]
}

// snapshot lists the documents, the last edited first. Its context ends with the next edit, or the next snapshot.
func (w *workspace) snapshot(ctx context.Context) (context.Context, []*document) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.outdate != nil {
		w.outdate()
	}
	ctx, w.outdate = context.WithCancel(ctx)
	return ctx, slices.SortedFunc(maps.Values(w.documents), func(a, b *document) int { return cmp.Compare(b.edit, a.edit) })
}

// put stores a document, or with nil removes one.
func (w *workspace) put(path string, d *document) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.documents == nil {
		w.documents = map[string]*document{}
	}
	if w.edits++; d == nil {
		delete(w.documents, path)
	} else {
		d.edit, w.documents[path] = w.edits, d
	}
	if w.outdate != nil {
		w.outdate()
	}
}

func (w *workspace) store(b *buffer, version int32, text string) {
	file := &source.File{Name: absolute(b.uri.FsPath()), Text: plainLines(text)}
	w.put(file.Name, &document{buffer: b, file: file, version: version, crlf: strings.Contains(text, "\r\n")})
}

func (w *workspace) open(p *protocol.DidOpenTextDocumentParams) {
	w.store(&buffer{uri: p.TextDocument.URI}, p.TextDocument.Version, p.TextDocument.Text)
}

func (w *workspace) change(p *protocol.DidChangeTextDocumentParams) {
	for _, change := range p.ContentChanges {
		d := w.document(p.TextDocument.URI.FsPath())
		if d == nil {
			return
		}
		switch change := change.(type) {
		case *protocol.TextDocumentContentChangeWholeDocument:
			w.store(d.buffer, p.TextDocument.Version, change.Text)
		case *protocol.TextDocumentContentChangePartial:
			text := d.file.Text
			w.store(d.buffer, p.TextDocument.Version, text[:offsetOf(text, change.Range.Start)]+change.Text+text[offsetOf(text, change.Range.End):])
		}
	}
}

func (w *workspace) close(p *protocol.DidCloseTextDocumentParams) {
	w.put(absolute(p.TextDocument.URI.FsPath()), nil)
}

func (w *workspace) readFile(path string) ([]byte, error) {
	if d := w.document(path); d != nil {
		return []byte(d.file.Text), nil
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() { // to open a pipe would wait for ever
		return nil, &fs.PathError{Op: "read", Path: path, Err: fs.ErrInvalid}
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return driver.ReadSource(f)
}

// semanticsIn lists the .sem files of a folder, with those that were never saved.
func (w *workspace) semanticsIn(folder string) (names []string) {
	entries, _ := os.ReadDir(folder) // what cannot be read declares nothing
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	w.mutex.Lock()
	defer w.mutex.Unlock()
	for path := range w.documents {
		if filepath.Dir(path) == absolute(folder) {
			names = append(names, filepath.Base(path))
		}
	}
	names = slices.DeleteFunc(names, func(name string) bool { return !isSemantics(name) })
	slices.Sort(names)
	return slices.Compact(names)
}

func isSemantics(path string) bool { return strings.EqualFold(filepath.Ext(path), ".sem") }

func absolute(path string) string {
	if whole, err := filepath.Abs(path); err == nil {
		return whole
	}
	return path
}
