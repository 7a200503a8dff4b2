package emit

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"lsem/backend/internal/ir"
	"lsem/internal/run/core"
)

// tables gather what the code refers to, in order of first use.
type tables struct {
	routines       []string
	strings, texts pool
	messages       []message
	messageLabels  map[string]string
	places         []place // of each site
	quotations     map[sourceLine]string
}

func newTables(p *ir.Program) tables {
	return tables{
		strings: newPool("string_"), texts: newPool("text_"), messageLabels: map[string]string{},
		places: placesOf(p.Sites), quotations: map[sourceLine]string{},
	}
}

// use has a routine of the library linked.
func (t *tables) use(routine string) string {
	if !slices.Contains(t.routines, routine) {
		t.routines = append(t.routines, routine)
	}
	return routine
}

// A pool gives each distinct text a label.
type pool struct {
	prefix string
	texts  []string
	labels map[string]string
}

func newPool(prefix string) pool { return pool{prefix: prefix, labels: map[string]string{}} }

func (p *pool) label(text string) string {
	if p.labels[text] == "" {
		p.labels[text] = p.prefix + strconv.Itoa(len(p.texts))
		p.texts = append(p.texts, text)
	}
	return p.labels[text]
}

var staticNames = map[int32]string{ir.FalseAt: "false", ir.TrueAt: "true", ir.UnitAt: "unit", ir.UnsetAt: "unassigned"}

func (e *emitter) words(label, format string, words ...any) {
	e.op(".word", format, words...)
	e.lines[len(e.lines)-1].label = label
}

// data writes the static data. Nil comes first, since every address must be at least $gp.
func (e *emitter) data() {
	code := e.lines
	e.heading("The static words, from $gp on.")
	e.op(".data", "")
	e.words("static_nil", "%d, 0", core.Nil)
	e.words("", "%d, %d, %d", core.Bool, core.Bool, core.Unit)
	e.note("false, true, unit")
	e.words("static_unassigned", "%d", core.Unset)
	e.words("", "0, 0, 0, 0")
	e.note("the site in force; is the line started? is this SPIM? the sink")
	e.words("", "0, 0")
	e.note("the arguments at launch")
	e.op(".space", "%d", 4*e.program.Arguments)
	e.note("arguments")
	for _, g := range e.program.Globals {
		initial := "0"
		if g.Unset {
			initial = "static_unassigned"
		} else if g.Mixed {
			initial = "static_nil"
		}
		e.words(e.names.fresh("global_"+identifier(g.Name, "anonymous")), "%s", initial)
	}
	if e.program.Allocates {
		e.collectorTables(code)
	}
	if len(e.messages) > 0 {
		e.errorTables()
	}
	for i, text := range e.strings.texts {
		if i == 0 {
			e.heading("Strings, as a header, a length and bytes.")
		}
		header := ir.StringHeader
		if utf8.RuneCountInString(text) < len(text) {
			header |= ir.Multibyte
		}
		e.words(e.strings.label(text), "0x%x, %d", header, len(text))
		e.bytes(text)
		e.op(".align", "2")
	}
	for i, text := range e.texts.texts {
		if i == 0 {
			e.heading("Texts to print.")
		}
		e.label(e.texts.label(text))
		e.bytes(text + "\x00")
	}
}

func (e *emitter) collectorTables(code []line) {
	e.heading("For the collector: the size of a space, the mixed globals, and the map of each safe point.")
	e.words("rt_first_size", "%d", e.options.Space)
	var first, end int32
	for i, g := range e.program.Globals {
		if g.Mixed {
			first, end = e.program.Globals[0].At, e.program.Globals[i].At+4
		}
	}
	e.words("rt_globals", "%d, %d", first, end)
	e.label("rt_safe_points")
	var maps []string
	numbers, count := map[string]int{}, 0
	for _, l := range code {
		if l.frameMap == "" {
			continue
		}
		if _, ok := numbers[l.frameMap]; !ok {
			numbers[l.frameMap] = len(maps)
			maps = append(maps, l.frameMap)
		}
		e.words("", "%s, map_%d", l.label, numbers[l.frameMap])
		count++
	}
	e.words("rt_safe_point_count", "%d", count)
	for i, words := range maps {
		e.words(fmt.Sprintf("map_%d", i), "%s", words)
	}
}

// bytes writes text as it reads where that is safe, and else as numbers: the simulators differ on escapes.
func (e *emitter) bytes(text string) {
	const perLine, numbersPerLine = 80, 16
	plain := func(b byte) bool { return ' ' <= b && b <= '~' && b != '"' && b != '\\' && b != '#' }
	for text != "" {
		n := 0
		for n < min(len(text), perLine) && plain(text[n]) {
			n++
		}
		if n > 0 {
			e.op(".ascii", `"%s"`, text[:n])
		} else {
			var numbers []string
			for ; n < min(len(text), numbersPerLine) && !plain(text[n]); n++ {
				numbers = append(numbers, strconv.Itoa(int(int8(text[n]))))
			}
			e.op(".byte", "%s", strings.Join(numbers, ", "))
		}
		text = text[n:]
	}
}
