// Package testkit finds what tests need from outside the project, and runs assembly on SPIM and MARS.
package testkit

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Root is the project's folder: the nearest with a go.mod, from where the process started.
func Root() string { return root }

var root = func() string {
	folder, _ := os.Getwd()
	for ; folder != filepath.Dir(folder); folder = filepath.Dir(folder) {
		if _, err := os.Stat(filepath.Join(folder, "go.mod")); err == nil {
			break
		}
	}
	return folder
}()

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

// CorpusFolder is where the public test files lie, if they are there. They are no part of the project.
func CorpusFolder() string {
	return cmp.Or(os.Getenv("LSEM_CORPUS"), filepath.Join(Root(), "..", "shared", "corpus"))
}

// Corpus gives a path within CorpusFolder. Without that folder, the test is skipped.
func Corpus(t testing.TB, elements ...string) string {
	t.Helper()
	corpus := CorpusFolder()
	if _, err := os.Stat(corpus); err != nil {
		t.Skip("the public corpus is absent: see docs/testing.md")
	}
	return filepath.Join(corpus, filepath.Join(elements...))
}
