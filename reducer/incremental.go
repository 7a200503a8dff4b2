package reducer

import "lsem/reducer/internal/incremental"

// An Evaluator evaluates terms one after another, and applies them to the values of earlier ones.
// A step is a call.
type Evaluator = incremental.Evaluator

// NewEvaluator gives an evaluator that has evaluated nothing.
func NewEvaluator() *Evaluator { return incremental.New() }
