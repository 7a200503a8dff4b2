package repl

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"lsem/internal/pipeline/driver"
)

func TestEachEntryIsAProgramInOtherLanguages(t *testing.T) {
	out, errors := converse(t, driver.Request{Language: "let"}, "let x = 1 in\nx + 2\n\nx\n4\n:env")
	assert.Equal(t, "3\n4\n", out)
	assert.Len(t, errors, 2)
	assert.Contains(t, errors[1], "each entry is a whole program")
}

func TestOtherDomainsAreRefusedWithTheReason(t *testing.T) {
	for equations, reason := range map[string]string{
		"D⟦Var x;⟧ σ μ = (eset x (inAddr here) σ, μ)": "`x := 1;` fails",
		"E⟦x⟧ σ μ = (mget (valOf (eget x σ)) μ, μ)":   "`Var x; x := 1; x` gives `(1",
	} {
		var out strings.Builder
		err := Run(t.Context(), Options{Request: under(equations), Streams: driver.Streams{In: strings.NewReader("1"), Out: &out, Err: &out}})
		assert.ErrorContains(t, err, "cannot keep a state under the domains of own.sem")
		assert.ErrorContains(t, err, reason)
	}
}
