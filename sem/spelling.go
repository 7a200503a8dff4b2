package sem

import (
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"lsem/grammar/source"
	"lsem/internal/text/notation"
	"lsem/internal/text/typeset"
	"lsem/prelude"
)

// A spelling says how the definitions and the semantic functions are written in a style.
// No two that differ are written alike.
type spelling struct {
	semantics *Semantics
	changed   map[string]string
	given     map[string]bool
}

func (s *Semantics) spelling(style Style) *spelling {
	sp := &spelling{s, map[string]string{}, map[string]bool{}}
	if style != ASCII {
		return sp
	}
	for _, def := range prelude.All() {
		sp.changed[def.Name] = notation.Latin(def.Name)
	}
	var names []string
	for _, fn := range s.functions {
		names = append(names, fn.name)
	}
	for _, f := range s.files {
		for _, d := range f.definitions {
			names = append(names, d.name)
		}
	}
	for _, name := range names {
		if !isASCII(name) && sp.changed[name] == "" {
			latin := notation.Latin(name)
			for sp.Defines(latin) || s.isHole(latin) || s.function(latin) != nil {
				latin += "_"
			}
			sp.changed[name], sp.given[latin] = latin, true
		}
	}
	return sp
}

func isASCII(text string) bool { return utf8.RuneCountInString(text) == len(text) }

// Spell gives the name under which a definition or a semantic function is written.
func (sp *spelling) Spell(name string) string {
	if changed, ok := sp.changed[name]; ok {
		return changed
	}
	return name
}

// Defines reports whether a name has a meaning in every equation.
func (sp *spelling) Defines(name string) bool {
	return sp.given[name] || sp.semantics.scope.lookup(name) != nil || notation.IsReserved(name) || name == "if" || name == "here"
}

func scan(text string) notation.Scanner {
	return notation.Scan(source.Pos{File: &source.File{Text: text}})
}

// file writes a semantics file in ASCII, but for keywords of the language that are not.
func (sp *spelling) file(text string) string {
	r, err := readHeader(&source.File{Text: text}, false)
	f := r.file
	if err == nil {
		err = r.clauses()
	}
	if err == nil {
		err = expandFiles([]*file{f})
	}
	if err != nil {
		panic(err) // it is made of clauses that have been read
	}
	respelt := map[*clause]string{}
	for _, e := range f.equations {
		fixed := freeNames(e.template)
		_, holes := sp.semantics.items(e)
		for _, h := range holes {
			fixed = append(fixed, h.name)
		}
		respelt[&e.clause] = sp.clause(e.code(), fixed)
	}
	for _, d := range f.definitions {
		respelt[&d.clause] = sp.clause(d.code(), append(freeNames(d.body), d.name))
	}
	for _, sig := range f.signatures {
		code := sig.code()
		colon := scan(code)
		for !colon.Is(":") {
			colon.Next()
		}
		respelt[&sig.clause] = sp.clause(code[:colon.End], sig.functions) + transliterate(code[colon.End:])
	}
	var b strings.Builder
	done := 0
	for _, c := range slices.SortedFunc(maps.Keys(respelt), func(a, b *clause) int { return a.pos.Offset - b.pos.Offset }) {
		b.WriteString(transliterate(text[done:c.pos.Offset]) + respelt[c])
		done = c.pos.Offset + len(c.code())
	}
	return b.String() + transliterate(text[done:])
}

// clause respells a clause token by token. The fixed names have a meaning outside it.
func (sp *spelling) clause(code string, fixed []string) string {
	names := sp.localNames(code, fixed)
	var b strings.Builder
	s := scan(code)
	for ; s.Kind != notation.End; s.Next() {
		b.WriteString(transliterate(code[s.Before:s.Start]))
		switch {
		case s.Kind == notation.Name:
			b.WriteString(names[s.Text])
		case s.Kind == notation.Denotation:
			b.WriteString(sp.Spell(s.Text) + asciiBrackets(s.Inside))
		case s.Kind == notation.String:
			b.WriteString(notation.Quote(s.Text, true))
		case s.Is("λ"):
			b.WriteString(`\`)
		default:
			b.WriteString(s.Text)
		}
	}
	return b.String() + transliterate(code[s.Before:])
}

// localNames spells the names of a clause apart. Where μ meets m, it is m that takes a prime, so
// that the parameters are the same in every equation.
func (sp *spelling) localNames(code string, fixed []string) map[string]string {
	names, taken := map[string]string{}, map[string]bool{"here": true}
	for _, name := range append(fixed, "if") {
		names[name], taken[sp.Spell(name)] = sp.Spell(name), true
	}
	for _, ascii := range []bool{false, true} {
		for s := scan(code); s.Kind != notation.End; s.Next() {
			if s.Kind == notation.Name && names[s.Text] == "" && isASCII(s.Text) == ascii {
				latin := notation.Latin(s.Text)
				for taken[latin] || notation.IsReserved(latin) {
					latin += "'"
				}
				names[s.Text], taken[latin] = latin, true
			}
		}
	}
	return names
}

// asciiBrackets encloses a pattern, with its signs in their plain spelling. Square brackets that
// do not balance cannot stand in [[ ]].
func asciiBrackets(pattern string) string {
	plain := ""
	for rest := pattern; rest != ""; {
		word, size := leadingWord(rest)
		if r, n := utf8.DecodeRuneInString(rest); typeset.IsBlank(r) {
			word, size = transliterate(rest[:n]), n
		}
		plain, rest = plain+word, rest[size:]
	}
	if s := scan("F[[" + plain + "]]"); s.Inside != plain {
		return "⟦" + plain + "⟧"
	}
	return "[[" + plain + "]]"
}

var plainSigns = strings.NewReplacer("⟦", "[[", "⟧", "]]", "λ", `\`, "→", "->", "…", "...", "’", "'", "“", `"`, "”", `"`, "—", "--")

// transliterate writes comments and blanks in ASCII, as nearly as it can.
func transliterate(text string) string {
	var b strings.Builder
	for _, r := range norm.NFKD.String(plainSigns.Replace(text)) {
		switch signs := typeset.LookAlikes(r); {
		case r < utf8.RuneSelf:
			b.WriteRune(r)
		case len(signs) > 0:
			b.WriteString(signs[0])
		case typeset.IsBlank(r):
			b.WriteByte(' ')
		case unicode.Is(unicode.Greek, r):
			b.WriteString(notation.Latin(string(r)))
		case !unicode.IsMark(r):
			b.WriteByte('?')
		}
	}
	return b.String()
}
