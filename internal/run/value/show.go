package value

import (
	"errors"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"

	"lsem/internal/run/host"
	"lsem/lterm"
)

// Show passes v's text to emit, piece by piece, until emit fails. Strings are shown as literals,
// and big integers by digits.
func Show(v Value, digits func(*big.Int) (string, error), emit func(string) error) error {
	var rests []Value // what remains of each list that is open
	for {
		for p, ok := v.(*Pair); ok; p, ok = v.(*Pair) {
			if err := emit("("); err != nil {
				return err
			}
			v, rests = p.First, append(rests, p.Second)
		}
		text, err := leafText(v, digits)
		for v = nil; v == nil; {
			if err != nil {
				return err
			}
			if err := emit(text); err != nil || len(rests) == 0 {
				return err
			}
			top := len(rests) - 1
			switch rest := rests[top].(type) {
			case *Pair:
				v, rests[top] = rest.First, rest.Second
			case lterm.Nil:
				text, rests = ")", rests[:top]
			default:
				text, err = leafText(rest, digits)
				text, rests = " . "+text+")", rests[:top]
			}
		}
		if err := emit(" "); err != nil {
			return err
		}
	}
}

func leafText(v Value, digits func(*big.Int) (string, error)) (string, error) {
	if n, ok := v.(*big.Int); ok {
		return digits(n)
	}
	return shortText(v), nil
}

func shortText(v Value) string {
	switch v := v.(type) {
	case int64:
		return strconv.FormatInt(v, 10)
	case lterm.Bool:
		return strconv.FormatBool(bool(v))
	case lterm.Str:
		return host.Quote(string(v))
	case lterm.Nil, lterm.Unit:
		return "()"
	case *Address:
		return "<addr>"
	case Procedure:
		return "<proc>"
	}
	return "<fun>"
}

// Brief shows as much of v as a message has room for, and a little more.
func Brief(v Value) string {
	var text strings.Builder
	// The only error is the one that cuts the text short.
	_ = Show(v, func(n *big.Int) (string, error) { return host.BriefDigits(n), nil }, func(piece string) error {
		if text.WriteString(piece); text.Len() > host.MessageWidth*utf8.UTFMax {
			return errors.New("long enough")
		}
		return nil
	})
	return text.String()
}
