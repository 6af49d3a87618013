package nodes

import (
	"time"

	"github.com/warthog618/go-gpiocdev"
	"golang.org/x/sys/unix"

	"tsuji/daq/internal/edge"
)

type gpioLine struct{ *gpiocdev.Line }

func openPulseLine(name string) (pulseLine, error) {
	line, err := edge.Output(name, 0)
	if err != nil {
		return nil, err
	}
	return gpioLine{line}, nil
}

func (l gpioLine) Set(high bool) (before, after time.Duration, err error) {
	value := 0
	if high {
		value = 1
	}
	before = unsteered()
	err = l.SetValue(value)
	return before, unsteered(), err
}

// unsteered reads the bare crystal. A time service slews even the monotonic
// clock, which would stretch a recording.
func unsteered() time.Duration {
	var now unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_MONOTONIC_RAW, &now) // fails only for an unknown clock
	return time.Duration(now.Nano())
}
