package host

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestOnlyTimeSpentComputingIsAnnounced(t *testing.T) {
	var said strings.Builder
	h := OrDefault(nil)
	h.Announce(&said)
	h.Steps, h.Depth = 1000, 7
	now := h.progress.polled.Add(time.Hour) // a wait for input
	h.progress.advance(h, now)
	assert.Empty(t, said.String())

	for range 5000 {
		now = now.Add(time.Millisecond)
		h.progress.advance(h, now)
	}
	assert.Equal(t, "lsem: still running after 3s: 1000 steps, at depth 7. Ctrl-C stops it; --timeout or --max-steps would bound it.\n", said.String())
}
