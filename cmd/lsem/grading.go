package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"slices"

	"github.com/spf13/pflag"

	"lsem/internal/app/compare"
	"lsem/internal/app/grade"
	"lsem/internal/pipeline/driver"
	"lsem/internal/pipeline/report"
	"lsem/internal/run/host"
	"lsem/sem"
)

// sharedFlags apply to --test and --compare alike.
var sharedFlags = []string{"output", "json", "memory", "no-memory", "max-steps", "max-memory", "timeout"}

func (c *command) checkTest(flags *pflag.FlagSet) error {
	switch {
	case len(c.operands) == 0:
		return errors.New("--test takes a folder of programs")
	case len(c.Actions) > 1 || c.Literal && len(c.Actions) == 1 && c.Actions[0] != "eval":
		return errors.New("--test runs the programs in one way at a time")
	}
	return onlyFlags(flags, "test", append([]string{"lang", "main", "semantics", "literal", "eval", "verify", "run-mips", "run-stack"}, sharedFlags...))
}

func (c *command) checkComparison(flags *pflag.FlagSet) error {
	if len(c.operands) != 2 {
		return errors.New("--compare takes two semantics, each a shipped one or a .sem file")
	}
	return onlyFlags(flags, "compare", append([]string{"seed", "programs", "literal"}, sharedFlags...))
}

// runComparison is --compare.
func (s *session) runComparison(ctx context.Context, c *command, out io.Writer) (err error) {
	var sides [2]compare.Side
	for i, name := range c.operands {
		sides[i].Name = name
		if sides[i].Semantics, err = s.load(ctx, c, name); err != nil {
			return err
		}
	}
	if c.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, c.Timeout, host.TooLong(c.Timeout))
		defer cancel()
	}
	debug.SetGCPercent(800) // the runs make much garbage, and keep little
	s.comparison, err = compare.Run(ctx, sides, compare.Options{
		Seed: c.seed, Programs: int(c.programs), Limits: c.Limits, Memory: c.Memory,
		Progress: func(tried, of int) { s.progress("%d of %d programs tried", tried, of) },
	})
	s.progress("")
	if s.comparison == nil {
		return err
	}
	if compare.Differs(s.comparison) {
		s.Status = driver.Failed
	}
	_, lost := io.WriteString(out, compare.Describe(s.comparison))
	return cmp.Or(err, lost)
}

// runTests is --test.
func (s *session) runTests(ctx context.Context, c *command, out io.Writer) error {
	var given driver.Declaration
	if c.Semantics != "" {
		semantics, err := s.load(ctx, c, c.Semantics)
		if err != nil {
			return err
		}
		given = driver.Declaration{Language: semantics.Language(), Extensions: semantics.Extensions()}
	}
	cases, err := grade.Find(c.operands, c.Language, given, slices.Contains(c.Actions, "verify"))
	if err != nil {
		return err
	}
	for _, input := range cases {
		if info, err := os.Stat(input.Path()); err == nil {
			if err := s.files.spare(info); err != nil {
				return err
			}
		}
	}
	options := grade.Options{Flags: c.runFlags(), Semantics: c.Semantics, Language: given.Language, Limits: c.Limits, Timeout: c.Timeout}

	done := 0
	s.progress("testing %d programs", len(cases))
	s.test, err = grade.Run(ctx, cases, options, func(graded report.Case) error {
		done++
		s.progress("")
		defer s.progress("%d of %d tested", done, len(cases))
		_, err := io.WriteString(out, grade.Describe(graded))
		return err
	})
	s.progress("")
	_, lost := io.WriteString(out, grade.Count(s.test))
	err = cmp.Or(err, lost)
	switch {
	case s.test.Failed > 0:
		s.Status = driver.Failed
	case s.test.Passed == 0 && err == nil:
		return errors.New("nothing was tested: no program has an expected result")
	}
	return err
}

// load reports what is wrong with a semantics once, and not for each program. It works within the limits of one.
func (s *session) load(ctx context.Context, c *command, name string) (*sem.Semantics, error) {
	h, cancel := grade.Options{Limits: c.Limits, Timeout: c.Timeout}.Host(ctx)
	defer cancel()
	semantics, err := host.Watch(h, "loading the equations", func(context.Context) (*sem.Semantics, error) {
		return driver.LoadSemantics(name, s.files.read)
	})
	if err != nil {
		return nil, err
	}
	warnings, err := driver.Warnings(h, semantics)
	s.tell(warnings)
	return semantics, err
}

// runFlags restates the flags that say how a program is run.
func (c *command) runFlags() (flags []string) {
	for _, action := range c.Actions {
		flags = append(flags, "--"+action)
	}
	if c.Literal {
		flags = append(flags, "--literal")
	}
	if c.Memory != nil {
		flags = append(flags, fmt.Sprint("--memory=", *c.Memory))
	}
	if c.Main != "" {
		flags = append(flags, "--main="+c.Main)
	}
	return flags
}

// progress replaces the last line of a terminal.
func (s *session) progress(format string, counts ...any) {
	if s.terminal {
		fmt.Fprintf(s.stderr, "\r\x1b[K"+format, counts...)
	}
}
