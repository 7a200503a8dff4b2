package host

import (
	"fmt"
	"strings"
)

// A Capture keeps output in memory, up to a limit. A write past it keeps what fits, and fails
// with a *LimitError, which stops the run that made it.
type Capture struct {
	Limit int // in bytes
	text  strings.Builder
}

func (c *Capture) Write(p []byte) (int, error) {
	n, _ := c.text.Write(p[:min(len(p), c.Limit-c.text.Len())])
	if n < len(p) {
		return n, TooMuchOutput(c.Limit)
	}
	return n, nil
}

// Full reports whether there is no room left.
func (c *Capture) Full() bool { return c.text.Len() == c.Limit }

// TooMuchOutput is the error of a run that prints more than limit bytes.
func TooMuchOutput(limit int) *LimitError {
	return &LimitError{Message: fmt.Sprintf("output limit reached: %.6g MiB", float64(limit)/(1<<20))}
}

// String is the output so far.
func (c *Capture) String() string { return c.text.String() }
