package lsp

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf16"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"lsem/grammar/source"
	"lsem/sem"
)

// The pipeline counts bytes. An editor counts lines from 0, and within a line units of UTF-16.

// plainLines makes a text the same as source.Decode would, with every character on its line.
func plainLines(text string) string {
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.TrimPrefix(text, "\uFEFF"))
}

func units(text string) (n uint32) {
	for _, r := range text {
		n += uint32(utf16.RuneLen(r))
	}
	return n
}

// after gives the position that follows some text, which starts at p.
func after(p protocol.Position, text string) protocol.Position {
	if i := strings.LastIndexByte(text, '\n'); i >= 0 {
		p, text = protocol.Position{Line: p.Line + uint32(strings.Count(text, "\n"))}, text[i+1:]
	}
	p.Character += units(text)
	return p
}

func positionOf(text string, offset int) protocol.Position {
	return after(protocol.Position{}, text[:min(offset, len(text))])
}

func rangeOf(text string, start, end int) protocol.Range {
	return protocol.Range{Start: positionOf(text, start), End: positionOf(text, end)}
}

// offsetOf takes a position past the end of its line, or of the text, for that end.
func offsetOf(text string, p protocol.Position) (offset int) {
	for range p.Line {
		i := strings.IndexByte(text[offset:], '\n')
		if i < 0 {
			return len(text)
		}
		offset += i + 1
	}
	left := int64(p.Character)
	for i, r := range text[offset:] {
		if left -= int64(utf16.RuneLen(r)); left < 0 || r == '\n' {
			return offset + i
		}
	}
	return len(text)
}

// locate gives a place in a file that an editor can open.
func locate(at source.Pos) (_ protocol.Location, err error) {
	if !at.IsValid() {
		return protocol.Location{}, errors.New("no place")
	}
	path := absolute(at.File.Name)
	if isShipped(at.File) {
		path, err = copyShipped(at.File)
	}
	return protocol.Location{URI: uri.File(path), Range: rangeOf(at.File.Text, at.Offset, at.Offset)}, err
}

// isShipped tells an embedded file by its name and its text. A copy that is named so, in the current folder, is read from there.
func isShipped(f *source.File) bool {
	return f.Text != "" && f.Text == sem.ShippedText(strings.TrimSuffix(f.Name, ".sem")) && !hasText(f.Name, f.Text)
}

func hasText(path, text string) bool {
	data, err := os.ReadFile(path)
	return err == nil && string(data) == text
}

// copyShipped keeps a read-only copy in the user's cache, in a folder that is named after its text.
func copyShipped(f *source.File) (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	digest := sha256.Sum256([]byte(f.Text))
	folder := filepath.Join(cache, "lsem", fmt.Sprintf("%x", digest[:6]))
	path := filepath.Join(folder, f.Name)
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return "", err
	}
	draft, err := os.CreateTemp(folder, "draft")
	if err != nil {
		return "", err
	}
	defer os.Remove(draft.Name())
	_, err = draft.WriteString(f.Text)
	if err := errors.Join(err, draft.Chmod(0o444), draft.Close()); err != nil {
		return "", err
	}
	return path, os.Rename(draft.Name(), path)
}
