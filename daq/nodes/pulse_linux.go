package nodes

import (
	"fmt"
	"time"

	"github.com/warthog618/go-gpiocdev"
	"golang.org/x/sys/unix"

	"tsuji/daq/internal/edge"
)

type gpioLine struct{ *gpiocdev.Line }

func openPulseLine(name string) (pulseLine, error) {
	// Watch explains a line that is missing, forbidden or taken.
	probe, err := edge.Watch(name, edge.Rising)
	if err != nil {
		return nil, err
	}
	_ = probe.Close() // a failure shows in the request below
	var line gpioLine
	chip, offset, err := gpiocdev.FindLine(name)
	if err == nil {
		line.Line, err = gpiocdev.RequestLine(chip, offset, gpiocdev.AsOutput(0), gpiocdev.WithConsumer("tsuji"))
	}
	if err != nil {
		return nil, fmt.Errorf("%s cannot be an output (%w): choose another line", name, err)
	}
	return line, nil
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
