package cek

import (
	"errors"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"

	"lsem/internal/host"
	"lsem/lterm"
)

// show passes v's text to emit, piece by piece, until emit fails. Strings are shown as literals.
func show(v Value, emit func(string) error) error {
	var rests []Value // what remains of each list that is open
	for {
		for p, ok := v.(*pair); ok; p, ok = v.(*pair) {
			if err := emit("("); err != nil {
				return err
			}
			v, rests = p.first, append(rests, p.second)
		}
		text := leafText(v)
		for v = nil; v == nil; {
			if err := emit(text); err != nil || len(rests) == 0 {
				return err
			}
			top := len(rests) - 1
			switch rest := rests[top].(type) {
			case *pair:
				v, rests[top] = rest.first, rest.second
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
	case *address:
		return "<addr>"
	case procedure:
		return "<proc>"
	}
	return "<fun>"
}

// brief shows as much of v as a message has room for, and a little more.
func brief(v Value) string {
	var text strings.Builder
	// The only error is the one that cuts the text short.
	_ = show(v, func(piece string) error {
		if text.WriteString(piece); text.Len() > host.MessageWidth*utf8.UTFMax {
			return errors.New("long enough")
		}
		return nil
	})
	return text.String()
}

// bare is brief, but for a string, which has no quotes.
func bare(v Value) string {
	if s, ok := v.(lterm.Str); ok {
		return string(s)
	}
	return brief(v)
}

// mismatch is the failure of finding v where a value of another kind is wanted.
func mismatch(site *lterm.Site, want string, v Value) error {
	return host.Fail(site, want+brief(v))
}

// print writes v out. Shared parts can make its text exponentially long, hence the polls.
func (m *machine) print(v Value) error {
	written := 0
	return show(v, func(piece string) error {
		if written += len(piece); written > pollInterval {
			written = 0
			if err := m.host.Poll(); err != nil {
				return err
			}
		}
		return m.host.Print(piece)
	})
}

// printResult prints the value of one of the program's terms.
func (m *machine) printResult(v Value) error {
	if v == (lterm.Unit{}) {
		return nil
	}
	if err := m.host.FreshLine(); err != nil {
		return err
	}
	if err := m.print(v); err != nil {
		return err
	}
	return m.host.Print("\n")
}
