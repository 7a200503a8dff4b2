// Package generate makes random programs, with which two ways of running a language are compared.
//
// A program is well formed, ends after a few thousand steps, and depends on its seed alone.
// Most run to their end; the others stop on a run-time error, planted or met by chance.
package generate

import (
	"math/rand/v2"
	"strconv"
	"strings"
)

// A Program is a generated text, and what to run it on.
type Program struct {
	Text  string
	Input string
	Args  []string
}

// A Generator makes one language's program for a seed.
type Generator func(seed uint64) Program

// For is the generator of the named language, or nil if it has none.
func For(language string) Generator {
	switch language {
	case "src":
		return src
	case "pascal":
		return pascal
	case "imp":
		return imp
	case "let":
		return let
	case "while":
		return while
	case "lambda":
		return lambda
	}
	return nil
}

// dice are the random choices of a generator.
type dice struct{ *rand.Rand }

func newDice(seed uint64) dice { return dice{rand.New(rand.NewPCG(seed, 0))} }

func (d dice) oneIn(n int) bool { return d.IntN(n) == 0 }

// number is the text of an integer from low to high.
func (d dice) number(low, high int) string { return strconv.Itoa(low + d.IntN(high-low+1)) }

// input is so many small integers, between blanks of several kinds.
func (d dice) input(count int) string {
	var text strings.Builder
	for range count {
		text.WriteString(d.number(-20, 99) + pick(d, " ", "\n", "\t ", "\r\n"))
	}
	return text.String()
}

func pick[T any](d dice, choices ...T) T { return choices[d.IntN(len(choices))] }

// indent moves each line of text one level to the right.
func indent(text string) string { return "  " + strings.ReplaceAll(text, "\n", "\n  ") }
