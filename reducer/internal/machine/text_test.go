package machine

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"lsem/internal/run/core"
	"lsem/internal/run/host"
)

// Comparing with a constant compares words, so every way to make a string must find the constant.
func TestAStringEqualsItsTextHoweverItWasMade(t *testing.T) {
	b := newMain()
	source := b.hidden(str("(été 12)"))
	for text, made := range map[string][]core.Atom{
		"":    {b.op(core.Substring, source, num(3), num(0)), b.op(core.Concat, b.hidden(str("")), str(""))},
		"é":   {b.op(core.Substring, source, num(1), num(1)), b.op(core.Chr, num('é')), b.op(core.Concat, str(""), str("é"))},
		"7":   {b.op(core.ToText, num(7)), b.op(core.Chr, num('7')), b.op(core.Substring, str("678"), num(1), num(1))},
		"12":  {b.op(core.ToText, num(12)), b.op(core.Substring, source, num(5), num(2)), b.op(core.Concat, str("1"), str("2"))},
		"été": {b.op(core.Substring, source, num(1), num(3)), b.op(core.Concat, str("ét"), str("é")), b.op(core.ToText, str("été"))},
	} {
		for _, s := range made {
			wrong, right := b.branch(core.Move, b.op(core.Not, b.op(core.Equal, s, str(text))))
			wrong.block.Exit = core.Exit{Kind: core.Fail, Args: []core.Atom{s, str(" is not "), str(text)}}
			b = right
		}
	}
	long := func() core.Atom { return b.op(core.Concat, source, source) }
	b.print(b.op(core.Equal, long(), long()), b.op(core.Equal, long(), source), b.op(core.StrLen, long()))
	assertPrints(t, b, "true false 16")
}

func TestCharactersAndOrder(t *testing.T) {
	b := newMain()
	first := b.op(core.ReadChar)
	b.print(first, b.op(core.Ord, b.op(core.Chr, first)), b.op(core.AtEnd), b.op(core.ReadChar), b.op(core.ReadChar), b.op(core.ArgumentCount))
	b.print(b.op(core.StrCompare, str("z"), str("é")), b.op(core.StrCompare, str("ab"), str("a")))
	b.op(core.WriteQuoted, b.op(core.ToText, b.op(core.MakePair, str("a"), num(1))))
	got := b.runWith(t.Context(), "𝛌\n", host.Limits{})
	assert.Equal(t, outcome{output: `120524 120524 true 10 -1 0 -1 1 "(\"a\" . 1)"`, steps: 1}, got)
}

func TestEqualStringsHaveOneHash(t *testing.T) {
	b := newMain()
	hash := func(parts ...string) core.Atom {
		var text core.Atom = b.hidden(str(parts[0]))
		for _, part := range parts[1:] {
			text = b.op(core.Concat, text, str(part))
		}
		h := b.add(core.Instr{Op: core.StrHash}, text)
		h.Holds = core.Int32
		return h
	}
	for _, pair := range [][2]core.Atom{
		{hash("name"), hash("na", "me")}, {hash("é"), hash("", "é")}, {hash("no", "t one"), hash("not ", "one")},
		{hash("name"), hash("na")}, {hash("no", "t one"), hash("no", "t two")},
	} {
		b.print(b.op(core.Equal, pair[0], pair[1]), b.op(core.LessEq, num(0), pair[0]))
	}
	assertPrints(t, b, "true true true true true true false true false true")
}
