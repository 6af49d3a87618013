package edge

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"github.com/warthog618/go-gpiocdev"
)

const queueLength = 256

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
	l.Line, err = gpiocdev.RequestLine(chip, offset, which, gpiocdev.WithConsumer("tsuji"), gpiocdev.WithEventBufferSize(queueLength),
		gpiocdev.WithEventHandler(func(e gpiocdev.LineEvent) {
			select {
			case l.events <- Event{Time: e.Timestamp, Sequence: e.LineSeqno}:
			default:
			}
		}))
	if errors.Is(err, syscall.EBUSY) {
		return nil, fmt.Errorf("%s is in use: stop the program or remove the overlay that holds it; gpioinfo names it", name)
	} else if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return l, nil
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
