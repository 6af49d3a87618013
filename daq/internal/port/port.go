// Package port opens serial ports, with errors that say what to do.
package port

import (
	"errors"
	"fmt"
	"io"
	"io/fs"

	"go.bug.st/serial"
)

// An Opener is Open, or a test's stand-in for it.
type Opener func(path string, baud int) (io.ReadWriteCloser, error)

// Open opens a port as 8N1. Read blocks until there are bytes, the device goes
// away, or another goroutine calls Close. Errors name the path and the remedy.
func Open(path string, baud int) (io.ReadWriteCloser, error) {
	p, err := serial.Open(path, &serial.Mode{BaudRate: baud})
	if err == nil {
		_ = p.ResetInputBuffer() // old bytes would be given the time of their reading; few, if this fails
		return p, nil
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil, Missing(path)
	}
	if refusal, ok := errors.AsType[*serial.PortError](err); ok {
		switch refusal.Code() {
		case serial.PortNotFound:
			return nil, Missing(path)
		case serial.PermissionDenied:
			return nil, fmt.Errorf("there is no permission for %s: add this user to the group dialout", path)
		case serial.PortBusy:
			return nil, fmt.Errorf("%s is in use: stop the program that holds it, such as gpsd, ModemManager or another tsuji", path)
		}
	}
	return nil, fmt.Errorf("%s does not open as a serial port at %d baud (%w): check the path and the rate", path, baud, err)
}

// Missing is the error for a path or pattern that leads to nothing.
func Missing(path string) error {
	return fmt.Errorf("there is no %s: plug the device in, or use a name that /dev/serial/by-id lists", path)
}
