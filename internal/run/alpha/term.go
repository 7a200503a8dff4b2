// Package alpha holds terms that know their α-equivalence class, for the checkers of reductions and
// calculations, which compare and look up terms far more often than they build them.
//
// A class is a 128-bit hash of the term in de Bruijn form, made as the term is built. Binders keep
// their names, for messages.
package alpha

import (
	"crypto/sha256"
	"encoding/binary"
	"math"
	"math/bits"

	"lsem/lterm"
)

// A Kind says what a term's parts are.
type Kind uint8

// The kinds. A let is an applied λ.
const (
	Var  Kind = iota
	Atom      // a constant or a name
	Lam       // the body
	Fix       // the body
	App       // the function and the argument
	If        // the test and the two arms
	Pair      // the two components
)

// A Term never changes once it is built.
type Term struct {
	Kind  Kind
	Marks Marks
	Index int        // of a Var
	Name  string     // that a Lam or a Fix binds
	Atom  lterm.Term // a term with no parts
	Parts []*Term

	Class Class
	Size  int // as a tree, up to math.MaxInt32
	loose int // the binders that its variables need around it
}

// Marks are bits that a user gives to atoms. A term has those of all its atoms.
type Marks uint8

// A Class is shared by the terms that are equal up to the names of bound variables.
type Class [2]uint64

// ClassOf is the class of an atom that key identifies.
func ClassOf(key string) Class {
	sum := sha256.Sum256([]byte(key))
	return Class{binary.LittleEndian.Uint64(sum[:]), binary.LittleEndian.Uint64(sum[8:])}
}

// With is the class of the ordered pair of c and d.
func (c Class) With(d Class) Class {
	x := fold(c[0]^0x9e3779b97f4a7c15, 0xbf58476d1ce4e5b9) + c[1] + fold(d[0]^0x2545f4914f6cdd1d, 0x94d049bb133111eb)
	y := fold(c[1]^0xd6e8feb86659fd93, 0xff51afd7ed558ccd) + d[0] + fold(d[1]^0x60642e2a34326f15, 0xc4ceb9fe1a85ec53)
	return Class{fold(x, 0xa0761d6478bd642f) + y, fold(y, 0xe7037ed1a0b428db) ^ x}
}

func fold(a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	return high ^ low
}

// NewVar makes a variable from its de Bruijn index.
func NewVar(index int) *Term {
	return &Term{Kind: Var, Index: index, Class: Class{}.With(Class{1, uint64(index)}), Size: 1, loose: index + 1}
}

// NewAtom makes an atom, which equals the others of its class.
func NewAtom(atom lterm.Term, class Class, marks Marks) *Term {
	return &Term{Kind: Atom, Atom: atom, Class: class, Marks: marks, Size: 1}
}

// New makes a term that has parts. The name is a binder's.
func New(kind Kind, name string, parts ...*Term) *Term {
	t := &Term{Kind: kind, Name: name, Parts: parts, Class: Class{uint64(kind)}, Size: 1}
	for _, part := range parts {
		t.Class, t.Marks, t.loose = t.Class.With(part.Class), t.Marks|part.Marks, max(t.loose, part.loose)
		t.Size += min(part.Size, math.MaxInt32-t.Size)
	}
	if t.Binds() {
		t.loose = max(t.loose-1, 0)
	}
	return t
}

// Apply applies a function to arguments.
func Apply(function *Term, args ...*Term) *Term {
	for _, arg := range args {
		function = New(App, "", function, arg)
	}
	return function
}

// Binds reports whether t is a λ or a fixed point.
func (t *Term) Binds() bool { return t.Kind == Lam || t.Kind == Fix }

// Head is t without its arguments.
func (t *Term) Head() *Term {
	for t.Kind == App {
		t = t.Parts[0]
	}
	return t
}

// Spine gives t's head and its arguments.
func (t *Term) Spine() (head *Term, args []*Term) {
	count := 0
	for head = t; head.Kind == App; head = head.Parts[0] {
		count++
	}
	args = make([]*Term, count)
	for ; t.Kind == App; t = t.Parts[0] {
		count--
		args[count] = t.Parts[1]
	}
	return head, args
}

// WithPart is t with another i-th part.
func (t *Term) WithPart(i int, part *Term) *Term {
	parts := append([]*Term(nil), t.Parts...)
	parts[i] = part
	return New(t.Kind, t.Name, parts...)
}
