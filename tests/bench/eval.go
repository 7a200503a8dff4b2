package main

import "errors"

const lua = "lua5.4"

func evalSection(b *bench) error {
	programs, err := readPrograms()
	if err != nil || !b.installed(lua) {
		return err
	}
	b.row("program", "lsem CPU", "Lua CPU", "ratio", "lsem peak memory")
	var ratios []ratio
	var errs []error
	for _, p := range programs {
		ours, theirs, err := compare(b.runs, b.command(p, p.large, "--eval"), p.inLua(p.large))
		if err != nil {
			errs = append(errs, err)
			continue
		}
		r := ratioOf(ours.cpu, theirs.cpu)
		ratios = append(ratios, r)
		b.row(p.name, milliseconds(ours.cpu), milliseconds(theirs.cpu), r.String(), megabytes(ours.memory))
	}
	if errs == nil {
		b.row("geometric mean", "", "", geometricMean(ratios).String())
	}
	return errors.Join(errs...)
}
