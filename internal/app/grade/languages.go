package grade

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"lsem/internal/pipeline/driver"
)

// languages tells the language of each file in a folder.
type languages struct {
	given     driver.Declaration     // the semantics of the command line, if any
	verifying bool                   // every file that is no companion is a calculation
	folders   [][]driver.Declaration // of this folder and those around it, the nearest first
}

// within adds what the .sem files of a folder declare.
func (l languages) within(folder string) languages {
	l.folders = slices.Insert(slices.Clip(l.folders), 0, driver.Declarations(folder, os.ReadDir, readOrdinary))
	return l
}

func readOrdinary(path string) ([]byte, error) {
	text, err := Case{path: path}.beside(path[len(stem(path)):])
	if text == nil {
		return nil, cmp.Or(err, os.ErrNotExist)
	}
	return []byte(*text), nil
}

// identify gives the case of a file, which has no language unless it is a program.
func (l languages) identify(path string, refused bool) Case {
	c := Case{path: path, refused: refused}
	if strings.HasSuffix(path, normalFormsFile) {
		return c
	}
	if c.isCalculation = driver.IsCalculation(path) || l.verifying && !isCompanion(path); c.isCalculation {
		c.language = cmp.Or(l.given.Language, driver.LanguageOf(path), driver.DefaultLanguage)
		return c
	}
	if c.language = driver.LanguageOf(path); l.given.Tells(path) {
		c.language = l.given.Language
	}
	for _, declarations := range l.folders {
		tellers := slices.DeleteFunc(slices.Clone(declarations), func(d driver.Declaration) bool { return !d.Tells(path) })
		if c.language == "" && len(tellers) > 0 {
			c.language = cmp.Or(tellers[0].Language, tellers[0].Semantics)
			for _, d := range tellers {
				c.declaredBy = append(c.declaredBy, d.Semantics)
			}
		}
	}
	return c
}

// isCompanion reports whether a file is one of those that stand beside a case.
func isCompanion(path string) bool {
	return slices.Contains([]string{inputFile, argumentsFile, semanticsFile, outputFile, errorFile, ".md"}, filepath.Ext(path))
}
