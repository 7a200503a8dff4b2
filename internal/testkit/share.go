package testkit

import (
	"runtime/debug"
	"slices"
)

// Share is how many of n random trials to make. The race detector makes each about ten times as
// slow, and needs only a few.
func Share(n int) int {
	if info, ok := debug.ReadBuildInfo(); ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		return max(1, n/10)
	}
	return n
}
