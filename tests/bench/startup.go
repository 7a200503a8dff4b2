package main

import (
	"os/exec"
	"strings"
)

func startupSection(b *bench) error {
	if !b.installed("python3") {
		return nil
	}
	// The python3 on the path may be a version manager's script, much slower than Python itself.
	python, err := exec.Command("python3", "-c", "import sys; print(sys.executable)").Output()
	if err != nil {
		return err
	}
	ours, theirs, err := compare(10*b.runs,
		command{words: []string{b.lsem, programPath("startup.src")}, want: "squares 385 gcd 21 factorial 3628800"},
		command{words: []string{strings.TrimSpace(string(python)), "-c", "pass"}})
	if err != nil {
		return err
	}
	b.row("time", "lsem", "Python", "ratio")
	b.row("CPU", milliseconds(ours.cpu), milliseconds(theirs.cpu), ratioOf(ours.cpu, theirs.cpu).String())
	b.row("elapsed", milliseconds(ours.wall), milliseconds(theirs.wall), ratioOf(ours.wall, theirs.wall).String())
	return nil
}
