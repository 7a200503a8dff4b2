package source

import "strings"

// A Diagnostic is an error or a warning about one place.
type Diagnostic struct {
	Pos     Pos
	Warning bool
	Message string
	Hint    string // a likely remedy, or ""
	Notes   []Note
	// Incomplete marks a syntax error that more text might mend.
	Incomplete bool
}

// A Note is a second place that helps to understand a diagnostic.
type Note struct {
	Pos     Pos
	Message string
}

// Error gives the diagnostic's first line: FILE:LINE:COLUMN: error: what.
func (d *Diagnostic) Error() string {
	severity := "error"
	if d.Warning {
		severity = "warning"
	}
	return d.Pos.String() + ": " + severity + ": " + d.Message
}

// Diagnostics is the error with which a stage refuses its input.
type Diagnostics []*Diagnostic

// Error gives the first line of each diagnostic.
func (ds Diagnostics) Error() string {
	lines := make([]string, len(ds))
	for i, d := range ds {
		lines[i] = d.Error()
	}
	return strings.Join(lines, "\n")
}
