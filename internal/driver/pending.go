package driver

import (
	"errors"

	"lsem/internal/core"
	"lsem/internal/host"
	"lsem/lterm"
)

var errPending = errors.New("this stage is not connected yet")

func pendingPrint(*lterm.Program) string         { panic(errPending) }
func pendingRun(*core.Program, *host.Host) error { return errPending }
