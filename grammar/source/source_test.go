package source_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/grammar/source"
)

func TestDecode(t *testing.T) {
	for name, data := range map[string]string{
		"UTF-8":              "a é€\nb\n",
		"mark and CRLF":      "\ufeffa é€\r\nb\r\n",
		"CR":                 "a é€\rb\r",
		"Windows-1252":       "a \xe9\x80\nb\n",
		"mixed":              "a é\x80\nb\n",
		"UTF-16LE":           "\xff\xfea\x00 \x00\xe9\x00\xac\x20\r\x00\n\x00b\x00\n\x00",
		"UTF-16BE":           "\xfe\xff\x00a\x00 \x00\xe9\x20\xac\x00\n\x00b\x00\n",
		"UTF-16LE, unmarked": "a\x00 \x00\xe9\x00\xac\x20\n\x00b\x00\n\x00",
		"UTF-16BE, unmarked": "\x00a\x00 \x00\xe9\x20\xac\x00\n\x00b\x00\n",
	} {
		file, err := source.Decode(name, []byte(data))
		require.NoError(t, err, name)
		assert.Equal(t, "a é€\nb\n", file.Text, name)
	}
}

func TestDecodeRefuses(t *testing.T) {
	for cause, data := range map[string]string{
		"4 MiB":          strings.Repeat("a", source.MaxSize+1),
		"binary":         "\x7fELF\x02\x01\x01\x00\x00\x00\x00",
		"PDF":            "%PDF-1.7",
		"word-processor": "PK\x03\x04",
		"RTF":            `{\rtf1`,
	} {
		_, err := source.Decode("f", []byte(data))
		assert.ErrorContains(t, err, cause)
	}
}

func render(before, after string) string {
	pos := source.Pos{File: &source.File{Name: "f", Text: before + after}, Offset: len(before)}
	return (&source.Diagnostic{Pos: pos, Message: "m"}).Render(false)
}

func TestRender(t *testing.T) {
	assert.Equal(t, "f:2:5: error: m\n      名e\u0301␛x\ufffd\n          ^\n", render("a\n\t名e\u0301\x1b", "x\u202e\nb"))

	lines := strings.Split(render(strings.Repeat("a", 500), "X"+strings.Repeat("b", 500)), "\n")
	assert.Equal(t, "  …"+strings.Repeat("a", 60)+"X"+strings.Repeat("b", 60)+"…", lines[1])
	assert.Equal(t, strings.Repeat(" ", 63)+"^", lines[2])

	warning := &source.Diagnostic{Warning: true, Message: "a\nb", Hint: "h"}
	assert.Equal(t, "lsem: warning: a␊b\nhint: h\n", warning.Render(false))
	assert.Contains(t, warning.Render(true), "\x1b[1;35mwarning:\x1b[0m")
}

func TestSuggest(t *testing.T) {
	for name, want := range map[string]string{
		"totla": "did you mean `total`?",
		"cont":  "did you mean `count`?",
		"X":     "did you mean `x`? Letter case matters in names",
		"y":     "",
		"other": "",
	} {
		assert.Equal(t, want, source.Suggest(name, []string{"x", "count", "total"}), name)
	}
}
