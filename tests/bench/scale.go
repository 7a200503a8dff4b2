package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
)

func scaleSection(b *bench) error {
	var evals, compiles []command
	for _, statements := range []int{20_000, 2_000} {
		text, output := longProgram(statements, statements/10)
		path, err := b.save(fmt.Sprintf("long%d.src", statements), text)
		if err != nil {
			return err
		}
		evals = append(evals, command{[]string{b.lsem, path, "--eval", "--no-memory"}, fmt.Sprint(longInput), output})
		compiles = append(compiles, command{words: []string{b.lsem, path, "--mips"}})
	}
	b.row("action", "long CPU", "short CPU", "ratio", "long peak memory")
	var errs []error
	for _, pair := range [][]command{evals, compiles} {
		long, short, err := compare(b.runs, pair[0], pair[1])
		if errs = append(errs, err); err == nil {
			b.row(pair[0].words[2], milliseconds(long.cpu), milliseconds(short.cpu), ratioOf(long.cpu, short.cpu).String(), megabytes(long.memory))
		}
	}
	return errors.Join(errs...)
}

const longInput = 7

// longProgram gives a row of assignments, every fourth under an If, and what it prints.
// All its values come from its input, so that none can be computed beforehand.
func longProgram(statements, variables int) (text, output string) {
	const modulus = 10007
	var program strings.Builder
	program.WriteString("Cst start := (READ);\nBegin\n")
	values := make([]int, variables)
	for v := range values {
		fmt.Fprintf(&program, "Var v%d;\n", v)
	}
	for v := range values {
		fmt.Fprintf(&program, "v%d := (+ start %d);\n", v, v)
		values[v] = longInput + v
	}
	random := rand.New(rand.NewPCG(1, 1))
	for i := variables; i < statements-1; i++ {
		to, x, y := i%variables, (i-1)%variables, random.IntN(variables)
		guarded := i%4 == 0
		if guarded {
			fmt.Fprintf(&program, "If (< v%d v%d) ", x, y)
		}
		fmt.Fprintf(&program, "v%d := (%% (+ v%d v%d) %d);\n", to, x, y, modulus)
		if !guarded || values[x] < values[y] {
			values[to] = (values[x] + values[y]) % modulus
		}
	}
	last := (statements - 2) % variables
	fmt.Fprintf(&program, "Print(v%d);\nEnd\n", last)
	return program.String(), fmt.Sprint(values[last])
}
