// Bench measures lsem against other programs in the same run, and prints the ratios.
//
//	go run ./tests/bench [--runs N] [SECTION…]
//
// With no section named, it runs them all. It fails if a program prints the wrong thing, and
// never because of a time. A section is one file, and one line in the list below.
package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"text/tabwriter"

	"github.com/spf13/pflag"

	"lsem/internal/testkit"
)

type section struct {
	name, title string
	measure     func(*bench) error
}

var sections = []section{
	{"eval", "--eval against LuaJIT and gcc, and its interpreter against Lua, on the large inputs", evalSection},
	{"further", "The same, on programs written after the tuning", furtherSection},
	{"wide", "A loop of products modulo a prime of 61 bits against one of 20", wideSection},
	{"literal", "--literal against --eval, on the small inputs", literalSection},
	{"mips", "MIPS instructions executed against gcc -O2's, on the small inputs", mipsSection},
	{"zyva", "MIPS instructions executed against those of zyva, a course compiler", zyvaSection},
	{"startup", "A 20-line program in a saved tiger.sem against .src, and .src against python3 -c pass", startupSection},
	{"parse", "Reading a declared language, by --check with start-up included", parseSection},
	{"scale", "20,000 statements over 2,000 variables against 2,000 over 200", scaleSection},
	{"release", "A long program and a short one, against the first release", releaseSection},
	{"normalize", "--normalize against lazy normalisation by evaluation in OCaml", normalizeSection},
	{"styles", "Semantics in the styles of the textbooks against Lua, less the start-up", stylesSection},
	{"site", "The static site: its size, and the time from opening it to the first result, and of a later one", siteSection},
}

// A bench is what the sections share.
type bench struct {
	lsem    string // the command, freshly built
	scratch string // a folder for generated programs
	runs    int
	table   *tabwriter.Writer
}

func main() {
	runs := pflag.Int("runs", 3, "run each command this many times, and keep the least CPU time")
	pflag.Parse()
	if err := measure(pflag.Args(), max(*runs, 1)); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func measure(names []string, runs int) error {
	chosen, err := choose(names)
	if err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "lsem-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	b := &bench{lsem: filepath.Join(scratch, "lsem.exe"), scratch: scratch, runs: runs}
	if err := buildCommand(testkit.Root(), b.lsem); err != nil {
		return err
	}
	var errs []error
	for _, s := range chosen {
		fmt.Printf("%s: %s\n", s.name, s.title)
		b.table = tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', tabwriter.AlignRight)
		errs = append(errs, s.measure(b), b.table.Flush())
		fmt.Println()
	}
	return errors.Join(errs...)
}

// buildCommand makes the command out of a checkout, as the Makefile does.
func buildCommand(checkout, executable string) error {
	command := exec.Command("go", "build", "-trimpath", "-o", executable, "./cmd/lsem")
	command.Dir, command.Stderr, command.Env = checkout, os.Stderr, append(os.Environ(), "CGO_ENABLED=0")
	if err := command.Run(); err != nil {
		return fmt.Errorf("building lsem: %w", err)
	}
	return nil
}

func choose(names []string) ([]section, error) {
	if len(names) == 0 {
		return sections, nil
	}
	var known []string
	for _, s := range sections {
		known = append(known, s.name)
	}
	var chosen []section
	for _, name := range names {
		i := slices.Index(known, name)
		if i < 0 {
			return nil, fmt.Errorf("no section is named %q: choose among %v", name, known)
		}
		chosen = append(chosen, sections[i])
	}
	return chosen, nil
}

// row adds a line to the section's table.
func (b *bench) row(cells ...string) {
	for _, cell := range cells {
		fmt.Fprint(b.table, cell, "\t")
	}
	fmt.Fprintln(b.table)
}
