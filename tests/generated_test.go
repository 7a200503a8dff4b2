package tests

import (
	"flag"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/grammar"
	"lsem/internal/app/generate"
	"lsem/internal/pipeline/driver"
	"lsem/internal/testkit"
)

var (
	programs  = flag.Uint64("programs", uint64(testkit.Share(100)), "how many programs to generate for each language")
	firstSeed = flag.Uint64("seed", 1, "the seed of the first generated program")
	compiled  = flag.Bool("compiled", false, "compare only the built-in simulator with --eval, which is quicker")
)

// SPIM takes a process for each program, and the simulator is held to it, so it gets a share.
const spimShare, tinyHeapShare = 10, 2

// routesFor gives the route that says what a seed's program should do, and those that are held to it.
func routesFor(seed uint64) (oracle route, routes []route) {
	routes = []route{simulatorRoute}
	if seed%tinyHeapShare == 1 {
		routes = append(routes, tinyHeapRoute)
	}
	if *compiled {
		return evalRoute, routes
	}
	if seed%spimShare == 0 {
		routes = append(routes, spimRoute)
	}
	return literalRoute, append(routes, evalRoute, termRoute, machineRoutes[seed%uint64(len(machineRoutes))])
}

func TestGeneratedProgramsAgree(t *testing.T) {
	extensions := map[string]string{driver.Lambda: ".lam"}
	for _, language := range grammar.Languages() {
		extensions[language.Name] = language.Extensions[0]
	}
	for language, extension := range extensions {
		if generator := generate.For(language); generator != nil {
			t.Run(language, func(t *testing.T) {
				t.Parallel()
				compareRoutes(t, generator, program{name: "random" + extension}, *programs)
			})
		}
	}
}

// These semantics leave environments, closures or the memory in the core.
func TestGeneratedProgramsAgreeUnderOtherEquations(t *testing.T) {
	for _, semantics := range []string{
		"dynamic-scope", "by-name", "static-addresses", "exceptions", "testdata/hidden-environment.sem", "testdata/old-memory.sem",
	} {
		t.Run(semantics, func(t *testing.T) {
			t.Parallel()
			compareRoutes(t, generate.For("src"), program{name: "random.src", semantics: semantics}, max(1, *programs/20))
		})
	}
}

// compareRoutes fills p with each generated program in turn.
func compareRoutes(t *testing.T, generator generate.Generator, p program, count uint64) {
	var ran, finished, cutShort int
	for seed := *firstSeed; seed < *firstSeed+count; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			g := generator(seed)
			p.text, p.input, p.args = g.Text, g.Input, g.Args
			defer func() {
				if t.Failed() {
					t.Logf("arguments %q, input %q, program:\n%s", p.args, p.input, p.text)
				}
			}()
			oracle, routes := routesFor(seed)
			want := oracle.run(p, t)
			if oracle.slow && want.status == driver.Limited { // too long for the reference machine, which vouches for its start
				start := want
				want = p.eval(t)
				oracle.agree(t, want, start)
				cutShort++
			}
			require.Contains(t, []driver.Status{driver.Done, driver.Failed}, want.status, want.error)
			if ran++; want.status == driver.Done {
				finished++
			}
			for _, r := range routes {
				if !r.agree(t, want, r.run(p, t)) {
					cutShort++
				}
			}
		})
	}
	t.Logf("%d programs: %d ran to their end, %d runs were cut short", ran, finished, cutShort)
	if ran >= 100 && p.semantics == "" { // programs that stop early would agree, and show little
		assert.Greater(t, finished, ran/2)
		assert.Less(t, cutShort, ran/4)
	}
}
