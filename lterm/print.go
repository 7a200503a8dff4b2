package lterm

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"lsem/internal/text/notation"
	"lsem/internal/text/pretty"
	"lsem/internal/text/typeset"
)

const lineWidth = 100

// PrintOptions choose how a program is written.
type PrintOptions struct {
	ASCII   bool // \ for λ, Latin letters for Greek ones, and escapes in strings
	OneLine bool // each definition and each term takes one line, however long

	// Predefined gives the definitions that the reader will know, which are not printed. It may be
	// nil. With ASCII, the reader has to know them by their Latin spellings too.
	Predefined func(name string) *Def

	// Locate, unless nil, is told the bytes of the text that each part takes, from first to last:
	// its binding, or its λ if it is small enough to stay in place.
	Locate func(part *Part, start, end int)
}

// Print writes a program as a text that [Parse] reads back to an equivalent one: first the
// definitions that its terms need, then the terms, each ending in a line end.
//
// The denotations of a program's pieces are closed, so they are lifted out of one another into one
// flat let, each beside a comment that says what it denotes.
func Print(program *Program, options PrintOptions) string {
	p := &printer{PrintOptions: options, globals: map[string]*pretty.Name{}, named: map[Term]*pretty.Name{}, counts: map[string]int{}}
	defs := slices.DeleteFunc(program.Definitions(), func(def *Def) bool {
		return partOf(def) != nil || p.Predefined != nil && p.Predefined(def.Name) == def
	})
	namesakes := map[string]int{}
	for _, def := range defs {
		namesakes[def.Name]++
	}
	for _, def := range defs {
		name := p.newName(def.Name)
		if namesakes[def.Name] > 1 {
			name = p.newName(p.numbered(def.Name))
		}
		p.definition(name, def.Term)
		p.Open(name)
		p.named[def] = name
		p.Newline(0)
	}
	if len(defs) > 0 && !p.OneLine {
		p.Newline(0)
	}
	for _, t := range program.Terms {
		p.whole(t)
		p.Newline(0)
	}
	for _, def := range slices.Backward(defs) {
		p.Close(p.named[def])
	}
	width := lineWidth
	if p.OneLine {
		width = pretty.Unlimited
	}
	text := p.Render(width)
	for _, l := range p.located {
		p.Locate(l.part, p.Offset(l.start), p.Offset(l.end))
	}
	return text
}

type printer struct {
	pretty.Page
	PrintOptions
	bound   []*pretty.Name // the innermost last
	globals map[string]*pretty.Name
	named   map[Term]*pretty.Name // printed definitions and lifted parts
	lifting Term                  // the part whose binding is being written
	counts  map[string]int        // how many of those have been numbered, by stem
	located []*location
}

func (p *printer) definition(name *pretty.Name, t Term) {
	if len(outermostParts(t)) == 0 {
		p.binding(name, t)
		return
	}
	p.Binder(name)
	p.Text(" = ")
	p.whole(t)
}

func (p *printer) newName(hint string) *pretty.Name { return pretty.NewName(validName(hint, p.ASCII)) }

// validName makes a bound name from a hint, which need not be a valid one.
func validName(hint string, ascii bool) string {
	if ascii {
		hint = notation.Latin(hint)
	}
	first, _ := utf8.DecodeRuneInString(hint)
	if !notation.StartsName(first) || typeset.NormalName(notation.LeadingName(hint)) != hint || notation.IsReserved(hint) {
		hint = "t"
	}
	return hint
}

func (p *printer) global(name string) {
	if p.globals[name] == nil {
		p.globals[name] = pretty.NewName(name)
	}
	p.Use(p.globals[name])
}

// comment says what a part denotes.
func (p *printer) comment(part *Part) {
	const longest = 32
	text := part.Start.File.Text[part.Start.Offset:part.End]
	shown := []rune(strings.Join(strings.Fields(text[:min(len(text), 8*longest)]), " "))
	ellipsis := ""
	if len(shown) > longest || len(text) > 8*longest {
		shown, ellipsis = shown[:min(len(shown), longest)], "…"
	}
	line := "-- " + part.Function + "⟦" + string(shown) + ellipsis + "⟧"
	if p.ASCII {
		line = asciiSigns.Replace(line)
	}
	p.Remark(strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) || p.ASCII && r >= utf8.RuneSelf {
			return '?'
		}
		return r
	}, line))
}

var asciiSigns = strings.NewReplacer("⟦", "[[", "⟧", "]]", "…", "...")
