package trace

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"lsem/grammar/source"
	"lsem/internal/pipeline/inspect"
	"lsem/internal/run/host"
	"lsem/internal/run/value"
	"lsem/lterm"
)

// Statements runs p on h, and prints a line for each statement that starts, with what it changes.
// The program's output comes between the lines.
func Statements(p *lterm.Program, h *host.Host, options Options) error {
	w := &printer{Options: options, page: page{out: h}, places: map[*lterm.Part]string{}, owners: map[string]int{}}
	return w.close(follow(p, h, options, w))
}

// A page takes the lines of a trace and the program's output, and keeps the two apart.
type page struct {
	out     *host.Host
	tracing bool // the last text was the trace's
}

// Write takes the program's output.
func (p *page) Write(output []byte) (int, error) {
	if p.tracing {
		_ = p.out.FreshLine() // a failure to write lasts
	}
	p.tracing = false
	return len(output), p.out.Print(string(output))
}

// line starts a line of the trace.
func (p *page) line(text string) error {
	p.tracing = true
	_ = p.out.FreshLine()
	return p.out.Print(text)
}

// close ends the last line of a run that ended with err.
func (p *page) close(err error) error {
	if lost := p.out.FreshLine(); err == nil {
		return lost
	}
	return err
}

type printer struct {
	Options
	page
	places map[*lterm.Part]string
	owners map[string]int // for each name, the first address that had it
	open   *activation    // the phrase whose heading is the last thing printed
}

// textWidth is the room for a statement's text.
const textWidth = 36

// excerpt is the first line of a phrase's text, as far as it fits.
func excerpt(part *lterm.Part, n inspect.Notation, width int) string {
	text := part.Start.File.Text[part.Start.Offset:part.End]
	first, _, more := strings.Cut(text[:min(len(text), 8*width)], "\n")
	first = strings.Join(strings.Fields(first), " ")
	if more {
		first += " " + n.Ellipsis()
	}
	n.Width = width
	return source.Show(n.Clip(first), len(first)+len(n.Ellipsis()))
}

// heading gives a phrase's position and text, with a remark between them.
func (w *printer) heading(part *lterm.Part, remark string) string {
	if w.places[part] == "" { // a column takes a walk along its line
		w.places[part] = fmt.Sprintf("%d:%d", part.Start.Line(), part.Start.Column())
	}
	return fmt.Sprintf("%-7s %s%s", w.places[part], remark, excerpt(part, w.Notation, textWidth-len(remark)))
}

func (w *printer) started(s *activation, _ value.Value) error {
	if w.Results {
		return nil
	}
	w.open = s
	return w.line(w.heading(s.part, ""))
}

// complete ends the line of s with text. If other lines have come since, it repeats the heading.
func (w *printer) complete(s *activation, text string) error {
	heading := w.heading(s.part, "")
	if w.open != s || !w.tracing {
		if !w.Results {
			heading = w.heading(s.part, "(in) ")
		}
		_ = w.line(heading)
	}
	w.open = nil
	return w.out.Print(strings.Repeat(" ", max(2, textWidth+11-utf8.RuneCountInString(heading))) + text + "\n")
}

func (w *printer) gave(s *activation, result value.Value) error {
	return w.complete(s, w.Datum(result))
}

func (w *printer) changed(s *activation, changes []inspect.Change, _ value.Value) error {
	texts := make([]string, len(changes))
	for i, c := range changes {
		if c.Value == "" {
			texts[i] = w.place(c) + " unassigned"
		} else {
			texts[i] = w.place(c) + " = " + c.Value
		}
	}
	return w.complete(s, strings.Join(texts, ", "))
}

// place names what a change wrote. Of the cells with one name, all but the first show their address too.
func (w *printer) place(c inspect.Change) string {
	if w.owners[c.Name] == 0 {
		w.owners[c.Name] = c.Address
	}
	switch {
	case c.Index != nil:
		return fmt.Sprintf("#%d[%d]", c.Address, *c.Index)
	case c.Address == 0, c.Name != "" && w.owners[c.Name] == c.Address:
		return c.Name
	}
	return fmt.Sprintf("%s#%d", c.Name, c.Address)
}
