package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

func mipsSection(b *bench) error {
	programs, err := readPrograms()
	if err != nil {
		return err
	}
	b.row("program", "lsem", "gcc -O2", "ratio")
	var ratios []ratio
	var errs []error
	for _, p := range programs {
		if p.gcc == 0 {
			continue
		}
		executed, err := instructions(b.command(p, p.small, "--run-mips", "--stats"))
		if err != nil {
			errs = append(errs, err)
			continue
		}
		r := ratioOf(executed, p.gcc)
		ratios = append(ratios, r)
		b.row(p.name, fmt.Sprint(executed), fmt.Sprint(p.gcc), r.String())
	}
	if errs == nil {
		b.row("geometric mean", "", "", geometricMean(ratios).String())
	}
	return errors.Join(errs...)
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
