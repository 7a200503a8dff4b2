package reducer_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"strings"

	"lsem/backend"
	"lsem/grammar"
	"lsem/grammar/source"
	"lsem/reducer"
	"lsem/sem"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// A program goes from its text to its core, which is evaluated, and then compiled and simulated.
func Example() {
	const factorial = `Var n, r;
Begin
  n := (READ); r := 1;
  Loop If (= n 0) Break; Else Begin r := (* r n); n := (- n 1); End
  Print(r);
End`
	ctx := context.Background()
	semantics := must(sem.Load("src", nil))
	tree := must(semantics.ParseProgram(&source.File{Name: "factorial.src", Text: factorial}, grammar.Options{}))
	term := must(sem.Denote(semantics, tree.Root, sem.Options{}))
	core := must(reducer.Normalize(ctx, term))

	reading := func(input string) *reducer.Host {
		return reducer.NewHost(ctx, strings.NewReader(input), os.Stdout, reducer.Limits{Steps: 1000})
	}
	if err := reducer.Run(core, reading("20")); err != nil {
		log.Fatal(err)
	}

	assembly := must(backend.MIPS(ctx, core, backend.Options{}))
	if _, _, err := backend.Simulate(assembly.Text, reading("10"), os.Stderr); err != nil {
		log.Fatal(err)
	}

	if limit, ok := errors.AsType[*reducer.LimitError](reducer.Run(core, reading("-1"))); ok {
		fmt.Println(limit)
	}
	if failure, ok := errors.AsType[*reducer.Failure](reducer.Run(core, nil)); ok {
		fmt.Printf("line %d: %s\n", failure.Site.Pos.Line(), failure.Message)
	}
	// Output:
	// 2432902008176640000
	// 3628800
	// step limit reached: 1000 steps (--max-steps)
	// line 3: end of input
}
