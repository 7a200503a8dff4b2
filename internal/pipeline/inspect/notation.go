package inspect

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"

	"lsem/grammar/source"
	"lsem/internal/run/value"
	"lsem/internal/text/notation"
	"lsem/lterm"
)

// A Notation says how data are written. Writing one takes time in proportion to Width, however large it is.
type Notation struct {
	Width int  // in characters, after which a text is cut short
	Nil   bool // nil is written so, and not as the empty list
	Trees bool // pairs are written (cons a b), and strings as symbols
	ASCII bool
}

// Clip cuts text to the notation's width.
func (n Notation) Clip(text string) string {
	count := 0
	for i := range text {
		if count++; count > n.Width {
			return text[:i] + n.Ellipsis()
		}
	}
	return text
}

// Ellipsis stands for what is left out.
func (n Notation) Ellipsis() string {
	if n.ASCII {
		return "..."
	}
	return "…"
}

// Datum writes v. An address is # and its number.
func (n Notation) Datum(v value.Value) string {
	var text strings.Builder
	n.write(&text, v)
	return n.Clip(text.String())
}

func (n Notation) write(text *strings.Builder, v value.Value) {
	p, ok := v.(*value.Pair)
	if _, _, isMap := split(v); isMap && !ok {
		n.writeMap(text, v)
		return
	}
	if !ok {
		text.WriteString(n.leaf(v))
		return
	}
	before := "("
	if n.Trees {
		before = "(cons "
	}
	for ; ok; p, ok = v.(*value.Pair) {
		if text.Len() > n.Width*utf8.UTFMax {
			return
		}
		text.WriteString(before)
		n.write(text, p.First)
		before, v = " ", p.Second
	}
	if n.Trees {
		text.WriteString(" " + n.leaf(v))
	} else if v != (lterm.Nil{}) {
		text.WriteString(" . " + n.leaf(v))
	}
	text.WriteString(")")
}

// writeMap writes a function built by updates as {x ↦ 1, y ↦ 2}.
func (n Notation) writeMap(text *strings.Builder, m value.Value) {
	arrow, before := " ↦ ", "{"
	if n.ASCII {
		arrow = " |-> "
	}
	seen, visited := map[value.Value]bool{}, 0
	for e := range entries(m) {
		if visited++; text.Len() > n.Width*utf8.UTFMax || visited > n.Width*n.Width { // most entries of a long run are hidden
			text.WriteString(", " + n.Ellipsis())
			break
		}
		if key := n.identity(e.key); !seen[key] {
			text.WriteString(before)
			n.write(text, e.key)
			text.WriteString(arrow)
			n.write(text, e.value)
			seen[key], before = true, ", "
		}
	}
	text.WriteString("}")
}

func (n Notation) leaf(v value.Value) string {
	switch v := v.(type) {
	case *value.Address:
		return "#" + strconv.Itoa(v.Serial)
	case lterm.Str:
		if n.Trees {
			return n.Clip(source.Show(string(v), n.Width+1))
		}
		return notation.Quote(n.Clip(string(v)), n.ASCII)
	case lterm.Nil:
		if n.Nil {
			return "nil"
		}
	case *big.Int:
		if v.BitLen() > 8*n.Width {
			return fmt.Sprintf("<integer of %d bits>", v.BitLen())
		}
	}
	return value.Brief(v)
}
