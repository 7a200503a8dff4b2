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
		return n, &LimitError{fmt.Sprintf("output limit reached: %.6g MiB", float64(c.Limit)/(1<<20))}
	}
	return n, nil
}

// String is the output so far.
func (c *Capture) String() string { return c.text.String() }
