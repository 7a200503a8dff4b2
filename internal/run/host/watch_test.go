package host

import (
	"context"
	"io"
	"runtime"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestWatchDoesNotWaitForWorkThatIgnoresTheClock(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	_, err := Watch(New(ctx, nil, io.Discard, Limits{}), "waiting", func(context.Context) (int, error) {
		cancel(TooLong(time.Second))
		<-t.Context().Done()
		return 0, nil
	})
	assert.EqualError(t, err, "time limit reached: 1s (--timeout)")
}

func TestWatchStopsWorkThatHoldsTooMuch(t *testing.T) {
	runtime.GC()
	_, err := Watch(New(t.Context(), nil, io.Discard, Limits{Memory: 1}), "hoarding", func(ctx context.Context) (int, error) {
		hoard := make([]byte, 2*leastOwnMemory)
		<-ctx.Done()
		runtime.KeepAlive(hoard)
		return 0, nil
	})
	assert.EqualError(t, err, "memory limit reached while hoarding: 256 MiB (--max-memory)")
}

func TestAPanicReachesTheWatcher(t *testing.T) {
	assert.PanicsWithValue(t, "fault", func() {
		_, _ = Watch(New(t.Context(), nil, io.Discard, Limits{}), "failing", func(context.Context) (int, error) { panic("fault") })
	})
}

func TestARunIsChargedOnlyForWhatItAdds(t *testing.T) {
	const limit = 2 << 20
	// Work that an earlier test gave up on may still hold memory, and would free it in the middle of this one.
	require.Eventually(t, func() bool { runtime.GC(); return Footprint() < 4*limit }, time.Minute, 10*time.Millisecond)
	h := New(t.Context(), nil, io.Discard, Limits{Memory: limit})
	program := make([]byte, 8*limit)
	h.Start()
	require.NoError(t, h.Reserve(0))
	data := make([]byte, 8*limit)
	assert.EqualError(t, h.Reserve(0), "memory limit reached: 2 MiB (--max-memory)")
	runtime.KeepAlive(program)
	runtime.KeepAlive(data)
}
