//go:build !windows

package main

import "os"

// enableEscapes reports whether a terminal obeys escape sequences. Outside Windows they all do.
func enableEscapes(*os.File) bool { return true }
