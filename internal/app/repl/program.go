package repl

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"lsem/grammar"
	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/pipeline/inspect"
	"lsem/internal/run/host"
	"lsem/internal/run/value"
	"lsem/lterm"
	"lsem/prelude"
	"lsem/reducer"
	"lsem/sem"
)

// A program is a session of the source language. Each phrase is denoted on its own, and applied
// to the environment σ and the memory μ:
//
//	a declaration   σ becomes D⟦D⟧ σ μ
//	a statement     μ becomes P⟦S⟧ σ μ
//	an expression   E⟦E⟧ σ μ is printed
type program struct {
	semantics     *sem.Semantics
	evaluator     *reducer.Evaluator
	notation      inspect.Notation
	innerKeywords []innerKeyword

	σ0, σ, μ value.Value
	declared []string // they hide the grammar's own words
}

func newProgram(s *sem.Semantics, ascii bool) *program {
	return &program{
		semantics: s, evaluator: reducer.NewEvaluator(),
		notation: inspect.Notation{Width: 200, ASCII: ascii}, innerKeywords: innerKeywords(s.Forms()),
	}
}

func (p *program) entries() string {
	return "Type declarations, statements, or an expression to see its value. The last ; may be left out.\n" +
		"After an If, type its Else, or an empty line.\n"
}

// start evaluates σ0 and μ0, unless that is done. It waits for an entry, as a semantics may make them fail.
func (p *program) start(h *host.Host) (err error) {
	if p.μ != nil {
		return nil
	}
	if p.σ0, err = p.evaluator.Apply(h, nil, p.semantics.Lookup("σ0")); err != nil {
		return err
	}
	p.σ = p.σ0
	p.μ, err = p.evaluator.Apply(h, nil, p.semantics.Lookup("μ0"))
	return err
}

// parse gives the phrases of an entry.
func (p *program) parse(text *source.File) (phrases []*tree.Node, _ error) {
	entry, err := p.semantics.ParseProgram(text, grammar.Options{Entry: true, Declared: p.declared})
	if err != nil {
		return nil, err
	}
	for _, node := range entry.Root.Parts {
		if node.Form.Sort.Element != nil {
			phrases = append(phrases, node.Members()...)
		} else {
			phrases = append(phrases, node)
		}
	}
	return phrases, nil
}

func sortOf(node *tree.Node) string { return node.Form.Sort.Metavariables[0] }

// opened moves the declarations of a last block out in front of it, so that they last.
func opened(phrases []*tree.Node) []*tree.Node {
	last := len(phrases) - 1
	if last < 0 || sortOf(phrases[last]) != "P" {
		return phrases
	}
	whole := *phrases[last]
	nothing, block := whole.Parts[0], *whole.Parts[1]
	if block.Form.String() != "Begin Ds Ss End" {
		return phrases
	}
	declarations := block.Parts[0].Members()
	block.Parts, whole.Parts = []*tree.Node{nothing, block.Parts[1]}, []*tree.Node{nothing, &block}
	return slices.Concat(phrases[:last], declarations, []*tree.Node{&whole})
}

func (p *program) run(text *source.File, isFile bool, h *host.Host) error {
	phrases, err := p.parse(text)
	if err != nil {
		return err
	}
	if err := p.start(h); err != nil {
		return err
	}
	if isFile {
		phrases = opened(phrases)
	}
	for _, phrase := range phrases {
		if err := p.perform(phrase, h); err != nil {
			return err
		}
	}
	return nil
}

func (p *program) perform(phrase *tree.Node, h *host.Host) error {
	var site *lterm.Site
	t, err := host.Watch(h, "building the term", func(context.Context) (t lterm.Term, err error) {
		t, site, err = sem.DenotePhrase(p.semantics, phrase)
		return t, err
	})
	if err != nil {
		return err
	}
	result, err := p.evaluator.Apply(h, site, t, p.σ, p.μ)
	if err != nil {
		return err
	}
	switch sortOf(phrase) {
	case "E":
		return p.evaluator.Print(h, result)
	case "P":
		return keep(&p.μ, result, "a memory", site)
	}
	if err := keep(&p.σ, result, "an environment", site); err != nil {
		return err
	}
	for _, part := range phrase.Parts {
		if part.Form.Sort.Class == tree.Name {
			p.declared = append(p.declared, cmp.Or(part.Written, part).Text)
		}
	}
	return nil
}

// keep replaces σ or μ. Where that is a list, it refuses anything else, which a faulty equation
// may give, and which would spoil every later entry.
func keep(state *value.Value, result value.Value, noun string, site *lterm.Site) error {
	isList := func(v value.Value) bool { _, ok := v.(*value.Pair); return ok || v == lterm.Nil{} }
	swapped := inspect.IsMemory(*state) && inspect.IsEnvironment(result) || inspect.IsEnvironment(*state) && inspect.IsMemory(result)
	if swapped || isList(*state) && !isList(result) {
		return host.Fail(site, "expected "+noun+", found "+value.Brief(result))
	}
	*state = result
	return nil
}

func (p *program) showTerm(text *source.File, h *host.Host) error {
	phrases, err := p.parse(text)
	if err != nil {
		return err
	}
	var terms lterm.Program
	for _, phrase := range phrases {
		if sortOf(phrase) == "P" {
			phrase = phrase.Parts[1]
		}
		t, _, err := sem.DenotePhrase(p.semantics, phrase)
		if err != nil {
			return err
		}
		terms.Terms = append(terms.Terms, t)
	}
	return h.Print(lterm.Print(&terms, lterm.PrintOptions{ASCII: p.notation.ASCII, Predefined: prelude.Lookup}))
}

func (p *program) environment(h *host.Host) error {
	if err := p.start(h); err != nil {
		return err
	}
	if !inspect.IsEnvironment(p.σ) {
		return h.Print(p.notation.Datum(p.σ) + "\n")
	}
	var rows []string
	for _, b := range slices.Backward(slices.Collect(p.notation.Bindings(p.σ, p.σ0))) {
		if b.Kind == inspect.Variable {
			b.Value = fmt.Sprintf("#%d", b.Address)
		}
		rows = append(rows, strings.TrimSpace(asWritten(b.Name)+"\t"+string(b.Kind)+" "+b.Value))
	}
	return printTable(h, rows, "nothing is declared")
}

func (p *program) memory(h *host.Host) error {
	if err := p.start(h); err != nil {
		return err
	}
	if !inspect.IsMemory(p.μ) && p.μ != (lterm.Nil{}) {
		return h.Print(p.notation.Datum(p.μ) + "\n")
	}
	var rows []string
	for _, c := range inspect.Sorted(slices.Collect(p.notation.Cells(p.μ))) {
		rows = append(rows, fmt.Sprintf("#%d\t%s = %s", c.Address, asWritten(c.Name), c.Value))
	}
	return printTable(h, rows, "nothing is assigned")
}

// asWritten drops the prime that the grammar gives to a name that hides one of σ0.
func asWritten(name string) string { return strings.TrimSuffix(name, "′") }

func printTable(h *host.Host, rows []string, ifEmpty string) error {
	if rows == nil {
		return h.Print(ifEmpty + "\n")
	}
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, strings.Join(rows, "\n"))
	_ = table.Flush() // a Builder takes everything
	return h.Print(text.String())
}
