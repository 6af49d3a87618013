package edge

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"github.com/warthog618/go-gpiocdev"
	"github.com/warthog618/go-gpiocdev/uapi"

	"tsuji/internal/board"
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
		return nil, explainMissing(name)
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
		return nil, explainMissing(name)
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
		return nil, explainMissing(name)
	}
	line, err := gpiocdev.RequestLine(chip, offset, gpiocdev.AsOutput(level), gpiocdev.WithConsumer(consumer))
	if err != nil {
		return nil, explainRefusal(name, err)
	}
	return line, nil
}

func explainRefusal(name string, err error) error {
	if errors.Is(err, syscall.EBUSY) {
		return fmt.Errorf("%s is in use: stop the program or remove the overlay that holds it; gpioinfo names it", name)
	}
	return fmt.Errorf("%s cannot be used (%w): choose another line", name, err)
}

// explainMissing tells a line that is not there from one that may not be seen.
func explainMissing(name string) error {
	chips, _ := filepath.Glob("/dev/gpiochip*")
	if len(chips) == 0 {
		return fmt.Errorf("%s: there is no /dev/gpiochip device: run this on the Raspberry Pi", name)
	}
	for _, chip := range chips {
		f, err := os.OpenFile(chip, os.O_RDWR, 0)
		if errors.Is(err, fs.ErrPermission) {
			return fmt.Errorf("%s: there is no permission for %s: add this user to the group gpio", name, chip)
		} else if err == nil {
			_ = f.Close() // it was only a probe
		}
	}
	return fmt.Errorf("there is no GPIO line named %s: use a name that gpioinfo lists, such as GPIO17", name)
}
