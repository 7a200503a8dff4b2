package domains

import "errors"

// A budget is the work that is left for a pass over a whole semantics. Each step takes about the same time.
type budget int

// maxWork bounds a pass, since a few definitions can have a domain of exponential size.
const maxWork budget = 1_000_000

var errTooLarge = errors.New("the semantics is too large to check")

func (b *budget) spend() { b.spendMany(1) }

func (b *budget) spendMany(steps int) {
	if *b -= budget(steps); *b < 0 {
		panic(errTooLarge)
	}
}

// giveUp is deferred by a check, which then says nothing if a budget runs out.
func giveUp() {
	if cause := recover(); cause != nil && cause != errTooLarge {
		panic(cause)
	}
}
