package tests

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"lsem/internal/testkit"
)

// The corpus says only that these programs are wrong. Each must be refused for the fault that it has.
func TestCorpusRefusalsNameTheirCause(t *testing.T) {
	for language, causes := range map[string]map[string]string{
		"while": {
			"fonctionDejaDeclare.wh":          "`false` is defined twice",
			"nombreExpressionSupNombreVar.wh": "1 on its left, and 2 on its right",
			"tropArgumentFonction.wh":         "`add` takes 2, and has 3",
			"tropArgumentHd.wh":               "`hd` takes 1, and has 2",
			"tropArgumentTl.wh":               "expected an expression, found `tl`",
		},
		"pascal": {
			"funcproc.p":   "`f` is a function",
			"funcproc2.p":  "`g` is a procedure",
			"funcproc3.p":  "`f` is a function",
			"procfunc.p":   "`f` is a procedure",
			"scope.p":      "`z` is not declared",
			"scope2.p":     "`z` is not declared",
			"scope3.p":     "`x` is not declared",
			"simpletype.p": "must be `array of integer`, but is `integer`",
			"typeif.p":     "must be `boolean`, but is `integer`",
			"typescope.p":  "must be `array of integer`, but is `integer`",
			"typescope2.p": "must be `array of integer`, but is `integer`",
			"typescope3.p": "must be `array of integer`, but is `integer`",
			"typescope4.p": "but is `array of array of integer`",
		},
	} {
		for name, cause := range causes {
			assert.Contains(t, load(t, testkit.Corpus(t, language, "refused", name)).eval(t).error, cause, name)
		}
	}
}
