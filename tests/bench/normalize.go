package main

import (
	"bufio"
	"errors"
	"fmt"
	"hash/fnv"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/lterm"
)

// normalizeSection builds programs/baseline.ml, and runs it as its header says.
func normalizeSection(b *bench) error {
	if !b.installed("ocamlopt") || !b.installed("sh") {
		return nil
	}
	baseline, err := b.buildBaseline()
	if err != nil {
		return err
	}
	b.row("term", "lsem", "OCaml", "ratio", "lsem's memory", "OCaml's")
	var ratios []ratio
	for _, name := range []string{"numeral.lam", "tree.lam", "factorial.lam", "parity.lam", "lists.lam"} {
		prefix, err := b.savePrefixForm(name)
		if err != nil {
			return err
		}
		ours := command{words: []string{b.lsem, programPath(name), "--normalize"}}
		theirs := command{words: []string{"sh", "-c", `ulimit -s unlimited; OCAMLRUNPARAM=s=100M exec "$0" "$1"`, baseline, prefix}}
		if err := sameOutline(ours, theirs); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		lsem, ocaml, err := compare(b.runs, ours, theirs)
		if err != nil {
			return err
		}
		ratios = append(ratios, ratioOf(lsem.cpu, ocaml.cpu))
		b.row(name, milliseconds(lsem.cpu), milliseconds(ocaml.cpu), ratios[len(ratios)-1].String(), megabytes(lsem.memory), megabytes(ocaml.memory))
	}
	b.row("geometric mean", "", "", geometricMean(ratios).String(), "", "")
	return nil
}

func (b *bench) buildBaseline() (string, error) {
	text, err := os.ReadFile(programPath("baseline.ml"))
	if err != nil {
		return "", err
	}
	path, err := b.save("baseline.ml", string(text))
	if err != nil {
		return "", err
	}
	built := filepath.Join(b.scratch, "baseline.exe")
	_, err = command{words: []string{"ocamlopt", "-O3", path, "-o", built}}.run()
	return built, err
}

// savePrefixForm writes a pure term as the baseline reads it. Each definition becomes a redex, so it is shared there too.
func (b *bench) savePrefixForm(name string) (string, error) {
	text, err := os.ReadFile(programPath(name))
	if err != nil {
		return "", err
	}
	p, err := lterm.Parse(&source.File{Name: name, Text: string(text)}, nil)
	if err != nil {
		return "", err
	}
	var prefix func(t lterm.Term, binders int) string
	prefix = func(t lterm.Term, binders int) string {
		switch t := t.(type) {
		case *lterm.Lam:
			return "L " + prefix(t.Body, binders+1)
		case *lterm.App:
			return "A " + prefix(t.Fun, binders) + prefix(t.Arg, binders)
		case *lterm.Def:
			return fmt.Sprint(binders-1-slices.Index(p.Declared, t), " ")
		}
		return fmt.Sprint(t.(lterm.Var).Index, " ")
	}
	whole := strings.Repeat("A L ", len(p.Declared)) + prefix(p.Terms[0], len(p.Declared))
	for i, def := range slices.Backward(p.Declared) {
		whole += prefix(def.Term, i)
	}
	return b.save(name+".prefix", whole)
}

// sameOutline compares two printed normal forms, without their names. It keeps neither, since a
// child's peak memory starts from its parent's.
func sameOutline(first, second command) error {
	var sums [2]uint64
	for i, c := range []command{first, second} {
		process := exec.Command(c.words[0], c.words[1:]...)
		out, err := process.StdoutPipe()
		if err != nil {
			return err
		}
		if err := process.Start(); err != nil {
			return err
		}
		if sums[i] = outline(bufio.NewReader(out)); process.Wait() != nil {
			return fmt.Errorf("%s: %s", strings.Join(c.words, " "), process.ProcessState)
		}
	}
	if sums[0] != sums[1] {
		return errors.New("the two normal forms differ")
	}
	return nil
}

// outline hashes the parentheses of a term whose binders all come first, and the place among those of each variable's.
func outline(text *bufio.Reader) uint64 {
	sum := fnv.New64a()
	var binders []string
	var name []rune
	for binding := false; ; {
		r, _, err := text.ReadRune()
		if err == nil && !strings.ContainsRune("λ\\. ()\n", r) {
			name = append(name, r)
			continue
		}
		if len(name) > 0 && binding {
			binders = append(binders, string(name))
		} else if len(name) > 0 {
			sum.Write([]byte{byte(slices.Index(binders, string(name)))})
		}
		switch name = name[:0]; {
		case err != nil:
			return sum.Sum64()
		case r == '(' || r == ')':
			sum.Write([]byte{byte(r)})
		case r != ' ':
			binding = r == 'λ' || r == '\\'
		}
	}
}
