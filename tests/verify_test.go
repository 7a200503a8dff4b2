package tests

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/internal/app/generate"
	"lsem/internal/pipeline/driver"
	"lsem/internal/run/host"
	"lsem/internal/testkit"
	"lsem/sem"
)

var (
	derivations = flag.Int("derivations", 1, "the programs of each language whose derivations are verified")
	derivedSize = flag.Int("derived-size", 1200, "the most bytes of a generated one")
)

// A subject is a program to derive.
type subject struct {
	name      string
	semantics *sem.Semantics
	generate.Program
}

func subjects(t *testing.T) (all []subject) {
	load := func(name string) *sem.Semantics {
		s, err := driver.LoadSemantics(name, os.ReadFile)
		require.NoError(t, err)
		return s
	}
	for _, name := range []string{"src", "pascal", "imp", "let", "while", "static-addresses", "by-name"} {
		s := load(name)
		for seed, found := uint64(len(all)), 0; found < *derivations; seed++ {
			if p := generate.For(s.Language())(seed); len(p.Text) <= *derivedSize {
				all, found = append(all, subject{fmt.Sprint(name, "/", seed), s, p}), found+1
			}
		}
	}
	for _, language := range driver.ShippedLanguages() {
		files, err := filepath.Glob(filepath.Join(testkit.Root(), "examples", "*", "*"+language.Extensions[0]))
		require.NoError(t, err)
		for _, file := range files[:min(len(files), *derivations)] {
			text, err := os.ReadFile(file)
			require.NoError(t, err)
			s := subject{language.Language + "/" + filepath.Base(file), load(language.Semantics), generate.Program{Text: string(text)}}
			if _, result := s.perform(t, s.Text, driver.Request{Actions: []string{"check"}}); result.Status == driver.Done { // some need an extension
				all = append(all, s)
			}
		}
	}
	return all
}

func (s subject) perform(t *testing.T, text string, r driver.Request) (string, driver.Result) {
	var out strings.Builder
	r.Name, r.Source, r.Language, r.Loaded = "t", strings.NewReader(text), s.semantics.Language(), s.semantics
	result := driver.Run(t.Context(), r, driver.Streams{In: strings.NewReader(s.Input), Out: &out})
	return out.String(), result
}

// A derivation is cut into its terms, each with the = and the reason before it and the where lines after.
type derivation []string

var termStart = regexp.MustCompile(`(?m)^=|^\n`)

func (s subject) derive(t *testing.T, text string, ascii bool) (d derivation) {
	out, result := s.perform(t, text, driver.Request{Actions: []string{"derive"}, Args: s.Args, ASCII: ascii})
	if result.Status != driver.Done {
		return nil
	}
	start := 0
	for _, at := range termStart.FindAllStringIndex(out, -1) {
		d, start = append(d, out[start:at[0]]), at[0]
	}
	return append(d, out[start:])
}

func (d derivation) isStep(i int) bool { return i < len(d) && d[i][0] == '=' }

// term is the i-th without its reason.
func (d derivation) term(i int) string {
	_, term, _ := strings.Cut(d[i], "\n")
	return term
}

// verify gives the status, the index of the term that is blamed, and the message.
func (s subject) verify(t *testing.T, d derivation) (driver.Status, int, string) {
	_, result := s.perform(t, strings.Join(d, ""), driver.Request{Actions: []string{"verify"}})
	if result.Status == driver.Done {
		return driver.Done, -1, ""
	}
	fault := result.Diagnostics[len(result.Diagnostics)-1]
	blamed := 0
	for offset := fault.Pos.Offset; blamed < len(d) && offset >= len(d[blamed]); blamed++ {
		offset -= len(d[blamed])
	}
	return result.Status, blamed, fmt.Sprintf("%s\n%.1200s", fault, strings.Join(d[max(blamed-1, 0):min(blamed+1, len(d))], ""))
}

func TestDerivationsVerify(t *testing.T) {
	for i, s := range subjects(t) {
		t.Run(s.name, func(t *testing.T) {
			d := s.derive(t, s.Text, i%3 == 2)
			require.NotEmpty(t, d)
			status, _, message := s.verify(t, d)
			require.Equal(t, driver.Done, status, message)

			r := rand.New(rand.NewPCG(uint64(i), 0))
			for _, keptInTen := range []int{5, 0} {
				var shorter derivation
				for i, term := range d {
					if !d.isStep(i) || !d.isStep(i+1) || r.IntN(10) < keptInTen {
						shorter = append(shorter, term)
					} else if _, where, names := strings.Cut(term, "\n      where "); names {
						shorter[len(shorter)-1] += "      where " + where
					}
				}
				status, _, message := s.verify(t, shorter)
				assert.Equal(t, driver.Done, status, "with steps left out: %s", message)
			}
		})
	}
}

var (
	digit    = regexp.MustCompile(`\b[0-9]\b`)
	operands = regexp.MustCompile(`\([-/%<] (\w+) (\w+)\)|\b(\w+) [-/%<] (\w+)\b`)
)

// slips lists the texts in which one digit is changed, or two operands are swapped.
func slips(text string) (all []string) {
	for _, at := range digit.FindAllStringIndex(text, -1) {
		all = append(all, text[:at[0]]+fmt.Sprint((text[at[0]]-'0')%9+1)+text[at[1]:])
	}
	for _, at := range operands.FindAllStringSubmatchIndex(text, -1) {
		at = slices.DeleteFunc(at[2:], func(offset int) bool { return offset < 0 })
		all = append(all, text[:at[0]]+text[at[2]:at[3]]+text[at[1]:at[2]]+text[at[0]:at[1]]+text[at[3]:])
	}
	return all
}

// A slip that changes what a program prints is made in one term of its derivation. If the term
// before shows the same place, the step between them is the one to blame. Only the last term is sure
// to have another meaning, since a function may ignore a part of its phrase.
func TestASlipIsCaughtAtItsStep(t *testing.T) {
	const slipsEach, termsEach = 1, 2
	statuses := map[driver.Status]int{}
	for i, s := range subjects(t) {
		t.Run(s.name, func(t *testing.T) {
			run := func(text string) (string, bool) {
				out, result := s.perform(t, text, driver.Request{Args: s.Args, Memory: new(false), Limits: host.Limits{Steps: 100_000}})
				return out, result.Status <= driver.Failed
			}
			r := rand.New(rand.NewPCG(uint64(i), 1))
			right, _ := run(s.Text)
			d, texts, made := s.derive(t, s.Text, false), slips(s.Text), 0
			for _, n := range r.Perm(len(texts))[:min(len(texts), 12)] {
				if wrong, ends := run(texts[n]); made == slipsEach || !ends || wrong == right {
					continue
				}
				e := s.derive(t, texts[n], false)
				if len(e) != len(d) {
					continue
				}
				var places []int
				for k := range d {
					if d.isStep(k) && d.term(k) != e.term(k) && (d[k-1] != e[k-1] || k == len(d)-1) && len(d[k]) == len(e[k]) {
						places = append(places, k)
					}
				}
				r.Shuffle(len(places), func(i, j int) { places[i], places[j] = places[j], places[i] })
				for _, k := range places[:min(len(places), termsEach)] {
					status, blamed, message := s.verify(t, slices.Concat(d[:k], e[k:k+1], d[k+1:]))
					if statuses[status]++; status != driver.Done || k == len(d)-1 {
						assert.Equal(t, k, blamed, "%s\nblamed, for the slip in\n%.600s", message, e[k])
					}
				}
				made++
			}
		})
	}
	t.Log("by status:", statuses)
	assert.Greater(t, statuses[driver.Failed], 4*(1+statuses[driver.Limited]+statuses[driver.Done]))
}
