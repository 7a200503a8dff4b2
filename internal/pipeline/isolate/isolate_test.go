package isolate

import (
	"context"
	"fmt"
	"os"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

// TestMain plays the children that lsem should never be.
func TestMain(m *testing.M) {
	switch {
	case slices.Contains(os.Args, "hang"):
		time.Sleep(time.Hour)
	case slices.Contains(os.Args, "die"):
		fmt.Fprintln(os.Stderr, "out of memory\nand a long trace")
		os.Exit(2)
	}
	m.Run()
}

func TestAChildThatDiesIsAnError(t *testing.T) {
	_, err := Run(t.Context(), Command{Args: []string{"die"}, Timeout: time.Minute})
	assert.EqualError(t, err, "the run died (exit status 2: out of memory)")
}

func TestAChildThatIgnoresItsLimitIsKilled(t *testing.T) {
	_, err := Run(t.Context(), Command{Args: []string{"hang"}, Timeout: time.Millisecond})
	assert.ErrorContains(t, err, "time limit reached: 1ms")
}

func TestCancellingKillsTheChild(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	time.AfterFunc(50*time.Millisecond, cancel)
	_, err := Run(ctx, Command{Args: []string{"hang"}, Timeout: time.Hour})
	assert.ErrorIs(t, err, context.Canceled)
}
