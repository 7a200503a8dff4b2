package host

import (
	"io"
	"math/big"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestIntegersAreReadHoweverTheInputArrives(t *testing.T) {
	const input = "  12\r\n\n-9223372036854775809 +007\t1_0 0x1 - 5 +9223372036854775808 +-1 99999999999999999999x9"
	for _, in := range []io.Reader{strings.NewReader(input), iotest.OneByteReader(strings.NewReader(input))} {
		h := New(t.Context(), in, io.Discard, Limits{})
		for _, want := range []string{"12", "-9223372036854775809", "7", BadInput, BadInput, BadInput, "5", "9223372036854775808", BadInput, BadInput, EndOfInput} {
			var n big.Int
			if err := h.ReadInteger(&n); err != nil {
				assert.Equal(t, want, err.Error())
			} else {
				assert.Equal(t, want, n.String())
			}
		}
	}
}

func TestAWordOfInputIsBounded(t *testing.T) {
	longest := strings.Repeat("0", maxDigits)
	h := New(t.Context(), strings.NewReader(longest+" 0"+longest+" "), io.Discard, Limits{})
	require.NoError(t, h.ReadInteger(new(big.Int)))
	assert.EqualError(t, h.ReadInteger(new(big.Int)), BadInput)
}
