package sem

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"lsem/grammar/source"
	"lsem/internal/text/notation"
	"lsem/internal/text/typeset"
	"lsem/internal/text/written"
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
	for name := range prelude.Texts() {
		sp.changed[name] = notation.Latin(name)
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
		defineSums([]*file{f})
		err = expandFiles([]*file{f})
	}
	if err != nil {
		panic(err) // it is made of clauses that have been read
	}
	respelt := map[*clause]string{}
	var constants []string
	for _, d := range f.domains {
		respelt[&d.clause] = transliterate(d.code())
		for _, summand := range d.Summands {
			constants = append(constants, summand.Maker())
		}
	}
	for _, c := range f.syntax {
		respelt[&c.clause] = asciiSyntax(c.code())
	}
	for _, e := range f.sugar {
		respelt[&e.clause] = sp.clause(&e.clause, e.code(), nil, nil)
	}
	for _, e := range f.equations {
		fixed := append(freeNames(e.template), constants...)
		_, holes := sp.semantics.items(e)
		for _, h := range holes {
			fixed = append(fixed, h.name)
		}
		respelt[&e.clause] = sp.clause(&e.clause, e.code(), e.expr, fixed)
	}
	for _, d := range f.definitions {
		if d.summand == nil {
			named := &written.Expr{Kind: written.Name, Text: d.name, Start: d.pos.Offset, Parts: []*written.Expr{d.expr}}
			respelt[&d.clause] = sp.clause(&d.clause, d.code(), named, slices.Concat(freeNames(d.body), constants, []string{d.name}))
		}
	}
	for _, sig := range f.signatures {
		code := sig.code()
		colon := scan(code)
		for !colon.Is(":") && !colon.Is("::") {
			colon.Next()
		}
		respelt[&sig.clause] = sp.clause(&sig.clause, code[:colon.End], nil, sig.functions) + transliterate(code[colon.End:])
	}
	var b strings.Builder
	done := 0
	for _, c := range slices.SortedFunc(maps.Keys(respelt), func(a, b *clause) int { return a.pos.Offset - b.pos.Offset }) {
		b.WriteString(transliterate(text[done:c.pos.Offset]) + respelt[c])
		done = c.pos.Offset + len(c.code())
	}
	return b.String() + transliterate(text[done:])
}

// clause respells the code of a clause token by token. The fixed names have a meaning outside it.
func (sp *spelling) clause(c *clause, code string, expr *written.Expr, fixed []string) string {
	var tokens []notation.Token
	for s := (notation.Dialect{Infix: c.infix}).Scan(source.Pos{File: &source.File{Text: code}}); s.Kind != notation.End; s.Next() {
		tokens = append(tokens, s.Token)
	}
	meant := map[int]string{}                      // the spelling of what each name means, by offset
	opened, closed := map[int]int{}, map[int]int{} // the compositions that start and end at each offset
	if expr != nil {
		expr.Walk(func(e *written.Expr) {
			if e.Kind == written.Name || e.Kind == written.Constant {
				meant[e.Start-c.pos.Offset] = e.Text
			} else if e.Kind == written.Compose && !c.infix {
				opened[e.Start-c.pos.Offset]++
				closed[e.End-c.pos.Offset]++
			}
		})
	}
	for i, t := range tokens {
		if t.Kind == notation.Name {
			tokens[i].Text = cmp.Or(meant[t.Start], t.Text)
		}
	}
	names := sp.localNames(tokens, fixed)
	x := "x" // under prefix notation ∘ has no spelling, so it is written out with this variable
	for slices.Contains(slices.Collect(maps.Values(names)), x) {
		x += "'"
	}
	var b strings.Builder
	done := 0
	for _, t := range tokens {
		b.WriteString(transliterate(code[done:t.Start]) + strings.Repeat(`(\`+x+". (", opened[t.Start]))
		switch {
		case t.Kind == notation.Name:
			b.WriteString(names[t.Text])
		case t.Kind == notation.Denotation:
			b.WriteString(sp.Spell(t.Text) + sp.brackets(t.Inside))
		case t.Kind == notation.String:
			b.WriteString(notation.Quote(t.Text, true))
		case t.Is("∘") && !c.infix:
			b.WriteString(") ((")
		case t.Is("⊥"):
			b.WriteString(sp.bottom(code[:t.Start], code[t.End:]))
		default:
			b.WriteString(notation.ASCII(t.Text))
		}
		b.WriteString(strings.Repeat(") "+x+"))", closed[t.End]))
		done = t.End
	}
	return b.String() + transliterate(code[done:])
}

// bottom spells ⊥ between two texts.
func (sp *spelling) bottom(before, after string) string {
	last, _ := utf8.DecodeLastRuneInString(before)
	switch {
	case sp.semantics.notation().Plain["bottom"] || sp.Defines("bottom"):
		return `(error "undefined")`
	case notation.LeadingName(string(last)+after) != "" || notation.LeadingName(after) != "":
		return "(bottom)"
	}
	return "bottom"
}

// localNames spells the names of a clause apart. Where μ meets m, it is m that takes a prime, so
// that the parameters are the same in every equation.
func (sp *spelling) localNames(tokens []notation.Token, fixed []string) map[string]string {
	names, taken := map[string]string{}, map[string]bool{"here": true}
	for _, name := range append(fixed, "if") {
		if names[name] = sp.Spell(name); names[name] == name && sp.semantics.isHole(name) && !sp.Defines(name) {
			names[name] = notation.PlainDigits(name)
		}
		taken[names[name]] = true
	}
	for _, ascii := range []bool{false, true} {
		for _, t := range tokens {
			if t.Kind == notation.Name && names[t.Text] == "" && isASCII(t.Text) == ascii {
				latin := notation.Latin(t.Text)
				for taken[latin] || notation.IsReserved(latin) {
					latin += "'"
				}
				names[t.Text], taken[latin] = latin, true
			}
		}
	}
	return names
}

// A piece of a form or a pattern is a quotation, a regular expression, a comment, a word, or one other character.
var formPiece = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`"(?:[^"\\\n]|\\.)*"|@\pL+\s+/(?:[^/\\\n]|\\.)+/|\s--.*|[\pL\pN_'′’]+|.`)
})

// asciiSyntax respells what belongs to the notation of forms. The language's own tokens stay as they are.
func asciiSyntax(code string) string {
	at := max(ruleSign(code), 0)
	head, forms := strings.Replace(code[:at], "∈", ":", 1), strings.NewReplacer("∷=", "::=", "⩴", "::=").Replace(code[at:])
	forms = phraseInForms().ReplaceAllStringFunc(forms, func(phrase string) string {
		return enclose(strings.TrimSuffix(strings.TrimPrefix(phrase, "⟦"), "⟧"))
	})
	return head + formPiece().ReplaceAllStringFunc(forms, func(piece string) string {
		switch {
		case piece == "…":
			return "..."
		case piece == "ε":
			return `""`
		case notation.StartsComment(piece[1:]) && piece[0] != '"':
			return transliterate(piece)
		case notation.LeadingName(piece) == piece:
			return notation.PlainDigits(typeset.NormalName(piece))
		}
		return piece
	})
}

var phraseInForms = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`⟦[^"⟦⟧]*⟧`) })

// brackets encloses a pattern, with plain digits in its holes.
func (sp *spelling) brackets(pattern string) string {
	pattern = formPiece().ReplaceAllStringFunc(pattern, func(piece string) string {
		if name := typeset.NormalName(piece); sp.semantics.isHole(name) {
			return notation.PlainDigits(name)
		}
		return piece
	})
	if sp.semantics.declared() || sp.semantics.grammar().Extended() {
		return enclose(pattern)
	}
	return asciiBrackets(pattern)
}

// asciiBrackets encloses a pattern, with its signs in their plain spelling.
func asciiBrackets(pattern string) string {
	plain := ""
	for rest := pattern; rest != ""; {
		word, size := leadingWord(rest)
		if r, n := utf8.DecodeRuneInString(rest); typeset.IsBlank(r) {
			word, size = transliterate(rest[:n]), n
		}
		plain, rest = plain+word, rest[size:]
	}
	return enclose(plain)
}

// enclose gives [[pattern]], unless the square brackets in it do not balance.
func enclose(pattern string) string {
	if s := scan("F[[" + pattern + "]]"); s.Inside != pattern {
		return "⟦" + pattern + "⟧"
	}
	return "[[" + pattern + "]]"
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
