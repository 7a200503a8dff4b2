package main

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestNegativeNumbersAreArguments(t *testing.T) {
	c, err := parseCommand([]string{"--stats", "f.imp", "-3", "-o", "-4", "5", "--main", "-6", "--eval", "-7", "--", "-x"})
	require.NoError(t, err)
	assert.Equal(t, []string{"-3", "5", "-7", "-x"}, c.Args)
	assert.Equal(t, "-4", c.output)
	assert.Equal(t, "-6", c.Main)
}

func TestSizes(t *testing.T) {
	for text, want := range map[string]int64{"4096": 4096, "2k": 2 << 10, "64M": 64 << 20, "64MB": 64 << 20, "1.5GiB": 3 << 29} {
		got, err := parseSize(text)
		assert.NoError(t, err, text)
		assert.Equal(t, want, got, text)
	}
	for _, text := range []string{"", "0", "-1M", "M", "1.2.3", "12X", "99999999999T"} {
		_, err := parseSize(text)
		assert.Error(t, err, text)
	}
}

func TestABareTimeIsInSeconds(t *testing.T) {
	got, err := parseDuration("1.5")
	require.NoError(t, err)
	assert.Equal(t, 1500*time.Millisecond, got)
}
