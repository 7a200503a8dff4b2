package views

import (
	"strings"
	"unicode"
	"unicode/utf16"

	"lsem/grammar/source"
)

// offsets gives, for each byte of a text and for its end, the offset that JavaScript would use.
type offsets []int32

func offsetsOf(text string) offsets {
	table := make(offsets, 0, len(text)+1)
	units := int32(0)
	for i, r := range text + " " { // a byte that is not UTF-8 is one unit, here as in JSON
		for len(table) <= i {
			table = append(table, units)
		}
		units += int32(utf16.RuneLen(r))
	}
	return table
}

// offsetsOfSource goes from the text that [source.Decode] gives to the one that was sent, which may
// also have a byte-order mark, and two characters at the end of a line.
func offsetsOfSource(sent string) (table offsets) {
	marked := len(sent) - len(strings.TrimPrefix(sent, "\ufeff"))
	for i, offset := range offsetsOf(sent) {
		if i >= marked && (i == 0 || !strings.HasPrefix(sent[i-1:], "\r\n")) {
			table = append(table, offset)
		}
	}
	return table
}

func (o offsets) at(offset int) int { return int(o[min(offset, len(o)-1)]) }

func (o offsets) span(start, end int) Span { return Span{o.at(start), o.at(end)} }

// The names under which the driver knows a question's texts.
const programFile, equationsFile = "program", "equations.sem"

// texts turns the driver's positions into places.
type texts struct {
	program offsets
	files   map[string]offsets // by the name that a Place gives them
}

func newTexts(q Question) texts {
	program := offsetsOfSource(q.Program)
	return texts{program, map[string]offsets{"program": program, "equations": offsetsOfSource(q.Equations)}}
}

func (t texts) place(start source.Pos, end int) Place {
	name, _, _ := strings.Cut(start.File.Name, ".")
	if t.files[name] == nil { // a shipped semantics
		t.files[name] = offsetsOf(start.File.Text)
	}
	return Place{name, t.files[name].span(start.Offset, end), start.Line()}
}

// word is the place of the word or the sign at pos, with its accents, or nil.
func (t texts) word(pos source.Pos) *Place {
	if !pos.IsValid() {
		return nil
	}
	rest := pos.File.Text[pos.Offset:]
	inWord := func(r rune) bool { return r == '_' || unicode.In(r, unicode.L, unicode.N) }
	end, isWord := len(rest), false
	for i, r := range rest {
		if i == 0 && r != '\n' {
			isWord = inWord(r)
		} else if !unicode.IsMark(r) && !(isWord && inWord(r)) {
			end = i
			break
		}
	}
	return new(t.place(pos, pos.Offset+end))
}

func (t texts) diagnostics(all source.Diagnostics) []Diagnostic {
	list := make([]Diagnostic, len(all))
	for i, d := range all {
		list[i] = Diagnostic{Place: t.word(d.Pos), Severity: "error", Message: reword(d.Message), Hint: reword(d.Hint)}
		if d.Warning {
			list[i].Severity = "warning"
		}
		for _, note := range d.Notes {
			list[i].Notes = append(list[i].Notes, Note{t.word(note.Pos), note.Message})
		}
	}
	return list
}
