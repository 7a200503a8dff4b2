package tests

import (
	"flag"
	"fmt"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/grammar"
	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/app/breed"
	"lsem/internal/pipeline/driver"
)

var bred = flag.Uint64("bred", 15, "how many programs to breed for each declared language")

// shapeOf spells a tree out, with its forms and tokens and without its places.
func shapeOf(n *tree.Node) string {
	shape := fmt.Sprintf("(%s: %s %s", n.Form.Sort.Metavariables[0], n.Form, n.Text)
	for _, part := range n.Parts {
		shape += shapeOf(part)
	}
	return shape + ")"
}

func TestBredProgramsReadBackAndAgree(t *testing.T) {
	for _, name := range []string{"nielson", "aps", "simple", "simple-break,simple-pointers", "tiger", "lox", "cases/syntax/guarded/gcl.sem"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			semantics, err := driver.LoadSemantics(name, os.ReadFile)
			require.NoError(t, err)
			breeder := breed.New(t.Context(), breed.Options{Seed: *firstSeed}, semantics)
			var finished uint64
			for i := range *bred {
				g := breeder.Next()
				p := program{name: "random" + semantics.Extensions()[0], text: g.Text, input: g.Input, semantics: name}
				t.Run(fmt.Sprint(i), func(t *testing.T) {
					defer func() {
						if t.Failed() {
							t.Logf("input %q, program:\n%s", p.input, p.text)
						}
					}()
					read, err := semantics.ParseProgram(&source.File{Text: p.text}, grammar.Options{})
					require.NoError(t, err)
					formatted := grammar.Format(read)
					again, err := semantics.ParseProgram(&source.File{Text: formatted}, grammar.Options{})
					require.NoError(t, err, formatted)
					assert.Equal(t, shapeOf(read.Root), shapeOf(again.Root), formatted)
					assert.Equal(t, formatted, grammar.Format(again))

					oracle, routes := routesFor(i)
					want := oracle.run(p, t)
					if want.status == driver.Done {
						finished++
					} else if want.status != driver.Failed {
						return
					}
					for _, r := range routes {
						r.agree(t, want, r.run(p, t))
					}
				})
			}
			t.Logf("%d of %d programs passed the check and ran to their end", finished, *bred)
			assert.Greater(t, finished, *bred/2)
		})
	}
}
