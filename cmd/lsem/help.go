package main

import (
	"fmt"
	"strings"

	"lsem/internal/pipeline/driver"
)

const examples = `Examples:
  lsem prog.src                    run a program
  lsem prog.src --print-term       show its denotation, a lambda term
  lsem prog.src --mips -o prog.s   compile it for SPIM or MARS

Usage: lsem FILE [ARG...] [ACTION...] [OPTION...]     (FILE - is standard input)
`

const otherActions = `  --repl            an interactive session; loads FILE first
  --serve[=ADDR], --lsp   a playground on 127.0.0.1:8006; a server for editors
  --compare A B     find a program on which two semantics differ
  --test DIR        run each program under DIR against its expected output
`

const options = `Options:
  --semantics S     other equations: a shipped variant, or a .sem file
  -o FILE, --lang NAME     where the result goes; the language of FILE
  --literal         evaluate the term as printed, on the reference machine
  --memory, --no-memory, --main NAME   the final memory; the function to call
  --max-steps N, --timeout 2s, --max-memory 1G   stop a run that goes too far
  --seed N, --programs N   which programs --compare tries, and how many
  --stats, --json   sizes and times; one object in place of all other output
  --ascii, --latex  no Greek letters; a document of --equations or --derive
  --compact, --window-errors   --mips copies no code; errors go to the console

Exit status: 0 done, 1 run-time error, 2 wrong command or file, 3 program
refused, 4 limit reached. Also: --help, --version.
`

// help lists the actions and languages from the driver's tables, so that it names only what works.
func help() string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s%s\n\nActions:\n", examples, fold("Languages: "+driver.Languages()))
	for _, action := range driver.Actions() {
		fmt.Fprintf(&text, "  --%-15s %s\n", action.Name, action.Help)
	}
	return text.String() + otherActions + "\n" + options
}

// fold breaks a list after a comma wherever it would overflow a screen's width.
func fold(list string) string {
	const width = 80
	if len(list) <= width {
		return list
	}
	end := strings.LastIndex(list[:width], ",") + 1
	return list[:end] + "\n" + fold(" "+list[end:])
}
