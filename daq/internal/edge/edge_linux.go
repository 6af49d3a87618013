package edge

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"github.com/warthog618/go-gpiocdev"
	"github.com/warthog618/go-gpiocdev/uapi"

	"tsuji/internal/board"
	"tsuji/internal/catalogue"
)

const (
	queueLength = 256
	consumer    = "tsuji" // the holder of a line, as gpioinfo shows it
)

type line struct {
	*gpiocdev.Line
	events chan Event
}

func (l line) Events() <-chan Event { return l.events }

// Watch requests a line by its name, such as "GPIO17". Errors name it and the remedy.
func Watch(name string, direction Direction) (Line, error) {
	chip, offset, err := gpiocdev.FindLine(name)
	if err != nil {
		return nil, explainMissing(name, gpioChips(), probe)
	}
	which := gpiocdev.WithFallingEdge
	if direction == Rising {
		which = gpiocdev.WithRisingEdge
	}
	l := line{events: make(chan Event, queueLength)}
	l.Line, err = gpiocdev.RequestLine(chip, offset, which, gpiocdev.WithConsumer(consumer), gpiocdev.WithEventBufferSize(queueLength),
		gpiocdev.WithEventHandler(func(e gpiocdev.LineEvent) {
			select {
			case l.events <- Event{Time: e.Timestamp, Sequence: e.LineSeqno}:
			default:
			}
		}))
	if err != nil {
		return nil, explainRefusal(name, err)
	}
	return l, nil
}

// Queue is like Watch, for falling edges that come too often to pass through a channel.
func Queue(name string) (board.Edges, error) {
	chip, offset, err := gpiocdev.FindLine(name)
	if err != nil {
		return nil, explainMissing(name, gpioChips(), probe)
	}
	f, err := os.OpenFile(filepath.Join("/dev", chip), os.O_RDWR, 0)
	if err != nil {
		return nil, explainRefusal(name, err)
	}
	defer func() { _ = f.Close() }() // the line has a descriptor of its own
	request := uapi.LineRequest{Lines: 1, EventBufferSize: queueLength}
	request.Offsets[0], request.Config.Flags = uint32(offset), uapi.LineFlagInput|uapi.LineFlagEdgeFalling
	copy(request.Consumer[:], consumer)
	if err := uapi.GetLine(f.Fd(), &request); err != nil {
		return nil, explainRefusal(name, err)
	}
	return board.NewQueue(int(request.Fd))
}

// Output requests a line and drives it to a level of 0 or 1.
func Output(name string, level int) (*gpiocdev.Line, error) {
	chip, offset, err := gpiocdev.FindLine(name)
	if err != nil {
		return nil, explainMissing(name, gpioChips(), probe)
	}
	line, err := gpiocdev.RequestLine(chip, offset, gpiocdev.AsOutput(level), gpiocdev.WithConsumer(consumer))
	if err != nil {
		return nil, explainRefusal(name, err)
	}
	return line, nil
}

func explainRefusal(name string, err error) error {
	if errors.Is(err, syscall.EBUSY) {
		return catalogue.Error(catalogue.LineInUse{Line: name})
	}
	return catalogue.Error(catalogue.LineRefused{Line: name, Cause: err})
}

func gpioChips() []string {
	chips, _ := filepath.Glob("/dev/gpiochip*") // which fails only for a malformed pattern
	return chips
}

func probe(path string) error {
	f, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	return f.Close()
}

// explainMissing tells a line that is not there from one that may not be seen.
func explainMissing(name string, chips []string, probe func(path string) error) error {
	if len(chips) == 0 {
		return catalogue.Error(catalogue.NoGPIOChip{Line: name})
	}
	for _, chip := range chips {
		if errors.Is(probe(chip), fs.ErrPermission) {
			return catalogue.Error(catalogue.LineForbidden{Line: name, Path: chip})
		}
	}
	return catalogue.Error(catalogue.UnknownLine{Line: name})
}
