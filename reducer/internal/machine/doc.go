// Package machine runs a core program fast. It is an environment machine whose environments are
// frames of slots, fixed before the run. docs/machine.md is the guide to it.
//
//	heap     values, a word each, and a copying collector
//	ir       the core, with its operations chosen and its values in slots
//	native   one engine: machine code, for Linux on amd64 and arm64
//	interp   the other: an interpreter, for any system
//
// An engine does only what is common and cheap. For anything else (an overflow, a failed check,
// output, a full heap) it pauses, and this package carries out that one node by its meaning in the
// core (general.go). So a fast case need never be complete: it has only to be right, or to pause.
//
// A call, a jump backwards, or a pair compared or printed is a step, and takes one unit of fuel. When
// that runs out, the stack is grown (stack.go) and the host is polled, which is how every limit comes
// at no other cost.
package machine
