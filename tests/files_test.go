package tests

import (
	"fmt"
	"io/fs"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"

	"lsem/internal/pipeline/driver"
)

// A sample is a clean file of one kind, and what it prints. Putting a @ at its ¤ makes a mistake.
type sample struct{ name, text, output string }

var samples = []sample{
	{"a.src", `Var fin', été; // déjà
/* un commentaire */ Begin
  été := (- 9 -1); fin' := (* été 2);
  If (AND (<= été 10) (>= fin' 20) (<> été 1)) Print("oui"); ¤
End
`, "oui\nfin' = 20\nété = 10\n"},
	{"a.p", `program var fin', été : integer; // déjà
(* un commentaire *) begin
  été := 9 - -1; fin' := été * 2;
  if (été <= 10) and (fin' >= 20) and (été <> 1) then writeln(fin') ¤
end.
`, "20\n"},
	{"a.imp", `été := 9 - -1; // déjà
/* un commentaire */ fin' := été * 7;
if (été <= 10 && fin' >= 20 && été != 1) { print(fin'); } ¤
`, "F"},
	{"a.let", `let été := 9 - -1 in
  let fin' := été * 2 in
  fin' - été ¤
`, "10\n"},
	{"a.wh", `function est-fini?: read Été % // déjà
  /* un commentaire */ if Été =? nil then R := (cons nil nil) fi % write R
function main: read %
  Été := (est-fini? nil); Été := (cons int Été) ¤
% write Été
`, "1\n"},
	{"a.lam", `été = - 9 -1 -- déjà
fin' = \x -> * x 2
-- un commentaire
if <= été 10 then (fin' été, >= été 1, <> été 1, "oui", nil) else nil ¤
`, "(20 true true \"oui\")\n"},
	{"a.sem", `extends src -- déjà
été = - 9 -1
fin' = \x -> * x 2
-- un commentaire
E : EXP -> ENV -> MEM -> DATA
S[[Set x := E;]] k s m = k (mset (valOf (eget x s)) (E[[E]] s m) m)
E[[(Défi E)]] s m = if <= été 10 then fin' (* été (E[[E]] s m)) else "non" ¤
`, "x = 60\n"},
}

// underSemantics is the program that a sample of equations is tried on.
const underSemantics = "Var x; Set x := (Défi 3);"

// use gives a file to lsem, as a program or as a semantics, and gives all that it says.
func use(t *testing.T, name, text string, actions ...string) (output, errors string, status driver.Status) {
	request := driver.Request{Name: name, Source: strings.NewReader(text), Actions: actions}
	if strings.HasSuffix(name, ".sem") {
		request.Name, request.Source, request.Semantics = "main.src", strings.NewReader(underSemantics), name
		request.ReadFile = func(path string) ([]byte, error) {
			if path != name {
				return nil, fs.ErrNotExist
			}
			return []byte(text), nil
		}
	}
	var out, said strings.Builder
	result := driver.Run(t.Context(), request, driver.Streams{Out: &out, Err: &said})
	return out.String(), said.String(), result.Status
}

func replacing(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }

func encoded(e encoding.Encoding) func(string) string {
	return func(text string) string {
		data, _ := e.NewEncoder().String(text) // a failure gives a text that is refused
		return data
	}
}

func quotedWith(opener, closer string) func(string) string {
	return func(text string) string {
		return regexp.MustCompile(`"(.*?)"`).ReplaceAllString(text, opener+"$1"+closer)
	}
}

// A form is a way in which a file is saved or pasted.
type form struct {
	name   string
	change func(string) string
	moves  bool // it changes the number of characters on a line
}

var forms = []form{
	{name: "byte-order mark", change: encoded(unicode.UTF8BOM)},
	{name: "UTF-16LE", change: encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM))},
	{name: "UTF-16BE", change: encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM))},
	{name: "UTF-16 unmarked", change: encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM))},
	{name: "Latin-1", change: encoded(charmap.ISO8859_1)},
	{name: "Windows-1252", change: func(text string) string {
		return encoded(charmap.Windows1252)(replacing("'", "’", " - ", " – ")(quotedWith("“", "”")(text)))
	}},
	{name: "CRLF", change: replacing("\n", "\r\n")},
	{name: "CR", change: replacing("\n", "\r")},
	{name: "no last line end", change: strings.TrimSpace},
	{name: "tabs", change: replacing(" ", "\t")},
	{name: "no-break spaces", change: replacing(" ", "\u00a0")},
	{name: "zero-width spaces", change: replacing(" ", " \u200b", "\n", "\n\u200b"), moves: true},
	{name: "marks in mid-file", change: replacing("\n", "\n\ufeff")},
	{name: "page breaks", change: replacing("\n", "\n\f"), moves: true},
	{name: "French spacing", change: replacing(";", "\u202f;", ":", "\u00a0:", "?", "\u202f?"), moves: true},
	{name: "soft hyphens", change: replacing("été", "é\u00adté", "the", "th\u00ade", "10", "1\u00ad0", ":=", ":\u00ad=")},
	{name: "decomposed accents", change: norm.NFD.String},
	{name: "accents in both forms", change: func(text string) string { return strings.Replace(text, "té", "te\u0301", 1) }},
	{name: "ligatures", change: replacing("fi", "ﬁ"), moves: true},
	{name: "apostrophes", change: func(text string) string { return replacing("'", "’")(strings.Replace(text, "'", "′", 1)) }},
	{name: "curly quotes", change: quotedWith("“", "”")},
	{name: "one curly quote", change: quotedWith(`"`, "”")},
	{name: "guillemets", change: quotedWith("«\u00a0", "\u00a0»"), moves: true},
	{name: "operators", moves: true, change: replacing(
		"--", "—", "->", "→", " -", " −", "(- ", "(− ", " * ", " × ", "(* é", "(× é", "<=", "≤", ">=", "≥", "<>", "≠", "!=", "=\u0338", ":=", "≔")},
	{name: "a typeset listing", change: replacing("-", "−", "*", "∗")},
	{name: "mathematical italics", change: replacing(`\x`, "𝜆𝑥", "R :=", "𝑅 :=", "let fin", "let 𝑓𝑖𝑛")},
}

func TestOrdinaryFilesGiveTheCleanResult(t *testing.T) {
	for _, f := range forms {
		changed := 0
		for _, s := range samples {
			clean := strings.Replace(s.text, "¤", "", 1)
			if f.change(clean) != clean {
				changed++
			}
			output, errors, _ := use(t, s.name, f.change(clean))
			assert.Equal(t, s.output, output+errors, "%s, with %s", s.name, f.name)
		}
		assert.Greater(t, changed, 1, f.name)
	}
}

func TestOrdinaryFilesKeepTheirPlaces(t *testing.T) {
	for _, s := range samples {
		wrong := strings.Replace(s.text, "¤", "@", 1)
		before, _, _ := strings.Cut(wrong, "@")
		lines := strings.Split(before, "\n")
		for _, f := range forms {
			t.Run(s.name+"/"+f.name, func(t *testing.T) {
				_, errors, status := use(t, s.name, f.change(wrong))
				require.Equal(t, driver.Refused, status)
				place := fmt.Sprintf("%s:%d:", s.name, len(lines))
				if !f.moves {
					place += fmt.Sprintf("%d:", utf8.RuneCountInString(lines[len(lines)-1])+1)
				}
				assert.True(t, strings.HasPrefix(errors, place), "%s does not start with %s", errors, place)

				shown := strings.Split(errors, "\n")
				excerpt, _, _ := strings.Cut(strings.ReplaceAll(norm.NFC.String(shown[1]), "\ufeff", ""), "@")
				width := utf8.RuneCountInString(strings.ReplaceAll(excerpt, "\u0338", ""))
				assert.Equal(t, strings.Repeat(" ", width)+"^", shown[2], errors)
			})
		}
	}
}

func TestCaretsAllowForWideCharacters(t *testing.T) {
	for name, line := range map[string]string{"a.src": "Var\t名前 ", "a.imp": "名前\t:= 1", "a.let": "名前\t+ 1 ", "a.lam": "名前\t= 1 "} {
		_, errors, _ := use(t, name, line+"@")
		characters := utf8.RuneCountInString(line)
		assert.Contains(t, errors, fmt.Sprintf(":1:%d: error", characters+1))
		assert.Contains(t, errors, "@\n  "+strings.Repeat(" ", characters+2+3)+"^\n", "two wide characters and a tab")
	}
}

func TestStringsStayAsTyped(t *testing.T) {
	const typed = "ﬁn’ e\u0301\u00ad \u00a0−×≤ ≔ \ufeff\u200b /∗ — « a » "
	for literal, want := range map[string]string{
		`"` + typed + `“b”"`: typed + "“b”",
		"“" + typed + "”":    typed,
		"«\u202fa b\u202f»":  "a b",
		"« a »":              " a ",
		"„a“":                "a",
		`“\“a\”\\”`:          `"a"\`,
	} {
		for name, text := range map[string]string{"a.src": "Write(" + literal + ")", "a.lam": "write " + literal} {
			output, errors, _ := use(t, name, text)
			assert.Equal(t, want, strings.TrimSuffix(output+errors, "\n"), name)
		}
	}
}

func TestTypesetArguments(t *testing.T) {
	identity := "function fin: read X % nop % write X"
	for _, c := range []struct {
		program
		want string
	}{
		{program{name: "a.wh", text: identity, args: []string{"\ufeff2\u00a0"}}, "(cons nil nil nil)\n"},
		{program{name: "a.wh", text: identity, args: []string{"(cons\u00a0ﬁn e\u0301−b)\r"}}, "(cons fin é-b)\n"},
		{program{name: "a.wh", text: identity, args: []string{"\xe9t\xe9"}}, "été\n"},
		{program{name: "a.imp", text: "function main(n) { print(70 + n); }", args: []string{"\u202f−5\u200b"}}, "A"},
	} {
		assert.Equal(t, outcome{output: c.want}, c.eval(t), c.args)
	}
}

func TestInputOnEveryRoute(t *testing.T) {
	const numbers = "12\n-3\n456\n"
	wide := func(order unicode.Endianness) string {
		return encoded(unicode.UTF16(order, unicode.UseBOM))("12\u202f−3\r\n456")
	}
	inputs := map[string]string{
		"\ufeff12\r\n-3\r456\x1a":                     numbers,
		"\t12\u00a0\u202f−3\u2009\u200b\u3000+456\f":  numbers,
		"12\xa0–3\u0085\u1680\u2028\u205f\ufeff456\v": numbers,
		strings.Repeat(" ", 253) + "12\u2003-3 456":   numbers, // a character across two reads
		wide(unicode.LittleEndian):                    numbers,
		wide(unicode.BigEndian):                       numbers,
		"12 é 3":                                      "12\n",
		"12 3−4":                                      "12\n",
		"12 3\xe2\x80":                                "12\n",
		"12 \xc2 3":                                   "12\n",
		"12 😀":                                        "12\n",
		"1\x002\x00 \x003\x00":                        "", // not 1, 2 and 3
		"\xff\xfe1\x002\x00 \x003":                    "12\n",
	}
	for _, p := range []program{
		{name: "a.src", text: "Begin Print((READ)); Print((READ)); Print((READ)); End"},
		{name: "a.p", text: "program begin writeln(readln()); writeln(readln()); writeln(readln()) end."},
	} {
		for input, output := range inputs {
			p.input = input
			want := p.eval(t)
			assert.Equal(t, output, want.output, "%q", input)
			assert.Equal(t, output != numbers, strings.HasSuffix(want.error, "bad input"), "%q", input)
			for _, r := range []route{literalRoute, simulatorRoute, spimRoute} {
				t.Run(r.name, func(t *testing.T) { r.agree(t, want, r.run(p, t)) })
			}
		}
	}
}
