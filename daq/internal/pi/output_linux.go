package pi

import (
	"errors"
	"fmt"

	"github.com/warthog618/go-gpiocdev"
	"periph.io/x/conn/v3/gpio"

	"tsuji/daq/internal/edge"
	"tsuji/internal/board"
)

type output struct{ *gpiocdev.Line }

func (o output) Out(level gpio.Level) error {
	if level == gpio.High {
		return o.SetValue(1)
	}
	return o.SetValue(0)
}

func (hardware) Output(name string) (board.Output, error) {
	chip, offset, err := gpiocdev.FindLine(name)
	if err == nil {
		var line *gpiocdev.Line
		if line, err = gpiocdev.RequestLine(chip, offset, gpiocdev.AsOutput(1), gpiocdev.WithConsumer("tsuji")); err == nil {
			return output{line}, nil
		}
	}
	// A line that is missing, forbidden or busy cannot be watched either, and Watch says which.
	watched, reason := edge.Watch(name, edge.Falling)
	if reason != nil {
		return nil, reason
	}
	return nil, errors.Join(fmt.Errorf("%s cannot be an output: %w: choose another line", name, err), watched.Close())
}
