//go:build !linux

package daq

import "time"

var began = time.Now()

// Monotonic reads a clock that never steps.
func Monotonic() time.Duration { return time.Since(began) }

// synchronised is true of a laptop, which has a clock battery.
func synchronised() bool { return true }
