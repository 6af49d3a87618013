package daq

import (
	"time"

	"golang.org/x/sys/unix"
)

// Monotonic reads the clock with which the kernel stamps GPIO edges. It never steps.
func Monotonic() time.Duration {
	var now unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_MONOTONIC, &now) // fails only for an unknown clock
	return time.Duration(now.Nano())
}

// synchronised reports whether a time service has set the system clock.
func synchronised() bool {
	state, err := unix.Adjtimex(&unix.Timex{})
	return err == nil && state != unix.TIME_ERROR
}
