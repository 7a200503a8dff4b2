package repl

import (
	"errors"
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/internal/pipeline/driver"
	"lsem/internal/run/host"
	"lsem/internal/text/notation"
	"lsem/internal/text/written"
	"lsem/lterm"
	"lsem/prelude"
	"lsem/reducer"
)

// A calculus is a session of lambda terms. It keeps definitions, and prints normal forms.
type calculus struct {
	definitions []*lterm.Def // the visible ones, in order
	options     lterm.LineOptions
	warn        func(source.Diagnostics)
	infix       bool // the last entry that was a `notation` clause said so
}

func newCalculus(ascii bool, warn func(source.Diagnostics)) *calculus {
	return &calculus{options: lterm.LineOptions{ASCII: ascii}, warn: warn}
}

// inNotation gives an entry with the clause that is in force above it.
func (c *calculus) inNotation(entry *source.File) *source.File {
	if c.infix {
		return &source.File{Name: entry.Name, Text: "notation infix\n" + entry.Text}
	}
	return entry
}

func (c *calculus) entries() string {
	return "Type a definition, name = term, or a term to see its normal form.\n"
}

func (c *calculus) parse(text *source.File) (*lterm.Program, error) {
	return lterm.Parse(text, func(name string) *lterm.Def {
		if i := slices.IndexFunc(c.definitions, func(def *lterm.Def) bool { return def.Name == name }); i >= 0 {
			return c.definitions[i]
		}
		return prelude.Lookup(name)
	})
}

func (c *calculus) run(text *source.File, isFile bool, h *host.Host) error {
	if !isFile {
		if infix, _, found := written.ReadNotation(notation.Scan(source.Pos{File: text})); found {
			c.infix = infix
		}
		text = c.inNotation(text)
	}
	p, err := c.parse(text)
	if err != nil {
		return err
	}
	c.warn(driver.TermSlips(text, c.definitions))
	for _, def := range p.Declared {
		c.definitions = append(slices.DeleteFunc(c.definitions, func(old *lterm.Def) bool { return old.Name == def.Name }), def)
	}
	for _, t := range p.Terms {
		if t, err = reducer.NormalForm(t, h); err != nil {
			return err
		}
		if err := h.PrintFrom(func() string { return lterm.Line(t, c.options) + "\n" }); err != nil {
			return err
		}
	}
	return nil
}

// showTerm shows a name by its definition, and anything else as it was read.
func (c *calculus) showTerm(text *source.File, h *host.Host) error {
	p, err := c.parse(c.inNotation(text))
	if err != nil {
		return err
	}
	lines := c.list(p.Declared)
	for _, t := range p.Terms {
		if def, ok := t.(*lterm.Def); ok {
			t = def.Term
		}
		lines += lterm.Line(t, c.options) + "\n"
	}
	return h.Print(lines)
}

func (c *calculus) list(definitions []*lterm.Def) string {
	var text strings.Builder
	for _, def := range definitions {
		text.WriteString(lterm.Line(def, c.options) + " = " + lterm.Line(def.Term, c.options) + "\n")
	}
	return text.String()
}

func (c *calculus) environment(h *host.Host) error { return h.Print(c.list(c.definitions)) }

func (c *calculus) memory(*host.Host) error {
	return errors.New("the lambda calculus has no memory; :env shows the definitions")
}

func (c *calculus) reader() reader {
	return &lineReader{parse: func(text *source.File) error {
		_, err := c.parse(c.inNotation(text))
		return err
	}}
}
