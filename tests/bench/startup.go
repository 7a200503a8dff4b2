package main

import (
	"os/exec"
	"strings"

	"lsem/sem"
)

// startupOutput is what the program prints, in either language.
const startupOutput = "squares 385 gcd 21 factorial 3628800"

func startupSection(b *bench) error {
	source := command{words: []string{b.lsem, programPath("startup.src")}, want: startupOutput}
	saved, err := b.save("tiger.sem", sem.ShippedText("tiger"))
	if err != nil {
		return err
	}
	tiger := command{words: []string{b.lsem, programPath("startup.tig"), "--semantics", saved}, want: startupOutput}
	if err := b.compareStarts("a saved tiger.sem", tiger, ".src", source); err != nil || !b.installed("python3") {
		return err
	}
	// The python3 on the path may be a version manager's script, much slower than Python itself.
	python, err := exec.Command("python3", "-c", "import sys; print(sys.executable)").Output()
	if err != nil {
		return err
	}
	return b.compareStarts(".src", source, "Python", command{words: []string{strings.TrimSpace(string(python)), "-c", "pass"}})
}

func (b *bench) compareStarts(name string, first command, rival string, second command) error {
	ours, theirs, err := compare(10*b.runs, first, second)
	if err != nil {
		return err
	}
	b.row("time", name, rival, "ratio")
	b.row("CPU", milliseconds(ours.cpu), milliseconds(theirs.cpu), ratioOf(ours.cpu, theirs.cpu).String())
	b.row("elapsed", milliseconds(ours.wall), milliseconds(theirs.wall), ratioOf(ours.wall, theirs.wall).String())
	return nil
}
