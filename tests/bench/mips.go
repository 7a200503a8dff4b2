package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"lsem/internal/testkit"
)

// A twin is a program with a version in C, whose instructions programs/count-gcc has counted.
type twin struct {
	name string
	command
	gcc int64
}

// mipsSection has three sets: the general benchmarks, programs on data structures that the
// backend was tuned on, and others that were written afterwards.
func mipsSection(b *bench) error {
	programs, err := readPrograms()
	if err != nil {
		return err
	}
	var twins []twin
	for _, p := range programs {
		if p.gcc > 0 {
			twins = append(twins, twin{p.name, b.command(p, p.small, "--run-mips", "--stats"), p.gcc})
		}
	}
	errs := []error{b.countTwins("program", twins)}
	for _, set := range [...]struct{ title, file string }{{"tuned on", "tuned.tsv"}, {"written after", "later.tsv"}} {
		twins, err := b.readTwins(set.file)
		if err != nil {
			return err
		}
		errs = append(errs, b.countTwins(set.title, twins))
	}
	return errors.Join(errs...)
}

// readTwins reads a table of programs/structures, whose programs read one number and print one.
func (b *bench) readTwins(file string) (twins []twin, _ error) {
	table, err := os.ReadFile(programPath(filepath.Join("structures", file)))
	if err != nil {
		return nil, err
	}
	_, rows, _ := strings.Cut(string(table), "\n")
	for row := range strings.Lines(rows) {
		var t twin
		if _, err := fmt.Sscan(row, &t.name, &t.input, &t.want, &t.gcc); err != nil {
			return nil, fmt.Errorf("%s: %w", file, err)
		}
		t.words = []string{b.lsem, programPath(filepath.Join("structures", t.name)), "--run-mips", "--stats"}
		twins = append(twins, t)
	}
	return twins, nil
}

func (b *bench) countTwins(title string, twins []twin) error {
	b.row(title, "lsem", "gcc -O2", "ratio")
	var ratios []ratio
	var errs []error
	for _, t := range twins {
		r, err := b.countAgainst(t.name, t.command, t.gcc)
		if err != nil {
			errs = append(errs, err)
		}
		ratios = append(ratios, r)
	}
	if errs == nil {
		b.row("geometric mean", "", "", geometricMean(ratios).String())
	}
	return errors.Join(errs...)
}

// zyvaLeast leaves out the programs so short that their input and output would decide.
const zyvaLeast = 20_000

// zyvaSection compares with a hand-written course compiler, whose code has no run-time checks.
func zyvaSection(b *bench) error {
	folder := filepath.Join(testkit.CorpusFolder(), "pascal")
	table, err := os.ReadFile(filepath.Join(folder, "zyva.tsv"))
	if err != nil {
		b.row("skipped: the public corpus is absent")
		return nil
	}
	b.row("program", "lsem", "zyva", "ratio")
	var ratios []ratio
	for line := range strings.Lines(string(table)) {
		var name string
		var theirs int64
		if _, err := fmt.Sscan(line, &name, &theirs); err != nil || theirs < zyvaLeast {
			continue // the heading, or a short program
		}
		path := filepath.Join(folder, name)
		input, _ := os.ReadFile(strings.TrimSuffix(path, ".p") + ".in") // not every program reads
		output, err := os.ReadFile(strings.TrimSuffix(path, ".p") + ".out")
		if err != nil {
			return err
		}
		want := strings.Join(strings.Fields(string(output)), " ")
		r, err := b.countAgainst(name, command{[]string{b.lsem, path, "--run-mips", "--stats"}, string(input), want}, theirs)
		if err != nil {
			return err
		}
		ratios = append(ratios, r)
	}
	b.row("geometric mean", "", "", geometricMean(ratios).String())
	return nil
}

// countAgainst adds a row with the instructions that c executes, and another compiler's count.
func (b *bench) countAgainst(name string, c command, theirs int64) (ratio, error) {
	executed, err := instructions(c)
	if err != nil {
		return 0, err
	}
	r := ratioOf(executed, theirs)
	b.row(name, fmt.Sprint(executed), fmt.Sprint(theirs), r.String())
	return r, nil
}

func instructions(c command) (int64, error) {
	got, err := c.run()
	if err != nil {
		return 0, err
	}
	for line := range strings.Lines(got.stderr) {
		if count, ok := strings.CutPrefix(line, "instructions: "); ok {
			return strconv.ParseInt(strings.TrimSpace(count), 10, 64)
		}
	}
	return 0, fmt.Errorf("%s gave no count of instructions", strings.Join(c.words, " "))
}
