package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"lsem/grammar/source"
	"lsem/internal/pipeline/driver"
)

// A command is a command line, understood.
type command struct {
	driver.Request
	output                     string
	stats, json, help, version bool

	repl, test, compare bool
	lsp                 bool
	serve               string   // the address, or ""
	seed, programs      int64    // of --compare
	operands            []string // all that is not a flag
	warnings            source.Diagnostics
}

func parseCommand(arguments []string) (*command, error) {
	c := &command{seed: 1}
	flags := c.flags()
	if err := flags.Parse(hideNegatives(flags, arguments)); err != nil {
		if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok && invalid.GetFlag().NoOptDefVal == "" {
			return nil, fmt.Errorf("--%s takes %w, not %q", invalid.GetFlag().Name, invalid.Unwrap(), invalid.GetValue())
		}
		return nil, err
	}
	if c.help || c.version {
		return c, nil
	}
	for _, action := range driver.Actions() {
		if chosen, _ := flags.GetBool(action.Name); chosen {
			c.Actions = append(c.Actions, action.Name)
		}
	}
	for _, argument := range flags.Args() {
		c.operands = append(c.operands, strings.TrimPrefix(argument, hidden))
	}
	switch {
	case flags.Changed("serve"):
		return c, c.checkServer(flags)
	case c.lsp:
		return c, c.checkLanguageServer(flags)
	case c.repl && c.json:
		return nil, errors.New("--json waits for the end of a command, so it does not apply to --repl")
	case c.repl && (len(c.Actions) > 0 || c.Literal || c.test || c.stats || c.Memory != nil):
		return nil, errors.New("--repl takes no other action, and only the options for the language, the equations and the limits")
	case c.compare:
		return c, c.checkComparison(flags)
	case c.test:
		return c, c.checkTest(flags)
	case flags.Changed("seed") || flags.Changed("programs"):
		return nil, errors.New("--seed and --programs apply only to --compare")
	case len(c.operands) == 0 && !c.repl && c.NeedsProgram():
		return nil, errors.New("no program: name a file, or - for standard input")
	case len(c.operands) == 0:
		return c, nil
	}
	c.Name, c.Args = c.operands[0], c.operands[1:]
	if c.Name == "-" && c.Language == "" && c.Semantics == "" {
		c.Language = driver.DefaultLanguage
	}
	return c, nil
}

// flags are the command's flags, which fill c in. Their descriptions are in help.
func (c *command) flags() *pflag.FlagSet {
	flags := pflag.NewFlagSet("lsem", pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	for _, action := range driver.Actions() {
		flags.Bool(action.Name, false, "")
	}
	trace := flags.Lookup("trace")
	trace.Value = traceFlag{trace.Value, &c.Transitions}
	flags.BoolVarP(&c.help, "help", "h", false, "")
	flags.BoolVar(&c.version, "version", false, "")
	flags.StringVarP(&c.output, "output", "o", "", "")
	flags.StringVar(&c.Language, "lang", "", "")
	flags.StringVar(&c.Main, "main", "", "")
	flags.Func("semantics", "", func(name string) error {
		if c.Semantics != "" && c.Semantics != name {
			c.warnings = append(c.warnings, &source.Diagnostic{
				Warning: true, Message: "--semantics is given again, so " + c.Semantics + " is not used",
				Hint: "to combine the two, write --semantics " + c.Semantics + "," + name,
			})
		}
		c.Semantics = name
		return nil
	})
	flags.BoolVar(&c.Literal, "literal", false, "")
	flags.BoolVar(&c.ASCII, "ascii", false, "")
	flags.BoolVar(&c.LaTeX, "latex", false, "")
	flags.BoolVar(&c.Compact, "compact", false, "")
	flags.BoolVar(&c.WindowErrors, "window-errors", false, "")
	flags.BoolVar(&c.stats, "stats", false, "")
	flags.BoolVar(&c.json, "json", false, "")
	flags.BoolVar(&c.repl, "repl", false, "")
	flags.Func("test", "", func(folder string) error {
		if c.test = true; folder != hidden {
			c.operands = append(c.operands, folder)
		}
		return nil
	})
	flags.Lookup("test").NoOptDefVal = hidden
	flags.BoolVar(&c.lsp, "lsp", false, "")
	flags.BoolVar(&c.compare, "compare", false, "")
	flags.StringVar(&c.serve, "serve", "", "")
	flags.Lookup("serve").NoOptDefVal = defaultAddress
	flags.Func("seed", "", into(&c.seed, parseSeed))
	flags.Func("programs", "", into(&c.programs, parseCount))
	for name, shown := range map[string]bool{"memory": true, "no-memory": false} {
		flags.BoolFunc(name, "", func(text string) error {
			set, err := strconv.ParseBool(text)
			c.Memory = new(set == shown)
			return err
		})
	}
	flags.Func("max-steps", "", into(&c.Limits.Steps, parseCount))
	flags.Func("max-memory", "", into(&c.Limits.Memory, parseSize))
	flags.Func("timeout", "", into(&c.Timeout, parseDuration))
	return flags
}

// onlyFlags refuses the flags that an action would ignore.
func onlyFlags(flags *pflag.FlagSet, action string, heeded []string) (err error) {
	flags.Visit(func(f *pflag.Flag) {
		if f.Name != action && !slices.Contains(heeded, f.Name) {
			err = fmt.Errorf("--%s does not apply to --%s", f.Name, action)
		}
	})
	return err
}

// A traceFlag is an action's flag that also takes the value "steps".
type traceFlag struct {
	pflag.Value
	transitions *bool
}

func (f traceFlag) Set(text string) error {
	if *f.transitions = text == "steps"; *f.transitions {
		text = "true"
	}
	if f.Value.Set(text) != nil {
		return errors.New("it is written --trace or --trace=steps")
	}
	return nil
}

// hidden starts an argument that pflag must not take for a flag. No real argument holds this byte.
const hidden = "\x00"

// hideNegatives marks the negative numbers that are not the value of a flag.
func hideNegatives(flags *pflag.FlagSet, arguments []string) []string {
	arguments = slices.Clone(arguments)
	for i := 0; i < len(arguments); i++ {
		argument := arguments[i]
		name, long := strings.CutPrefix(argument, "--")
		if flag := flags.Lookup(name); argument == "-o" || long && flag != nil && flag.NoOptDefVal == "" {
			i++
		} else if len(argument) > 1 && argument[0] == '-' && '0' <= argument[1] && argument[1] <= '9' {
			arguments[i] = hidden + argument
		}
	}
	return arguments
}

// into makes a flag store what parse finds. The error of parse says what the flag takes.
func into[T int64 | time.Duration](place *T, parse func(string) (T, error)) func(string) error {
	return func(text string) (err error) {
		*place, err = parse(text)
		return err
	}
}

func parseCount(text string) (int64, error) {
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil || n <= 0 {
		return 0, errors.New("a positive number")
	}
	return n, nil
}

func parseSeed(text string) (int64, error) {
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		return 0, errors.New("an integer")
	}
	return n, nil
}

// parseDuration reads a bare number as seconds.
func parseDuration(text string) (time.Duration, error) {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	d, err := time.ParseDuration(text)
	if err != nil || d <= 0 {
		return 0, errors.New("a time such as 2s or 500ms")
	}
	return d, nil
}

// parseSize reads bytes, or multiples of 1024 of them: 64M, 64MB and 64MiB are the same.
func parseSize(text string) (int64, error) {
	parts := regexp.MustCompile(`^([0-9.]+) ?(?:([KMGT])I?)?B?$`).FindStringSubmatch(strings.ToUpper(text))
	if parts != nil {
		size, err := strconv.ParseFloat(parts[1], 64)
		size = math.Ldexp(size, 10*strings.Index(" KMGT", parts[2]))
		if err == nil && size >= 1 && size < 1<<62 {
			return int64(size), nil
		}
	}
	return 0, errors.New("a size such as 64M or 2G")
}
