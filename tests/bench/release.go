package main

import (
	"fmt"
	"os/exec"
	"path/filepath"

	"lsem/internal/testkit"
)

const firstRelease = "43e18f6"

// releaseSection builds the first release out of the repository's history.
func releaseSection(b *bench) error {
	checkout, released := filepath.Join(b.scratch, "release"), filepath.Join(b.scratch, "release.exe")
	clone := exec.Command("git", "clone", "--quiet", "--shared", "--no-checkout", testkit.Root(), checkout)
	if clone.Run() != nil || exec.Command("git", "-C", checkout, "checkout", "--quiet", firstRelease).Run() != nil {
		b.row("skipped: git cannot find commit " + firstRelease)
		return nil
	}
	if err := buildCommand(checkout, released); err != nil {
		return err
	}
	text, output := longProgram(20_000, 2_000)
	long, err := b.save("long.src", text)
	if err != nil {
		return err
	}
	b.row("program", "measure", "now", "then", "ratio")
	for _, program := range []struct {
		name string
		runs int
		command
	}{
		{"20,000 statements", b.runs, command{[]string{long, "--eval", "--no-memory"}, fmt.Sprint(longInput), output}},
		{"20 lines", 100 * b.runs, command{words: []string{programPath("startup.src")}, want: startupOutput}},
	} {
		by := func(executable string) command {
			return command{append([]string{executable}, program.words...), program.input, program.want}
		}
		now, then, err := compare(program.runs, by(b.lsem), by(released))
		if err != nil {
			return err
		}
		b.row(program.name, "CPU", milliseconds(now.cpu), milliseconds(then.cpu), ratioOf(now.cpu, then.cpu).String())
		b.row("", "elapsed", milliseconds(now.wall), milliseconds(then.wall), ratioOf(now.wall, then.wall).String())
		if then.memory > 0 {
			b.row("", "peak memory", megabytes(now.memory), megabytes(then.memory), ratioOf(now.memory, then.memory).String())
		}
	}
	return nil
}
