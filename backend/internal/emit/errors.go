package emit

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"lsem/backend/internal/ir"
	"lsem/backend/internal/library"
	"lsem/grammar/source"
	"lsem/internal/run/host"
	"lsem/internal/text/typeset"
	"lsem/lterm"
)

// libraryErrors are the messages that the library raises, by the labels that it knows them by.
var libraryErrors = map[string]string{
	"error_bad_input":          host.BadInput,
	"error_end_of_input":       host.EndOfInput,
	"error_integer_overflow":   ir.OverflowMessage,
	"error_out_of_memory":      ir.MemoryMessage,
	"error_argument_too_large": ir.ArgumentMessage,
	"error_white_space":        ir.BlanksMessage,
}

// The exit statuses of a run that fails, which are the command's.
const (
	failed  = "1"
	limited = "4"
)

// A message is the text of an error, shared by all the places that raise it.
type message struct {
	label string
	parts []ir.Part
}

// messageLabel is where to go to fail with a message, with the number of the site in $t9.
func (e *emitter) messageLabel(parts []ir.Part) string {
	key := fmt.Sprintf("%q", parts)
	if e.messageLabels[key] == "" {
		title, _, _ := strings.Cut(parts[0].Text, ",")
		label := e.names.fresh("error_" + strings.Trim(identifier(strings.Replace(title, ": ", " ", 1), "raised"), "_"))
		for known, text := range libraryErrors {
			if len(parts) == 1 && parts[0].Text == text {
				label = known
			}
		}
		e.messageLabels[key] = label
		e.messages = append(e.messages, message{label, parts})
		e.use("rt_fail")
		for _, part := range parts {
			e.use(cmp.Or(part.Routine, "rt_write_string"))
		}
	}
	return e.messageLabels[key]
}

// link writes the entry to each message, and gives the text of the routines that the program needs.
func (e *emitter) link() string {
	_, undefined := library.Link(e.routines)
	for _, label := range undefined {
		if text, ok := libraryErrors[label]; ok {
			e.messageLabel([]ir.Part{{Text: text}})
		}
	}
	for i, m := range e.messages {
		if i == 0 {
			e.heading("Run-time errors. $t9 is the number of the site.")
		}
		e.label(m.label)
		e.op("la", "$v1, message_%d", i)
		e.op("j", "rt_fail")
	}
	text, _ := library.Link(e.routines)
	if e.program.Allocates {
		text += "\n\t.data\n\t.align\t2\nrt_data_end: .word 0\n"
	}
	return text
}

func (e *emitter) errorTables() {
	e.heading("Messages, as an exit status, then routines and what they write.")
	for i, m := range e.messages {
		words := []string{failed}
		if m.label == "error_out_of_memory" {
			words[0] = limited
		}
		for _, part := range m.parts {
			if part.Routine != "" {
				words = append(words, part.Routine, "0")
			} else if part.Text != "" {
				words = append(words, "rt_write_string", e.strings.label(part.Text))
			}
		}
		e.words(fmt.Sprintf("message_%d", i), "%s", strings.Join(append(words, "0"), ", "))
	}
	e.words("rt_message_width", "%d", host.MessageWidth)
	if e.options.WindowErrors {
		e.words("rt_window_errors", "1")
	} else {
		e.words("rt_window_errors", "0")
	}

	e.heading("Sites, as a file, a line, a column and what follows the message.")
	e.label("rt_sites")
	for i, site := range e.program.Sites {
		ending := "\n"
		if site != nil && site.Custom && site.Equation.IsValid() {
			ending += site.Equation.String() + ": note: in this equation\n"
		}
		at := e.places[i]
		e.words("", "%s, %d, %d, %s", e.strings.label(at.file), at.line, at.column, e.strings.label(ending))
	}
}

// A place is a position as an error shows it. Its line is 0 if there is none.
type place struct {
	file         string
	line, column int
}

func (p place) String() string { return fmt.Sprintf("%d:%d", p.line, p.column) }

// placesOf locates sites in the order of the text, so that a long line is measured only once.
func placesOf(sites []*lterm.Site) []place {
	places := slices.Repeat([]place{{file: source.Pos{}.String()}}, len(sites))
	var order []int
	for i, site := range sites {
		if site != nil && site.Pos.IsValid() {
			order = append(order, i)
		}
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(sites[i].Pos.Offset, sites[j].Pos.Offset) })
	previous := map[*source.File]int{}
	for _, i := range order {
		pos := sites[i].Pos
		places[i] = place{file: source.Show(pos.File.Name, len(pos.File.Name)), line: pos.Line()}
		if j, ok := previous[pos.File]; ok && places[j].line == places[i].line {
			places[i].column = places[j].column + typeset.Columns(pos.File.Text[sites[j].Pos.Offset:pos.Offset])
		} else {
			places[i].column = pos.Column()
		}
		previous[pos.File] = i
	}
	return places
}
