package tests

import (
	"fmt"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/internal/testkit"
)

// layers lists the folders from the lowest layer up, as docs/architecture.md does.
var layers = [][]string{
	{"internal/text", "grammar/source", "examples"},
	{".", "grammar", "internal/syntax"},
	{"lterm", "prelude"},
	{"internal/run"},
	{"sem", "reducer", "backend"},
	{"internal/pipeline"},
	{"internal/app"},
	{"cmd"},
	{"internal/testkit", "tests"},
}

// apart lists what a folder may not import, although it is not higher.
var apart = map[string][]string{
	"sem":     {"reducer", "backend"},
	"reducer": {"sem", "backend", "grammar", "internal/syntax"},
	"backend": {"sem", "reducer", "grammar", "internal/syntax"},
}

// layerOf gives the layer of a package, and its folder there. The lowest match counts.
func layerOf(pkg string) (int, string) {
	for level, folders := range layers {
		for _, folder := range folders {
			if strings.HasPrefix(pkg+"/", folder+"/") {
				return level, folder
			}
		}
	}
	return -1, ""
}

// wrongImports lists the imports of the product's own code that break the layers.
func wrongImports(t *testing.T, project fs.FS) (wrong []string) {
	require.NoError(t, fs.WalkDir(project, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && (entry.Name() == "node_modules" || entry.Name() == "testdata") {
			return fs.SkipDir
		}
		if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		level, folder := layerOf(path.Dir(name))
		if level < 0 {
			wrong = append(wrong, name+" is in no layer")
			return nil
		}
		text, err := fs.ReadFile(project, name)
		require.NoError(t, err)
		file, err := parser.ParseFile(token.NewFileSet(), name, text, parser.ImportsOnly)
		require.NoError(t, err)
		for _, spec := range file.Imports {
			imported := strings.Trim(spec.Path.Value, `"`)
			pkg, ours := strings.CutPrefix(imported, "lsem/")
			theirs, theirFolder := layerOf(pkg)
			if ours && (theirs > level || slices.Contains(apart[folder], theirFolder)) || imported == "testing" && level < len(layers)-1 {
				wrong = append(wrong, fmt.Sprintf("%s imports %s", name, imported))
			}
		}
		return nil
	}))
	return wrong
}

func TestNoImportRunsUpTheLayers(t *testing.T) {
	assert.Empty(t, wrongImports(t, os.DirFS(testkit.Root())))
}

func TestPlantedImportsAreFound(t *testing.T) {
	importing := func(pkg string) *fstest.MapFile {
		return &fstest.MapFile{Data: fmt.Appendf(nil, "package p\nimport %q", pkg)}
	}
	assert.Equal(t, []string{
		"backend/a.go imports lsem/grammar/tree",
		"internal/run/core/a.go imports lsem/internal/pipeline/driver",
		"internal/stray/a.go is in no layer",
		"reducer/a.go imports testing",
	}, wrongImports(t, fstest.MapFS{
		"backend/a.go":           importing("lsem/grammar/tree"),
		"backend/b.go":           importing("lsem/grammar/source"),
		"internal/run/core/a.go": importing("lsem/internal/pipeline/driver"),
		"internal/stray/a.go":    importing("fmt"),
		"reducer/a.go":           importing("testing"),
	}))
}
