package main

import (
	"os"
	"path/filepath"
	"strings"

	"lsem/internal/testkit"
)

// The numeral comes last: checking its text makes this process large, and a child's peak memory
// starts from its parent's.
func normalizeSection(b *bench) error {
	b.row("term", "CPU", "memory", "steps")
	lennart := filepath.Join(testkit.CorpusFolder(), "lambda", "lennart.lam")
	if _, err := os.Stat(lennart); err != nil {
		b.row("skipped: lennart.lam, since the public corpus is absent")
	} else if err := b.normalize(lennart, "λf t. t"); err != nil {
		return err
	}
	const n = 5_000_000
	return b.normalize(programPath("five-million.lam"), "λs z. "+strings.Repeat("s (", n-1)+"s z"+strings.Repeat(")", n-1))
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
