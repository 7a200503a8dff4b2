package main

import (
	"errors"
	"fmt"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"lsem/internal/run/host"
)

// A rival is a program that lsem is measured against. It gives no command for what it cannot run.
type rival struct {
	name, tool  string
	interpreted bool // lsem runs with no native code
	command     func(b *bench, stem string) ([]string, error)
}

var rivals = []rival{
	{"LuaJIT", "luajit", false, func(_ *bench, stem string) ([]string, error) {
		if exists(stem + ".luajit.lua") { // it has no integer division
			stem += ".luajit"
		}
		return []string{"luajit", stem + ".lua"}, nil
	}},
	{"gcc -O2", "gcc", false, func(b *bench, stem string) ([]string, error) {
		if !exists(stem + ".c") {
			return nil, nil
		}
		binary := filepath.Join(b.scratch, filepath.Base(stem)+".exe")
		return []string{binary}, exec.Command("gcc", "-O2", "-o", binary, stem+".c").Run()
	}},
	{"Lua 5.4", "lua5.4", true, func(_ *bench, stem string) ([]string, error) { return []string{"lua5.4", stem + ".lua"}, nil }},
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func evalSection(b *bench) error { return b.againstRivals(readPrograms()) }

// furtherSection has programs that were written after the machine was tuned.
func furtherSection(b *bench) error { return b.againstRivals(readProgramsIn("further")) }

func (b *bench) againstRivals(programs []program, err error) error {
	for _, r := range rivals {
		if err == nil && b.installed(r.tool) {
			err = b.against(r, programs)
		}
	}
	return err
}

func (b *bench) against(r rival, programs []program) error {
	engine := "lsem"
	if r.interpreted {
		engine = "interpreter"
	}
	b.row("program", engine+" CPU", r.name+" CPU", "ratio", "lsem peak memory")
	var ratios []ratio
	for _, p := range programs {
		words, err := r.command(b, programPath(strings.TrimSuffix(p.name, filepath.Ext(p.name))))
		if err != nil {
			return fmt.Errorf("%s on %s: %w", r.name, p.name, err)
		} else if words == nil {
			continue
		}
		ours, theirs, err := compare(b.runs, b.command(p, p.large, "--eval").on(r.interpreted), command{words: words, input: p.large.input, want: p.large.output})
		if err != nil {
			return err
		}
		ratios = append(ratios, ratioOf(ours.cpu, theirs.cpu))
		b.row(filepath.Base(p.name), milliseconds(ours.cpu), milliseconds(theirs.cpu), ratios[len(ratios)-1].String(), megabytes(ours.memory))
	}
	b.row("geometric mean", "", "", geometricMean(ratios).String(), "")
	return nil
}

// on chooses lsem's engine.
func (c command) on(interpreter bool) command {
	if interpreter {
		c.words = append([]string{"env", host.InterpretVariable + "=1"}, c.words...)
	}
	return c
}

const (
	powerLoop = `Cst m := %s; Cst a := (READ);
FunRec power(x n) = (IF (= n 0) x (power (%% (* x a) m) (- n 1)));
Print((power 1 (READ)));`
	powerTurns = 20_000_000
)

// wideSection raises a number to a power, modulo a prime of 61 bits and one of 20.
func wideSection(b *bench) error {
	b.row("engine", "modulus", "61 bits CPU", "20 bits CPU", "ratio")
	var errs []error
	for _, c := range []struct{ engine, modulus string }{{"lsem", "constant"}, {"lsem", "read"}, {"interpreter", "constant"}, {"interpreter", "read"}} {
		var loops [2]command
		for i, m := range []*big.Int{big.NewInt(1<<61 - 1), big.NewInt(1_000_003)} {
			a := new(big.Int).Mod(big.NewInt(1_987_654_321_987_654_321), m)
			modulus, input := m.String(), fmt.Sprint(a, " ", powerTurns)
			if c.modulus == "read" {
				modulus, input = "(READ)", modulus+" "+input
			}
			path, err := b.save(fmt.Sprintf("power%d.src", i), fmt.Sprintf(powerLoop, modulus))
			if err != nil {
				return err
			}
			want := new(big.Int).Exp(a, big.NewInt(powerTurns), m)
			loops[i] = command{words: []string{b.lsem, path}, input: input, want: want.String()}.on(c.engine == "interpreter")
		}
		wide, small, err := compare(b.runs, loops[0], loops[1])
		if errs = append(errs, err); err == nil {
			b.row(c.engine, c.modulus, milliseconds(wide.cpu), milliseconds(small.cpu), ratioOf(wide.cpu, small.cpu).String())
		}
	}
	return errors.Join(errs...)
}
