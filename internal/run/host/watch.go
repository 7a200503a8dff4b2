package host

import (
	"context"
	"fmt"
	"math/big"
	"time"
)

const (
	// leastOwnMemory is granted to lsem's own work under any limit, so that a limit that is meant
	// for a run does not refuse the program.
	leastOwnMemory = 256 << 20
	// MaxStack is what the command lets one goroutine's stack reach, and the most that Go allows.
	MaxStack = 2_000_000_000
	// A stack doubles as it grows. Work is stopped when it has just reached deepStack, and so has
	// used a quarter of the largest stack under MaxStack.
	deepStack = 512 << 20

	watchInterval = 5 * time.Millisecond
)

// Watch holds to h's limits on time and memory some work that does not poll, such as parsing.
// Its activity is named in messages: "parsing the program".
//
// At a limit Watch ends the work's context, and returns without waiting for it. The work must
// therefore change nothing that its caller will use, h included.
func Watch[T any](h *Host, activity string, work func(context.Context) (T, error)) (none T, _ error) {
	if h.ctx.Err() != nil {
		return none, context.Cause(h.ctx)
	}
	ctx, cancel := context.WithCancel(h.ctx)
	defer cancel()
	done := Aside(func() (T, error) { return work(ctx) })
	ticker := time.NewTicker(watchInterval)
	defer ticker.Stop()
	for {
		select {
		case outcome := <-done:
			return outcome()
		case <-ctx.Done():
			return none, context.Cause(ctx)
		case <-ticker.C:
			if err := h.oversee(activity); err != nil {
				return none, err
			}
		}
	}
}

func (h *Host) oversee(activity string) error {
	if err := h.Flush(); err != nil {
		return err
	}
	if measure(stacksMetric) > deepStack {
		return &LimitError{Message: fmt.Sprintf("depth limit reached while %s: %d MiB of stack", activity, deepStack>>20)}
	}
	if limit := max(h.Limits.Memory, leastOwnMemory); !h.fits(0, limit) {
		return outOfMemory(limit, " while "+activity)
	}
	return nil
}

// Aside starts work in a goroutine. When it ends, the channel gives a function that returns as
// work did, or panics as it did: a fault thus reaches the one place that reports it.
func Aside[T any](work func() (T, error)) <-chan func() (T, error) {
	done := make(chan func() (T, error), 1)
	go func() {
		defer func() {
			if cause := recover(); cause != nil {
				done <- func() (T, error) { panic(cause) }
			}
		}()
		result, err := work()
		done <- func() (T, error) { return result, err }
	}()
	return done
}

// PrintFrom prints the text that write makes, which may take long or be vast.
func (h *Host) PrintFrom(write func() string) error {
	text, err := Watch(h, "printing", func(context.Context) (string, error) { return write(), nil })
	if err != nil {
		return err
	}
	return h.Print(text)
}

// quickBits is the size of an integer whose digits take about a millisecond to find.
const quickBits = 1 << 16

// Digits gives n in decimal, which for the largest takes seconds.
func (h *Host) Digits(n *big.Int) (string, error) {
	if n.BitLen() <= quickBits {
		return n.String(), nil
	}
	return Watch(h, "printing", func(context.Context) (string, error) { return n.String(), nil })
}

// BriefDigits is Digits for a message, which is not worth waiting for.
func BriefDigits(n *big.Int) string {
	if n.BitLen() <= quickBits {
		return n.String()
	}
	return fmt.Sprintf("<integer of %d bits>", n.BitLen())
}
