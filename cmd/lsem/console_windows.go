package main

import (
	"os"

	"golang.org/x/sys/windows"
)

// enableEscapes switches on a console's virtual-terminal mode, without which it would print the
// escape sequences of colour as text. It reports whether the console has that mode.
func enableEscapes(console *os.File) bool {
	handle := windows.Handle(console.Fd())
	var mode uint32
	return windows.GetConsoleMode(handle, &mode) == nil &&
		windows.SetConsoleMode(handle, mode|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING) == nil
}
