package partial

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"lsem/prelude"
)

func TestTheTextOfEachDefinitionOfThePreludeShowsItsOutline(t *testing.T) {
	for _, def := range prelude.All() {
		assert.Contains(t, preludeByOutline()[outlineOf(def.Term)], def.Name)
	}
}
