package source

import (
	"bytes"
	"fmt"
	"strings"

	"golang.org/x/text/encoding/unicode"

	"lsem/internal/text/typeset"
)

// The limits on every kind of input.
const (
	MaxSize  = 4 << 20 // bytes in a file; a reader need not read more than one byte past it
	MaxDepth = 10_000  // levels of nesting
)

// Decode turns the bytes of a file into text. It takes UTF-8 and UTF-16, with or without a
// byte-order mark, Windows-1252 and so Latin-1, and any kind of line end. Its error is a Diagnostics.
func Decode(name string, data []byte) (*File, error) {
	refuse := func(what, hint string) (*File, error) {
		return nil, Diagnostics{{Message: name + " is " + what, Hint: hint}}
	}
	if len(data) > MaxSize {
		return refuse(fmt.Sprintf("larger than the limit of %d MiB of source", MaxSize>>20), "")
	}
	const plainText = "save the program as plain text"
	if kind := documentKind(data); kind != "" {
		return refuse(kind+", not plain text", plainText)
	}
	text := toUTF8(data)
	if isBinary(text) {
		return refuse("a binary file, not text", plainText)
	}
	text = strings.TrimPrefix(text, "\ufeff")
	text = strings.TrimSuffix(text, "\x1a") // the end-of-file mark of DOS editors
	text = strings.ReplaceAll(text, "\r\n", "\n")
	return &File{Name: name, Text: strings.ReplaceAll(text, "\r", "\n")}, nil
}

func documentKind(data []byte) string {
	for _, document := range [...]struct{ signature, kind string }{
		{"%PDF-", "a PDF document"},
		{`{\rtf`, "a word-processor document (RTF)"},
		{"\xd0\xcf\x11\xe0", "a binary word-processor document"},
		{"PK\x03\x04", "a binary word-processor document or a zip archive"},
	} {
		if bytes.HasPrefix(data, []byte(document.signature)) {
			return document.kind
		}
	}
	return ""
}

func toUTF8(data []byte) string {
	if order, ok := utf16Order(data); ok {
		// The decoder replaces what is malformed, and so cannot fail.
		text, _ := unicode.UTF16(order, unicode.IgnoreBOM).NewDecoder().Bytes(data)
		return string(text)
	}
	return typeset.UTF8(data)
}

// utf16Order recognises UTF-16 by its mark, or else by the zero halves of its ASCII characters.
func utf16Order(data []byte) (unicode.Endianness, bool) {
	var zeros [2]int
	for i, b := range data {
		if b == 0 {
			zeros[i%2]++
		}
	}
	mostly := func(half int) bool { return len(data)%2 == 0 && zeros[half] > len(data)/4 }
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe")):
		return unicode.LittleEndian, true
	case bytes.HasPrefix(data, []byte("\xfe\xff")), mostly(0):
		return unicode.BigEndian, true
	}
	return unicode.LittleEndian, mostly(1)
}

// isBinary reports a zero byte, or more control characters than a stray few.
func isBinary(text string) bool {
	controls := 0
	for i := range len(text) {
		switch b := text[i]; {
		case b == 0:
			return true
		case b < '\t', b > '\r' && b < ' ' && b != '\x1b': // colour codes are met in text
			controls++
		}
	}
	return controls > 4 && controls > len(text)/20
}
