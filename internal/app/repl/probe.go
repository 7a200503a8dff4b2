package repl

import (
	"context"
	"strings"

	"lsem/grammar/source"
	"lsem/internal/pipeline/driver"
	"lsem/internal/run/host"
	"lsem/sem"
)

// probeSteps is far more than any semantics needs for the probe.
const probeSteps = 1_000_000

// unsuited tries a tiny session, to see whether s has the domains that a program session needs.
// If not, it says what went wrong.
func unsuited(s *sem.Semantics, limits host.Limits) string {
	var out strings.Builder
	limits.Steps = probeSteps
	h, p := host.New(context.Background(), nil, &out, limits), newProgram(s, false)
	for _, entry := range []string{"Var x;", "x := 1;", "x"} {
		err := host.Serve(h, func(h *host.Host) (err error) {
			defer driver.Recover(&err)
			return p.run(&source.File{Text: entry}, false, h)
		})
		if err != nil {
			return source.Quote(entry) + " fails when it is run so"
		}
	}
	lines := strings.Split(strings.TrimSpace(out.String()), "\n") // the equations may print too
	last := lines[len(lines)-1]
	if strings.HasPrefix(last, "(") || strings.HasPrefix(last, "<") { // a pair or a function
		return "`Var x; x := 1; x` gives " + source.Quote(last)
	}
	return ""
}
