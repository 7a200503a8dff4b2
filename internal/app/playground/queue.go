package playground

import (
	"context"
	"time"
)

// waitingPerRun is the length of the queue, for each run at once.
const waitingPerRun = 8

// A queue bounds the runs at once, and those that wait for their turn. Each holds a token in a channel.
type queue struct {
	running, waiting chan struct{}
	patience         time.Duration
}

func newQueue(runs int, patience time.Duration) *queue {
	return &queue{make(chan struct{}, runs), make(chan struct{}, waitingPerRun*runs), patience}
}

// enter waits for a turn, unless the queue is full, the wait too long, or ctx ends.
func (q *queue) enter(ctx context.Context) (leave func(), admitted bool) {
	select {
	case q.waiting <- struct{}{}:
		defer func() { <-q.waiting }()
	default:
		return nil, false
	}
	select {
	case q.running <- struct{}{}:
		return func() { <-q.running }, true
	case <-time.After(q.patience):
	case <-ctx.Done():
	}
	return nil, false
}

// close waits for the runs under way to leave, and lets no other start.
func (q *queue) close() {
	for range cap(q.running) {
		q.running <- struct{}{}
	}
}
