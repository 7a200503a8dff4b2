// Package examples puts this folder in the binary, for the playground's menu.
package examples

import "embed"

// Files holds each program, with its input, arguments, equations and output beside it.
//
//go:embed *
var Files embed.FS
