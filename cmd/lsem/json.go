package main

import (
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	"lsem/internal/pipeline/driver"
	"lsem/internal/pipeline/report"
	"lsem/internal/run/host"
)

// maxCaptured bounds the output, which has to wait in memory for the end of the command.
const maxCaptured = 16 << 20

// wantsJSON looks for the flag by itself where the command line is wrong, so that this too is told in JSON.
func wantsJSON(arguments []string) bool {
	if c, err := parseCommand(arguments); err == nil {
		return c.json
	}
	if end := slices.Index(arguments, "--"); end >= 0 {
		arguments = arguments[:end]
	}
	return slices.Contains(arguments, "--json") || slices.Contains(arguments, "--json=true")
}

// executeAsJSON obeys a command line, and prints one object in place of all that it would print.
func executeAsJSON(arguments []string) driver.Status {
	start, captured := time.Now(), &host.Capture{Limit: maxCaptured}
	s := &session{stdout: captured, stderr: io.Discard}
	s.execute(arguments)
	r := report.Report{
		Status:      s.Status,
		Result:      report.ResultOf(s.Status),
		Printed:     report.PrintedOf(captured.String()),
		Diagnostics: report.DiagnosticsOf(s.Diagnostics),
		Statistics:  report.StatisticsOf(s.Stats, time.Since(start).Seconds()),
		Test:        s.test,
		Compare:     s.comparison,
	}
	if err := r.Write(os.Stdout); err != nil {
		status, diagnostics := driver.Explain(cannot("write", "standard output", err))
		fmt.Fprint(os.Stderr, diagnostics.Render(false))
		return status
	}
	return s.Status
}
