package reducer

import (
	"lsem/internal/run/core"
	"lsem/internal/run/host"
	"lsem/reducer/internal/machine"
)

// Run evaluates a core program on the fast machine, where a step is a call or a turn of a loop.
// Its error is a *Failure, a *LimitError, or that of the host's context or output.
func Run(program *core.Program, h *Host) error {
	return host.Serve(h, func(h *Host) (err error) {
		h.Native, err = machine.Run(program, h)
		return err
	})
}
