package calculation

import (
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"lsem/grammar"
	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/run/alpha"
	"lsem/internal/text/notation"
)

const ellipsis, asciiEllipsis = "…", "..."

func isAbridged(text string) bool {
	return strings.Contains(text, ellipsis) || strings.Contains(text, asciiEllipsis)
}

var holeLayout = &tree.Layout{}

// newHole makes a part that is not spelt out. Its text is an ellipsis, or a metavariable.
func newHole(sort *tree.Sort, text string) *tree.Node {
	return &tree.Node{Form: &tree.Form{Sort: sort, Layout: holeLayout}, Text: text}
}

// IsHole reports whether a node of a phrase is not spelt out.
func IsHole(n *tree.Node) bool { return n.Form.Layout == holeLayout }

func isEllipsis(n *tree.Node) bool { return IsHole(n) && n.Text == ellipsis }

// readPhrase reads F⟦…⟧ as a program's text, or failing that as a derivation prints it.
func (w *world) readPhrase(at source.Pos) *alpha.Term {
	token := notation.Scan(at)
	key := token.Text + " " + token.Inside
	if atom := w.spelt[key]; atom != nil {
		return atom
	}
	function, sort, err := w.Function(token.Text, at)
	w.Check(err)
	var n *tree.Node
	for _, text := range []string{unescape(token.Inside), token.Inside, dotFirst.Replace(unescape(token.Inside))} {
		if n == nil && sort.Element != nil && w.Grammar().Dialect() != "" {
			n = w.parseOutline(text, sort) // a program's text parts the members in more ways than one
		}
		if n == nil {
			n, err = w.ParsePhrase(&source.File{Name: at.File.Name, Text: text}, sort)
		}
		if n == nil {
			n = w.parseOutline(text, sort)
		}
	}
	if n == nil && isAbridged(token.Inside) {
		err = refusal(at.File, 0, "this is not "+sort.Noun+", whatever its ellipsis stands for", "")
	}
	if n == nil {
		w.Check(relocate(err, at.File, token.InsideAt))
	}
	w.spelt[key] = w.atomOf(Phrase{function, n})
	return w.spelt[key]
}

// dotFirst reads four dots as a dot and then an ellipsis.
var dotFirst = strings.NewReplacer(".......", "….…", "....", ".…")

var escape = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\\u\{[0-9a-f]{1,6}\}`) })

// unescape restores the characters that a derivation does not put between brackets.
func unescape(text string) string {
	return escape().ReplaceAllStringFunc(text, func(escaped string) string {
		code, _ := strconv.ParseInt(escaped[len(`\u{`):len(escaped)-1], 16, 32)
		if r := rune(code); utf8.ValidRune(r) && (r >= utf8.RuneSelf || !unicode.IsPrint(r)) {
			return string(r)
		}
		return escaped
	})
}

// spell writes a phrase for a message.
func (p *phrase) spell() string { return p.Function + "⟦" + grammar.Line(printable(p.Node)) + "⟧" }

var holeAsName = &tree.Form{Sort: &tree.Sort{Class: tree.Name}}

func printable(n *tree.Node) *tree.Node {
	if IsHole(n) {
		return &tree.Node{Form: holeAsName, Text: n.Text}
	}
	shown := *n
	shown.Parts = nil
	for _, part := range n.Parts {
		shown.Parts = append(shown.Parts, printable(part))
	}
	if n.Form.Sort.Element != nil && len(n.Parts) == 2 && IsHole(n.Parts[1]) {
		shown.Parts[1] = &tree.Node{Form: n.Form, Parts: []*tree.Node{shown.Parts[1], {}}}
	}
	return &shown
}
