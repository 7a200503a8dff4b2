package ir

import (
	"iter"
	"math/bits"

	"lsem/internal/run/core"
)

// A Reg is a machine register or, from FirstValue on, a value that is waiting for one.
type Reg int32

// The registers that have a role.
const (
	Zero Reg = 0 // as a destination, none
	AT   Reg = 1 // the assembler's
	V0   Reg = 2 // a result
	V1   Reg = 3 // scratch, within the expansion of one instruction
	A0   Reg = 4
	Free Reg = 23 // $s7, if there is a heap: the number of free bytes
	T9   Reg = 25 // scratch too
	K0   Reg = 26 // the collector's
	K1   Reg = 27 // an address too far for an offset
	GP   Reg = 28 // nil, and the base of the static words
	SP   Reg = 29
	Heap Reg = 30 // $fp, if there is a heap: the lowest free byte
	RA   Reg = 31

	FirstValue Reg = 32
)

// RegisterArgs is the number of arguments passed in registers, from A0 on: $a0 to $a3, then $t0 to $t3.
const RegisterArgs = 8

var regNames = [FirstValue]string{
	"$zero", "$at", "$v0", "$v1", "$a0", "$a1", "$a2", "$a3", "$t0", "$t1", "$t2", "$t3", "$t4", "$t5", "$t6", "$t7",
	"$s0", "$s1", "$s2", "$s3", "$s4", "$s5", "$s6", "$s7", "$t8", "$t9", "$k0", "$k1", "$gp", "$sp", "$fp", "$ra",
}

// String is the name of a machine register.
func (r Reg) String() string { return regNames[r] }

// A Set is a set of machine registers.
type Set uint32

// Everything is what an unknown function may overwrite.
const Everything = ^Set(0)

// Bit is the set of r alone.
func (r Reg) Bit() Set { return 1 << r }

// Has reports whether r is in s.
func (s Set) Has(r Reg) bool { return s&r.Bit() != 0 }

// Len is the number of registers in s.
func (s Set) Len() int { return bits.OnesCount32(uint32(s)) }

// First is the lowest register of s, which is not empty.
func (s Set) First() Reg { return Reg(bits.TrailingZeros32(uint32(s))) }

// All yields the registers of s in order.
func (s Set) All() iter.Seq[Reg] {
	return func(yield func(Reg) bool) {
		for ; s != 0 && yield(s.First()); s &= s - 1 {
		}
	}
}

// The static words, as offsets from $gp. The run-time library knows them by number.
const (
	NilAt       = 0 // a header and the length 0, so nil passes for an empty array
	FalseAt     = 8
	TrueAt      = 12
	UnitAt      = 16
	UnsetAt     = 20
	SiteAt      = 24 // the site in force
	MidLineAt   = 28 // not zero if the line of output has been started
	OnSPIMAt    = 32 // $ra at the start, which is zero on MARS alone
	SinkAt      = 36 // a routine that takes what is written, in place of the output, or zero
	LaunchAt    = 40 // $a0 and $a1 at the start: the number of arguments at launch, and their addresses
	ArgumentsAt = 48 // a word for each argument; those past RegisterArgs are passed here
)

// An object starts with a header: its kind, as a core.Kinds, and these flags.
// The run-time library knows both by number.
const (
	RawFirst  = 0x800  // the first field, or every element, is not a reference
	RawSecond = 0x1000 // nor is the second field
	Bytes     = 0x2000 // an element is one byte
	Proc      = 0x4000 // the closure prints as <proc>
	Multibyte = 0x8000 // the string may hold a character outside ASCII

	StringHeader = int32(core.Str) | RawFirst | Bytes
)

// The places in an object. A pair, a cell and a boxed integer have two fields. A string, an array
// and a closure have a length and elements; those of a closure are its code and its captures.
const (
	FirstAt    = 4
	SecondAt   = 8
	PairSize   = 12
	LengthAt   = 4
	ElementsAt = 8
)

// SmallLimit is no greater than $gp on any simulator, so an integer below it is never boxed.
const SmallLimit = 0x10000000

// Fits16 reports whether n can be a signed immediate.
func Fits16(n int64) bool { return -1<<15 <= n && n < 1<<15 }
