package driver

import (
	"errors"

	"lsem/grammar/tree"
	"lsem/internal/core"
	"lsem/internal/host"
	"lsem/lterm"
)

var errPending = errors.New("this stage is not connected yet")

func pendingFormat(*tree.Tree) string            { panic(errPending) }
func pendingOutline(*tree.Node) string           { panic(errPending) }
func pendingPrint(*lterm.Program) string         { panic(errPending) }
func pendingRun(*core.Program, *host.Host) error { return errPending }
