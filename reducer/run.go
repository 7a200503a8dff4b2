package reducer

import (
	"lsem/internal/run/core"
	"lsem/internal/run/host"
	"lsem/reducer/internal/machine"
)

// Run evaluates a core program on the fast machine, where a step is a call or a turn of a loop.
// Its error is a *host.Failure, a *host.LimitError, or one of the host's own. The caller flushes h.
func Run(program *core.Program, h *host.Host) error { return machine.Run(program, h) }
