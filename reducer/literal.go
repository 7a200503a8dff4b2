package reducer

import (
	"lsem/internal/host"
	"lsem/lterm"
	"lsem/reducer/internal/cek"
)

// Literal runs p as it stands, prelude included, on the reference machine. A step is one
// transition. The error is a *host.Failure, a *host.LimitError, or the host's own.
func Literal(p *lterm.Program, h *host.Host) error {
	return cek.Run(p, h, nil)
}
