package sem

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestShippedSemanticsLoad(t *testing.T) {
	require.Contains(t, Shipped(), "src")
	for _, name := range Shipped() {
		_, err := Load(name, nil)
		require.NoError(t, err, name)
	}
}
