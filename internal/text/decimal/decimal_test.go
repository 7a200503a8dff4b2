package decimal

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestValuePrintsBack(t *testing.T) {
	long := strings.Repeat("9081726354", short)
	for _, text := range []string{"0", "-7", long[:short], long[:short+1], "-" + long[:5*short+3], "1" + strings.Repeat("0", 3*short) + "1"} {
		assert.True(t, Value(text).String() == text, "%d digits", len(text))
	}
	assert.Equal(t, "12", Value(strings.Repeat("0", 2*short)+"12").String())
}
