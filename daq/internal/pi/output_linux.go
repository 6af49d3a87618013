package pi

import (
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
	line, err := edge.Output(name, 1)
	if err != nil {
		return nil, err
	}
	return output{line}, nil
}
