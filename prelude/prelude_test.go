package prelude

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/grammar/source"
	"lsem/internal/text/notation"
	"lsem/lterm"
)

func TestDefinitionsAreClosed(t *testing.T) {
	assert.NoError(t, (&lterm.Program{Declared: All()}).Unbound())
}

func TestDefinitionsReadOneByOneAreThoseOfTheFiles(t *testing.T) {
	var text []byte
	for _, name := range readingOrder() {
		text = append(text, must(files.ReadFile(name))...)
	}
	whole, err := lterm.Parse(&source.File{Text: string(text)}, nil)
	require.NoError(t, err)
	require.Len(t, All(), len(whole.Declared))
	printed := func(def *lterm.Def) string {
		return lterm.Print(&lterm.Program{Terms: []lterm.Term{def}}, lterm.PrintOptions{})
	}
	for i, def := range All() {
		assert.Equal(t, printed(whole.Declared[i]), printed(def))
	}
}

func TestEachNameHasOneMeaning(t *testing.T) {
	for _, def := range All() {
		assert.Same(t, def, Lookup(def.Name), def.Name)
		assert.Same(t, def, Lookup(notation.Latin(def.Name)), def.Name)
		assert.Nil(t, lterm.Builtin(def.Name), "%s hides a primitive", def.Name)
	}
	assert.Equal(t, "σ0", Lookup("s0").Name)
	assert.Nil(t, Lookup("nothing"))
}

func TestDefinitionsHaveNoSites(t *testing.T) {
	for _, def := range All() {
		lterm.Walk(def.Term, func(term lterm.Term) bool {
			if app, ok := term.(*lterm.App); ok {
				assert.Nil(t, app.Site, def.Name)
			}
			return true
		})
	}
}
