// Package report is the object that --json prints.
//
// Its fields are a promise to graders' scripts, set out in docs/grading.md: one may be added, and
// none may go or change its meaning.
package report

import (
	"encoding/json"
	"io"
	"unicode/utf8"

	"lsem/grammar/source"
	"lsem/internal/pipeline/driver"
)

// A Report is all that one command has to say.
type Report struct {
	Status driver.Status `json:"status"`
	Result string        `json:"result"`
	Printed
	Diagnostics []Diagnostic `json:"diagnostics"`
	Statistics  Statistics   `json:"statistics"`
	Test        *Test        `json:"test,omitempty"`
	Compare     *Comparison  `json:"compare,omitempty"`
}

// Write prints the report, on one line.
func (r *Report) Write(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(r)
}

// ResultOf is the word for a status.
func ResultOf(status driver.Status) string {
	switch status {
	case driver.Done:
		return "done"
	case driver.Failed:
		return "failed"
	case driver.Misused, driver.PipeClosed:
		return "misused"
	case driver.Refused:
		return "refused"
	case driver.Limited:
		return "limit"
	case driver.Interrupted:
		return "interrupted"
	}
	return "internal"
}

// Printed is some output. A JSON string holds only text, so any other bytes are also given as they are.
type Printed struct {
	Output string `json:"output"`
	Bytes  []byte `json:"output_base64,omitempty"`
}

// PrintedOf wraps output.
func PrintedOf(output string) Printed {
	if utf8.ValidString(output) {
		return Printed{Output: output}
	}
	return Printed{output, []byte(output)}
}

// Exact is the output, byte for byte.
func (p Printed) Exact() string {
	if p.Bytes != nil {
		return string(p.Bytes)
	}
	return p.Output
}

// A Place is a position in a file. Its fields are null where there is none.
type Place struct {
	File   *string `json:"file"`
	Line   *int    `json:"line"`
	Column *int    `json:"column"`
}

func placeOf(pos source.Pos) Place {
	if !pos.IsValid() {
		return Place{}
	}
	return Place{&pos.File.Name, new(pos.Line()), new(pos.Column())}
}

// A Diagnostic is an error or a warning.
type Diagnostic struct {
	Place
	Severity string `json:"severity"`
	Message  string `json:"message"`
	Hint     string `json:"hint"`
	Notes    []Note `json:"notes"`
}

// A Note is a second place that helps to understand a diagnostic.
type Note struct {
	Place
	Message string `json:"message"`
}

// IsError reports whether d is more than a warning.
func (d Diagnostic) IsError() bool { return d.Severity == "error" }

// DiagnosticsOf converts diagnostics. The list is never null.
func DiagnosticsOf(diagnostics source.Diagnostics) []Diagnostic {
	list := make([]Diagnostic, len(diagnostics))
	for i, d := range diagnostics {
		list[i] = Diagnostic{placeOf(d.Pos), "error", d.Message, d.Hint, []Note{}}
		if d.Warning {
			list[i].Severity = "warning"
		}
		for _, note := range d.Notes {
			list[i].Notes = append(list[i].Notes, Note{placeOf(note.Pos), note.Message})
		}
	}
	return list
}

// Statistics are a command's measures. A count is null if no action took it.
type Statistics struct {
	Steps        *int64             `json:"steps"`
	Instructions *int64             `json:"instructions"`
	TermSize     *int64             `json:"term_size"`
	CoreSize     *int64             `json:"core_size"`
	Seconds      float64            `json:"seconds"`
	Stages       map[string]float64 `json:"stages"`
}

// StatisticsOf converts a job's measures. Of two counts with one name, the later stands.
func StatisticsOf(stats driver.Stats, seconds float64) Statistics {
	s := Statistics{Seconds: seconds, Stages: map[string]float64{}}
	counts := map[string]**int64{"steps": &s.Steps, "instructions": &s.Instructions, "term size": &s.TermSize, "core size": &s.CoreSize}
	for _, stat := range stats {
		if stat.Time >= 0 {
			s.Stages[stat.Name] += stat.Time.Seconds()
		} else if count := counts[stat.Name]; count != nil {
			*count = &stat.Count
		}
	}
	return s
}
