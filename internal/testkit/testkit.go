// Package testkit finds what tests need from outside the project, and runs assembly on SPIM and MARS.
package testkit

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
)

// Root is the project's folder.
func Root() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..")
}

// Need gives the path of an outside program. Without it, the test is skipped, or fails if CI is set.
func Need(t testing.TB, program string) string {
	t.Helper()
	path, err := exec.LookPath(program)
	if err != nil {
		missing(t, program+" is not installed")
	}
	return path
}

func missing(t testing.TB, notice string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatal(notice)
	}
	t.Skip(notice)
}

// CorpusFolder is where the public test files lie, if they are there: beside the project, and no part of it.
func CorpusFolder() string { return filepath.Join(Root(), "..", "shared", "corpus") }

// Corpus gives a path within CorpusFolder. Without that folder, the test is skipped.
func Corpus(t testing.TB, elements ...string) string {
	t.Helper()
	corpus := CorpusFolder()
	if _, err := os.Stat(corpus); err != nil {
		t.Skip("the public corpus is absent from ../shared/corpus")
	}
	return filepath.Join(corpus, filepath.Join(elements...))
}
