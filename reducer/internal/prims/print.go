package prims

import (
	"lsem/internal/run/host"
	"lsem/internal/run/value"
	"lsem/lterm"
)

// bare is value.Brief, but for a string, which has no quotes.
func bare(v value.Value) string {
	if s, ok := v.(lterm.Str); ok {
		return string(s)
	}
	return value.Brief(v)
}

// Mismatch is the failure of finding v where a value of another kind is wanted.
func Mismatch(site *lterm.Site, want string, v value.Value) error {
	return host.Fail(site, want+value.Brief(v))
}

// longPiece is a length of text that takes longer to write than the limits take to look at.
const longPiece = 1 << 10

// show passes v's text to emit, within the limits.
func (w *World) show(v value.Value, emit func(string) error) error {
	var pieces int64
	return value.Show(v, w.Host.Digits, func(piece string) error {
		pieces++
		if err := w.visit(pieces); err != nil {
			return err
		}
		if len(piece) > longPiece {
			if err := w.Host.Poll(); err != nil {
				return err
			}
		}
		return emit(piece)
	})
}

// PrintResult prints the value of a whole term, on a line of its own, unless it is ().
func (w *World) PrintResult(v value.Value) error {
	if v == (lterm.Unit{}) {
		return nil
	}
	if err := w.Host.FreshLine(); err != nil {
		return err
	}
	if err := w.show(v, w.Host.Print); err != nil {
		return err
	}
	return w.Host.Print("\n")
}
