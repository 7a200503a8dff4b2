package tests

import (
	"flag"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/grammar"
	"lsem/internal/driver"
	"lsem/internal/generate"
)

var (
	programs  = flag.Uint64("programs", 100, "how many programs to generate for each language")
	firstSeed = flag.Uint64("seed", 1, "the seed of the first generated program")
)

// SPIM takes a process for each program, and the simulator is held to it, so it gets a share.
const spimShare = 10

func TestGeneratedProgramsAgree(t *testing.T) {
	extensions := map[string]string{driver.Lambda: ".lam"}
	for _, language := range grammar.Languages() {
		extensions[language.Name] = language.Extensions[0]
	}
	for language, extension := range extensions {
		if generator := generate.For(language); generator != nil {
			t.Run(language, func(t *testing.T) {
				t.Parallel()
				compareRoutes(t, generator, "random"+extension)
			})
		}
	}
}

func compareRoutes(t *testing.T, generator generate.Generator, name string) {
	var ran, finished, cutShort int
	for seed := *firstSeed; seed < *firstSeed+*programs; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			g := generator(seed)
			p := program{name, g.Text, g.Input, g.Args}
			defer func() {
				if t.Failed() {
					t.Logf("arguments %q, input %q, program:\n%s", p.args, p.input, p.text)
				}
			}()
			want := p.literal(t)
			require.Contains(t, []driver.Status{driver.Done, driver.Failed}, want.status, want.error)
			if ran++; want.status == driver.Done {
				finished++
			}
			routes := []route{evalRoute, termRoute, simulatorRoute}
			if seed%spimShare == 0 {
				routes = append(routes, spimRoute)
			}
			for _, r := range routes {
				if !r.agree(t, want, r.run(p, t)) {
					cutShort++
				}
			}
		})
	}
	t.Logf("%d programs: %d ran to their end, %d compiled runs overflowed", ran, finished, cutShort)
	if ran >= 100 { // programs that stop early would agree, and show little
		assert.Greater(t, finished, ran/2)
		assert.Less(t, cutShort, ran/4)
	}
}
