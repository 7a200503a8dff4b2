package driver

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAFunctionAloneGetsAHint(t *testing.T) {
	hinted := func(text string, attended bool) bool {
		var out, errors strings.Builder
		result := Run(t.Context(), Request{Name: "t.lam", Source: strings.NewReader(text), Attended: attended}, Streams{Out: &out, Err: &errors})
		assert.Equal(t, Done, result.Status)
		assert.Contains(t, out.String(), "<fun>\n")
		return strings.Contains(errors.String(), "--normalize")
	}
	assert.True(t, hinted("λx. x\n(λx y. x) 1", true))
	assert.False(t, hinted("λx. x", false))
	assert.False(t, hinted("λx. x\n1", true))
}
