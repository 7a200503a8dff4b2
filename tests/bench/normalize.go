package main

import (
	"os"
	"path/filepath"
	"strings"

	"lsem/internal/testkit"
)

func normalizeSection(b *bench) error {
	const n = 5_000_000
	numeral := "λs z. " + strings.Repeat("s (", n-1) + "s z" + strings.Repeat(")", n-1)
	b.row("term", "CPU", "memory", "steps")
	if err := b.normalize(programPath("five-million.lam"), numeral); err != nil {
		return err
	}
	lennart := filepath.Join(testkit.CorpusFolder(), "lambda", "lennart.lam")
	if _, err := os.Stat(lennart); err != nil {
		b.row("skipped: lennart.lam, since the public corpus is absent")
		return nil
	}
	return b.normalize(lennart, "λf t. t")
}

func (b *bench) normalize(path, want string) error {
	c, err := command{words: []string{b.lsem, path, "--normalize", "--stats"}, want: want}.run()
	if err != nil {
		return err
	}
	_, steps, _ := strings.Cut(c.stderr, "steps: ")
	steps, _, _ = strings.Cut(steps, "\n")
	b.row(filepath.Base(path), milliseconds(c.cpu), megabytes(c.memory), steps)
	return nil
}
