package machine

import (
	"cmp"
	"errors"
	"math/big"
	"strconv"
	"unicode/utf8"

	"lsem/internal/run/core"
	"lsem/internal/run/host"
)

// A sink takes text piece by piece, until it gives an error.
type sink interface {
	put(text string) error
	visitPair() error
	digits(n *big.Int) (string, error)
}

// show sends v to out. A string keeps its quotes inside a list, and everywhere if quoted.
func show(v value, quoted bool, out sink) error {
	var rests []value // of the lists that are open
	for {
		for ; v.word == pairWord; v = v.pair().fst {
			if err := cmp.Or(out.visitPair(), out.put("(")); err != nil {
				return err
			}
			rests = append(rests, v.pair().snd)
		}
		if err := showAtom(v, quoted || len(rests) > 0, out); err != nil {
			return err
		}
		for ; len(rests) > 0 && rests[len(rests)-1].word == nilWord; rests = rests[:len(rests)-1] {
			if err := out.put(")"); err != nil {
				return err
			}
		}
		if len(rests) == 0 {
			return nil
		}
		rest, separator := &rests[len(rests)-1], " "
		if rest.word == pairWord {
			if err := out.visitPair(); err != nil {
				return err
			}
			v, *rest = rest.pair().fst, rest.pair().snd
		} else {
			v, *rest, separator = *rest, value{word: nilWord}, " . "
		}
		if err := out.put(separator); err != nil {
			return err
		}
	}
}

func showAtom(v value, quoted bool, out sink) error {
	if v.word.isSmall() || v.word.kind() != core.Wide {
		return out.put(atom(v, quoted))
	}
	digits, err := out.digits(v.big())
	if err != nil {
		return err
	}
	return out.put(digits)
}

func atom(v value, quoted bool) string {
	if v.word.isSmall() {
		return strconv.FormatInt(v.word.integer(), 10)
	}
	switch v.word.kind() {
	case core.Bool:
		return strconv.FormatBool(v.word == trueWord)
	case core.Str:
		if quoted {
			return host.Quote(v.text())
		}
		return v.text()
	case core.Closure:
		if v.closure().function.proc {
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

// A message is the sink of an error's text. It keeps a little more than host.Fail will.
type message struct{ text []byte }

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

func (s *message) show(v value, quoted bool) {
	_ = show(v, quoted, s) // it stops only because the message is full
}

func (s *message) failure() error { return host.Fail(nil, string(s.text)) }
