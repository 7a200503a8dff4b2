package main

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"strconv"

	"lsem/internal/testkit"
)

// A program is a line of programs/expected.tsv. Beside it lie its versions in Lua and C.
type program struct {
	name         string
	large, small trial
	gcc          int64 // instructions on the small input, as programs/count-gcc counts them; 0 without a C version
}

type trial struct{ input, output string }

func programPath(name string) string {
	return filepath.Join(testkit.Root(), "tests", "bench", "programs", name)
}

func readPrograms() ([]program, error) { return readProgramsIn("") }

func readProgramsIn(folder string) ([]program, error) {
	file, err := os.Open(programPath(filepath.Join(folder, "expected.tsv")))
	if err != nil {
		return nil, err
	}
	defer file.Close()
	table := csv.NewReader(file)
	table.Comma, table.FieldsPerRecord = '\t', 6
	lines, err := table.ReadAll()
	if err != nil {
		return nil, err
	}
	var programs []program
	for _, line := range lines[min(1, len(lines)):] {
		p := program{name: filepath.Join(folder, line[0]), large: trial{line[1], line[2]}, small: trial{line[3], line[4]}}
		if line[5] != "-" {
			if p.gcc, err = strconv.ParseInt(line[5], 10, 64); err != nil {
				return nil, err
			}
		}
		programs = append(programs, p)
	}
	return programs, nil
}

// command runs p on lsem. IMP and WHILE cannot read, and take their input as an argument.
func (b *bench) command(p program, t trial, flags ...string) command {
	words := []string{b.lsem, programPath(p.name)}
	if extension := filepath.Ext(p.name); extension == ".imp" || extension == ".wh" {
		words = append(words, t.input)
	}
	return command{append(words, flags...), t.input, t.output}
}
