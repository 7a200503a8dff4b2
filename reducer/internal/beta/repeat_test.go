package beta

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/internal/run/host"
	"lsem/internal/testkit"
	"lsem/lterm"
)

const (
	y    = "(λg. (λs. g (s s)) (λs. g (s s)))"
	slow = "(= ((!f. λn. if = n 0 then 0 else f (- n 1)) 5000) 0)" // true, after more steps than a proof may take
)

func TestRepetitionsStopTheSearch(t *testing.T) {
	const loops, infinite = "reduces to itself", "the normal form is infinite, and starts so: "
	for text, want := range map[string]string{
		omega:                                 loops + ": (λx. x x) (λx. x x)",
		"λa. g a " + omega:                    loops,
		"w = λx. x x\nw w":                    loops,
		"(λx. x x x) (λx. x x x)":             loops + ", inside a larger term",
		"(!f. f) 1":                           loops,
		"not (!f. not f)":                     loops,
		"(!f. λx. if f x then 1 else 2) 0":    loops,
		y + " (λx. x)":                        loops,
		y + " (λf x. f (λy. x)) a":            loops + ", with other arguments",
		"(!f. λn. f (+ n 1)) 0":               loops + ", with other arguments",
		y:                                     infinite + "λg. g (g (g (",
		y + " h":                              infinite + "h (h (h (",
		y + " (λx y. x)":                      infinite + "λy y' y'2",
		y + " (λl. (1, l))":                   infinite + "(1, (1, ",
		"(λx y. y (x x y)) (λx y. y (x x y))": infinite + "λy. y (y (",
		"λf. (λx. f (λv. x x v)) (λx. f (λv. x x v))":       infinite + "λf. f (λv. f (",
		y + " (λf n. if = n 0 then 1 else * n (f (- n 1)))": infinite + "λn. if (= n 0) then 1 else",
	} {
		for name, normal := range normalizers {
			_, err := normal(read(t, text)[0], limited(host.Limits{Steps: 100_000}))
			assert.ErrorContains(t, err, want, "%s %s", name, text)
			assert.ErrorAs(t, err, new(*host.LimitError))
		}
	}
	for text, want := range map[string]string{
		omega: loops, "(λx. x x x) (λx. x x x)": loops, "(!f. λn. f (+ n 1)) 0": loops, y: infinite,
		y + " (λf n. if = n 0 then 1 else * n (f (- n 1)))": infinite,
	} {
		_, err := normalize(read(t, "if "+slow+" then "+text+" else 0")[0], limited(host.Limits{Steps: 2_000_000}))
		assert.ErrorContains(t, err, want, "late in a run: %s", text)
	}
}

// The search for a proof is made at every step, on terms whose runs are known to end.
func TestNoTermWithANormalFormIsStopped(t *testing.T) {
	terms := []lterm.Term{
		read(t, y+" (λf n. if = n 0 then 1 else * n (f (- n 1))) 2")[0],
		read(t, "λn. g (- (- n 1) 1) (g (g n)) ("+fact+" n)")[0],
		read(t, "(λx. g (x x) (x x)) (λx. x)")[0],
	}
	for seed := range uint64(testkit.Share(200)) {
		r := rand.New(rand.NewPCG(seed, 1))
		terms = append(terms, randomTerm(r, 2+r.IntN(30), 0))
	}
	ended := 0
	for _, term := range terms {
		plain := newMachine(term, limited(host.Limits{Steps: 60}))
		if _, err := plain.readBack(); err != nil {
			continue
		}
		ended++
		require.Nil(t, findRepetition(term, true, plain.host, 5000), lterm.Line(term, lterm.LineOptions{}))
		for steps := range plain.host.Steps {
			m := newMachine(term, limited(host.Limits{Steps: steps + 1}))
			if _, err := m.readBack(); err != nil {
				require.NoError(t, m.checkRepetition(false), lterm.Line(term, lterm.LineOptions{}))
			}
		}
	}
	assert.Greater(t, ended, len(terms)/2)
}
