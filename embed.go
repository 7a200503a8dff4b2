// Package lsem holds the semantics files that declare the syntax of a built-in language.
// Package grammar reads that syntax without package sem, and only a folder above theirs can embed them.
package lsem

import _ "embed" // for the two files

// Let is the text of sem/let.sem.
//
//go:embed sem/let.sem
var Let string

// IMP is the text of sem/imp.sem.
//
//go:embed sem/imp.sem
var IMP string
