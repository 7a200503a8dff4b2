package tests

import (
	"flag"
	"io/fs"
	"math/rand/v2"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/internal/pipeline/driver"
	"lsem/internal/run/host"
	"lsem/sem"
)

const syntaxCases = "cases/syntax"

// Each folder holds a language and its programs. Under refused, NAME.line is the line to cite.
func TestDeclaredCases(t *testing.T) {
	for _, folder := range []string{"ambiguous", "guarded", "nielson"} {
		folder = filepath.Join(syntaxCases, folder)
		languages := driver.Declarations(folder, os.ReadDir, os.ReadFile)
		require.Len(t, languages, 1)
		found := 0
		require.NoError(t, filepath.WalkDir(folder, func(name string, _ fs.DirEntry, err error) error {
			if err != nil || !languages[0].Tells(name) {
				return err
			}
			found++
			t.Run(filepath.Base(name), func(t *testing.T) {
				t.Parallel()
				p := load(t, name)
				p.semantics = languages[0].Semantics
				runAs(t, p, name)
				if line := strings.TrimSpace(beside(t, name, ".line")); line != "" {
					assert.Regexp(t, "^"+p.name+":"+line+":", p.perform(t, "check").error)
				}
			})
			return nil
		}))
		require.NotZero(t, found)
	}
}

func TestLoadingCases(t *testing.T) {
	folder := filepath.Join(syntaxCases, "loading")
	rows := strings.Split(strings.TrimRight(beside(t, folder+"/expect.tsv", ".tsv"), "\n"), "\n")[1:]
	require.NotEmpty(t, rows)
	for _, row := range rows {
		fields := strings.Split(row, "\t")
		p := load(t, folder+"/seven.bad")
		p.semantics = filepath.Join(folder, fields[0])
		got := p.eval(t)
		assert.Equal(t, fields[1], strconv.Itoa(int(got.status)), row)
		if got.status == driver.Done {
			assert.Equal(t, fields[2]+"\n", got.output, row)
		} else {
			assert.Contains(t, got.error, fields[0]+":"+fields[2], row)
		}
	}
}

// A desk is a folder of files, by their paths.
type desk map[string]string

// run gives all that a request prints, and its status.
func (d desk) run(t *testing.T, request driver.Request, text string) (string, driver.Status) {
	files := fstest.MapFS{}
	for name, text := range d {
		files[name] = &fstest.MapFile{Data: []byte(text)}
	}
	request.Source = strings.NewReader(text)
	request.ReadFile = func(name string) ([]byte, error) { return files.ReadFile(path.Clean(filepath.ToSlash(name))) }
	request.ReadDir = func(name string) ([]fs.DirEntry, error) { return files.ReadDir(filepath.ToSlash(name)) }
	var printed strings.Builder
	result := driver.Run(t.Context(), request, driver.Streams{Out: &printed, Err: &printed})
	return printed.String(), result.Status
}

var updateTranscripts = flag.Bool("update-transcripts", false, "rewrite what the trials of testdata/languages print")

// A transcript is a series of files, each after a line "== NAME", and of trials. A trial is a line
// "> SEMANTICS: PROGRAM", and then each line that it prints, less those that quote a file. "# " starts a comment.
func TestLanguageTranscripts(t *testing.T) {
	paths, err := filepath.Glob("testdata/languages/*.txt")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, name := range paths {
		t.Run(filepath.Base(name), func(t *testing.T) {
			t.Parallel()
			text := beside(t, name, ".txt")
			replayed := replayTrials(t, text)
			if *updateTranscripts {
				require.NoError(t, os.WriteFile(name, []byte(replayed), 0o644))
				return
			}
			assert.Equal(t, text, replayed, "if the new output is right, run this test with -update-transcripts")
		})
	}
}

func replayTrials(t *testing.T, transcript string) string {
	var replayed strings.Builder
	files, file := desk{}, ""
	for line := range strings.Lines(transcript) {
		switch {
		case strings.HasPrefix(line, "== "):
			file = strings.TrimSpace(line[3:])
			files[file] = ""
		case strings.HasPrefix(line, "> "):
			file, line = "", line+files.trial(t, strings.TrimSpace(line[2:]))
		case strings.HasPrefix(line, "# "):
			file = ""
		case file != "":
			files[file] += line
		case line != "\n":
			continue
		}
		replayed.WriteString(line)
	}
	return replayed.String()
}

// trial runs a program, in which \n starts a line. If it ends well, the other routes must print the same,
// and so must the one file that --equations makes of its semantics.
func (d desk) trial(t *testing.T, line string) (shown string) {
	semantics, text, _ := strings.Cut(line, ": ")
	text = strings.ReplaceAll(text, `\n`, "\n")
	request := driver.Request{Name: "program", Semantics: semantics}
	printed, status := d.run(t, request, text)
	for line := range strings.Lines(printed) {
		if !strings.HasPrefix(line, "  ") {
			shown += strings.TrimSuffix(line, "\n") + "\n"
		}
	}
	if status != driver.Done {
		return shown + "status " + strconv.Itoa(int(status)) + "\n"
	}
	literal, compiled := request, request
	literal.Literal, compiled.Actions = true, []string{"run-mips"}
	for _, other := range []driver.Request{literal, compiled} {
		got, _ := d.run(t, other, text)
		assert.Equal(t, printed, got, line)
	}
	equations, _ := d.run(t, driver.Request{Semantics: semantics, Actions: []string{"equations"}}, "")
	request.Semantics = "printed.sem"
	got, _ := desk{request.Semantics: equations}.run(t, request, text)
	assert.Equal(t, printed, got, "under the printed equations of %s", line)
	return shown
}

func TestFindingTheFile(t *testing.T) {
	giving := func(header, value string) string { return header + "\nn ::= @integer\nmain⟦n⟧ = " + value }
	d := desk{
		"near.sem":        giving("language near", "1"),
		"far.sem":         giving("language far\nextension \".F\"", "2"),
		"mine.sem":        giving("language mine\nextension \".nw\"\nextension \".imp\"", "3"),
		"calculus.sem":    giving("language lambda\nextension \".calc\"\nextension \".lam\"", "4"),
		"variant.sem":     "extends near.sem\nmain⟦n⟧ = 5",
		"own.sem":         "extends near.sem\nextension \".own\"\nmain⟦n⟧ = 6",
		"broken.sem":      giving("language broken", "("),
		"class/near.sem":  giving("language near", "7"),
		"class/twin1.sem": giving("language twin", "8"),
		"class/twin2.sem": giving("language twin", "9"),
	}
	for _, c := range []struct {
		name, language, semantics string
		status                    driver.Status
		printed                   string
	}{
		{name: "a.near", printed: "1\n"},
		{name: "class/a.f", printed: "2\n"},
		{name: "class/a.NEAR", printed: "7\n"},
		{name: "a.calc", printed: "4\n"},
		{name: "a.lam", semantics: "calculus.sem", printed: "4\n"},
		{name: "a.lam", semantics: "near.sem", status: driver.Misused, printed: "a lambda term has no equations"},
		{name: "a.own", printed: "6\n"},
		{name: "<stdin>", language: "Far", printed: "2\n"},
		{name: "a.txt", semantics: "variant.sem", printed: "5\n"},
		{name: "a.nw", semantics: "mine.sem", printed: "3\n"},
		{name: "a.imp", semantics: "mine.sem", printed: "3\n"},
		{name: "a.src", language: "near", semantics: "near.sem", printed: "1\n"},
		{name: "a.nw", status: driver.Refused, printed: "expected a statement"},
		{name: "a.broken", status: driver.Refused, printed: "broken.sem:3:"},
		{name: "a.far", status: driver.Misused, printed: "does not tell its language"},
		{name: "a.near", language: "absent", status: driver.Misused, printed: "unknown language `absent`"},
		{name: "a.src", semantics: "near.sem", status: driver.Misused, printed: "near.sem is a semantics of near, but the program is in src"},
		{name: "class/a.twin", status: driver.Misused, printed: "choose one with --semantics"},
		{name: "a.src", semantics: "loops,absent.sem", status: driver.Misused, printed: "no file is named absent.sem\n"},
	} {
		printed, status := d.run(t, driver.Request{Name: c.name, Language: c.language, Semantics: c.semantics}, "0")
		assert.Equal(t, c.status, status, c)
		assert.Contains(t, printed, c.printed, c)
	}
}

func TestAnEditedCopyOfAShippedLanguageGetsAWarning(t *testing.T) {
	request, shipped := driver.Request{Name: "a.nw", Attended: true}, sem.ShippedText("nielson")
	printed, _ := desk{"copy.sem": shipped}.run(t, request, "print 1")
	assert.Equal(t, "1\n", printed)
	printed, _ = desk{"copy.sem": shipped + "one = 1"}.run(t, request, "print 1")
	assert.Contains(t, printed, "warning: this runs under the shipped nielson, and not under copy.sem")
}

func TestCheckHasNoInputAndIsHeldToTheLimits(t *testing.T) {
	d := desk{"l.sem": "language l\nn ::= @integer\nspin k = spin k\nmain⟦n⟧ = n\ncheck⟦0⟧ = spin 0\ncheck⟦n⟧ = read ()"}
	request := driver.Request{Name: "a.l", Limits: host.Limits{Steps: 1000}}
	printed, status := d.run(t, request, "0")
	assert.Equal(t, driver.Limited, status)
	assert.Contains(t, printed, "while checking the program")
	printed, status = d.run(t, request, "1")
	assert.Equal(t, driver.Refused, status)
	assert.Contains(t, printed, "end of input")
}

// A file with a line left out, doubled or short of a word is refused at a place, or else gives every program a term.
func TestDamagedLanguages(t *testing.T) {
	folder := filepath.Join(syntaxCases, "guarded")
	lines := strings.Split(beside(t, folder+"/gcl.sem", ".sem"), "\n")
	text := beside(t, folder+"/operators.gcl", ".gcl")
	random, refused := rand.New(rand.NewPCG(1, 2)), 0
	for range *damages {
		damaged := slices.Clone(lines)
		for range 1 + random.IntN(2) {
			at := random.IntN(len(damaged))
			words := strings.Split(damaged[at], " ")
			switch i, other := random.IntN(len(words)), strings.Split(lines[random.IntN(len(lines))], " "); random.IntN(4) {
			case 0:
				words = nil
			case 1:
				words = append(words, "\n"+damaged[at])
			case 2:
				words[i] = ""
			case 3:
				words[i] = other[random.IntN(len(other))]
			}
			damaged[at] = strings.Join(words, " ")
		}
		file := strings.Join(damaged, "\n")
		request := driver.Request{Name: "p", Semantics: "gcl.sem", Actions: []string{"print-term"}, Limits: host.Limits{Steps: 100_000}}
		printed, status := desk{"gcl.sem": file}.run(t, request, text)
		require.Contains(t, []driver.Status{driver.Done, driver.Refused, driver.Limited}, status, "%s\n%s", printed, file)
		require.NotRegexp(t, `(?m)^(lsem|p:\d+:\d+): error: no equation`, printed, file)
		if status == driver.Refused {
			require.Regexp(t, `(?m)^(gcl.sem|p):\d+:\d+: error`, printed, file)
			refused++
		}
	}
	assert.Greater(t, refused, *damages/4)
}

var damages = flag.Int("damages", 150, "the number of damaged languages to load")

// Each of these would double the term at every level, or repeat the rest of a row at every member.
func TestDeclaredTermsAreLinear(t *testing.T) {
	d := desk{"l.sem": `language l
notation infix
x  ::= @name
xs ::= x, …, x
E  ::= [xs] | twice E | both E @left E + E
⟦twice E⟧ = ⟦E + E⟧
F⟦[xs]⟧ = Rests⟦xs⟧
F⟦E1 + E2⟧ = (F⟦E1⟧, F⟦E2⟧)
F⟦both E⟧ = (F⟦E⟧, G⟦E⟧)
G⟦E⟧ = (F⟦E⟧, F⟦E⟧)
Rests⟦⟧ = []
Rests⟦x, xs⟧ = xs :: Rests⟦xs⟧
main⟦E⟧ = F⟦E⟧`}
	size := func(n int) int {
		text := strings.Repeat("twice both ", n) + "[" + strings.Repeat("a, ", n) + "a]"
		printed, status := d.run(t, driver.Request{Name: "a.l", Actions: []string{"print-term"}}, text)
		require.Equal(t, driver.Done, status, printed)
		return strings.Count(printed, "(") + strings.Count(printed, `"a"`)
	}
	assert.Less(t, size(400), 11*size(40))
}
