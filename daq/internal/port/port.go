// Package port opens serial ports, with errors that say what to do.
package port

import (
	"errors"
	"io"
	"io/fs"

	"go.bug.st/serial"

	"tsuji/internal/catalogue"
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
			return nil, catalogue.Error(catalogue.PortForbidden{Path: path, Group: "dialout"})
		case serial.PortBusy:
			return nil, catalogue.Error(catalogue.PortInUse{Path: path})
		}
	}
	return nil, catalogue.Error(catalogue.PortRefused{Path: path, Baud: baud, Cause: err})
}

// Missing is the error for a path or pattern that leads to nothing.
func Missing(path string) error {
	return catalogue.Error(catalogue.PortMissing{Path: path})
}
