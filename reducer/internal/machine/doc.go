// Package machine runs a core program fast. It is an environment machine whose environments are
// frames of slots, fixed before the run, and whose control is a register bytecode.
//
// # Values
//
// A value is a word and a pointer (value.go). The word is an integer of 63 bits, or else a tag
// with the value's kind; larger integers, strings, pairs and the rest are objects of Go's heap.
// Every kind has this one form, so nothing is converted where kinds meet, and a variable that
// may be any integer costs one test of a bit. Known kinds only save work: a test, or the pointer.
//
// # Compilation
//
// Each function goes through five passes, each linear in its size:
//
//   - select.go and specialise.go pick an opcode for each instruction, by its operands' kinds and constants;
//   - slots.go gives variables their slots;
//   - layout.go orders the blocks, so that a test mostly goes on to the next instruction;
//   - emit.go writes the code, and turns the arguments of jumps and calls into moves;
//   - idioms.go finds the superinstructions: common sequences that run with one dispatch.
//
// # Running
//
// The inner loop (loop.go) does only what is common and cheap, and calls no function. For anything
// else (an overflow, a failed check, output, a string) it pauses, and general.go carries out that
// one instruction by its meaning in the core. So a fast case need never be complete: it has only
// to be right, or to pause.
//
// What is compiled is loop_fused.go, which is generated and need not be read: it is loop.go with
// one more case for each superinstruction of fuse/idioms.go, made by joining the cases of its instructions.
//
// Frames lie on a stack of the machine's own (stack.go), so depth is bounded by memory alone. A call
// copies its arguments to just past the caller's frame, where the callee's starts; a tail call
// moves them to the start of the caller's. A call, a jump backwards, or a pair compared or printed
// is a step, and takes one unit of fuel. When that runs out the host is polled, which is how every
// limit comes at no other cost.
package machine
