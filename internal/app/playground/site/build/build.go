// Package build writes the playground as a static site. It needs the Go command, and lsem's source.
package build

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"lsem/internal/app/playground"
)

// unwinding is explained in engine/stack.go.
const unwinding = "=-d=maymorestack=main.unwindIfDeep"

// Site writes the site into a folder, with the languages and exercises of another, unless that is "".
// It leaves any other file of the folder as it is.
func Site(folder, course string) error {
	var site playground.Site
	if course != "" {
		if info, err := os.Stat(course); err != nil || !info.IsDir() {
			return fmt.Errorf("the course %s is not a folder", course)
		}
		site.Course = os.DirFS(course)
	}
	if err := compile(&site); err != nil {
		return err
	}
	files, err := site.Files()
	for name, content := range files {
		path := filepath.Join(folder, name)
		err = errors.Join(err, os.MkdirAll(filepath.Dir(path), fs.ModePerm), os.WriteFile(path, content, 0o666))
	}
	return err
}

func compile(site *playground.Site) error {
	scratch, err := os.MkdirTemp("", "lsem-site")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	engine := filepath.Join(scratch, "engine.wasm")
	if _, err := runGo("build", "-trimpath", "-ldflags=-s", "-o", engine, "-gcflags=lsem/..."+unwinding,
		"-gcflags=github.com/alecthomas/participle/..."+unwinding, "lsem/internal/app/playground/engine"); err != nil {
		return err
	}
	if site.Engine, err = os.ReadFile(engine); err != nil {
		return err
	}
	root, err := runGo("env", "GOROOT")
	if err == nil {
		site.Support, err = os.ReadFile(filepath.Join(root, "lib", "wasm", "wasm_exec.js"))
	}
	return err
}

func runGo(args ...string) (string, error) {
	command := exec.Command("go", args...)
	command.Env, command.Stderr = append(os.Environ(), "GOOS=js", "GOARCH=wasm"), os.Stderr
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w", args[0], err)
	}
	return strings.TrimSpace(string(output)), nil
}
