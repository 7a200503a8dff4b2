package machine

import (
	"cmp"
	"errors"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"

	"lsem/internal/run/core"
	"lsem/internal/run/host"
	"lsem/reducer/internal/machine/heap"
)

// A sink takes text piece by piece, until it gives an error.
type sink interface {
	put(text string) error
	visitPair() error
	digits(n *big.Int) (string, error)
}

// show sends v to out. A string keeps its quotes inside a list, and everywhere if quoted.
func (m *machine) show(v heap.Word, quoted bool, out sink) error {
	var rests []heap.Word // of the lists that are open
	for {
		for ; v.IsPair(); v = v.Field(0) {
			if err := cmp.Or(out.visitPair(), out.put("(")); err != nil {
				return err
			}
			rests = append(rests, v.Field(1))
		}
		if err := m.showAtom(v, quoted || len(rests) > 0, out); err != nil {
			return err
		}
		for ; len(rests) > 0 && rests[len(rests)-1] == heap.Nil; rests = rests[:len(rests)-1] {
			if err := out.put(")"); err != nil {
				return err
			}
		}
		if len(rests) == 0 {
			return nil
		}
		rest, separator := &rests[len(rests)-1], " "
		if rest.IsPair() {
			if err := out.visitPair(); err != nil {
				return err
			}
			v, *rest = rest.Field(0), rest.Field(1)
		} else {
			v, *rest, separator = *rest, heap.Nil, " . "
		}
		if err := out.put(separator); err != nil {
			return err
		}
	}
}

func (m *machine) showAtom(v heap.Word, quoted bool, out sink) error {
	if v.IsSmall() || v.Kind() != core.Wide {
		return out.put(m.atom(v, quoted))
	}
	digits, err := out.digits(m.Heap.Big(v, nil))
	if err != nil {
		return err
	}
	return out.put(digits)
}

func (m *machine) atom(v heap.Word, quoted bool) string {
	if v.IsSmall() {
		return strconv.FormatInt(v.Int(), 10)
	}
	switch v.Kind() {
	case core.Bool:
		return strconv.FormatBool(v == heap.True)
	case core.Str:
		if quoted {
			return host.Quote(m.Heap.Text(v))
		}
		return m.Heap.Text(v)
	case core.Closure:
		if m.program.Funcs[v.Field(0).Int()].Source.Proc {
			return "<proc>"
		}
		return "<fun>"
	case core.Cell, core.Array:
		return "<addr>"
	}
	return "()"
}

// output is the sink of what a program prints.
type output struct{ *machine }

func (o output) put(text string) error {
	if err := o.host.Print(text); err != nil {
		return err
	}
	return o.charge(generalWork + int64(len(text)))
}

func (o output) digits(n *big.Int) (string, error) { return o.host.Digits(n) }

// gathered is the sink of ToText.
type gathered struct {
	output
	strings.Builder
}

func (g *gathered) put(text string) error {
	g.WriteString(text)
	return g.charge(generalWork + int64(len(text)))
}

// A message is the sink of an error's text. It keeps a little more than host.Fail will.
type message struct {
	machine *machine
	text    []byte
}

const messageBytes = (host.MessageWidth + 1) * utf8.UTFMax

var errMessageFull = errors.New("the message is full")

func (s *message) put(text string) error {
	s.text = append(s.text, text[:min(len(text), messageBytes-len(s.text))]...)
	if len(s.text) == messageBytes {
		return errMessageFull
	}
	return nil
}

func (s *message) visitPair() error { return nil }

func (s *message) digits(n *big.Int) (string, error) { return host.BriefDigits(n), nil }

func (s *message) add(v heap.Word, quoted bool) {
	_ = s.machine.show(v, quoted, s) // it stops only because the message is full
}

func (s *message) failure() error { return host.Fail(nil, string(s.text)) }
