package value

import (
	"errors"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"

	"lsem/internal/host"
	"lsem/lterm"
)

// Show passes v's text to emit, piece by piece, until emit fails. Strings are shown as literals.
func Show(v Value, emit func(string) error) error {
	var rests []Value // what remains of each list that is open
	for {
		for p, ok := v.(*Pair); ok; p, ok = v.(*Pair) {
			if err := emit("("); err != nil {
				return err
			}
			v, rests = p.First, append(rests, p.Second)
		}
		text := leafText(v)
		for v = nil; v == nil; {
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
				text, rests = " . "+leafText(rest)+")", rests[:top]
			}
		}
		if err := emit(" "); err != nil {
			return err
		}
	}
}

func leafText(v Value) string {
	switch v := v.(type) {
	case int64:
		return strconv.FormatInt(v, 10)
	case *big.Int:
		return v.String()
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
	_ = Show(v, func(piece string) error {
		if text.WriteString(piece); text.Len() > host.MessageWidth*utf8.UTFMax {
			return errors.New("long enough")
		}
		return nil
	})
	return text.String()
}
