// Package pi is the real board, and the handling of ports and lines that the SPI rigs share.
package pi

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"time"

	"periph.io/x/conn/v3/spi"
	"periph.io/x/host/v3/sysfs"

	"tsuji/daq"
	"tsuji/daq/internal/edge"
	"tsuji/internal/board"
	"tsuji/internal/catalogue"
)

// longestSpin is the longest wait spent in a loop. The scheduler would stretch it tenfold.
const longestSpin = 50 * time.Microsecond

// Or returns b, or the computer that this program runs on if b is nil.
func Or(b board.Board) board.Board {
	if b == nil {
		return hardware{}
	}
	return b
}

type hardware struct{}

func (hardware) Now() time.Duration { return daq.Monotonic() }
func (hardware) Simulated() bool    { return false }
func (hardware) CanWait() bool      { return false }

func (hardware) Sleep(d time.Duration) {
	if d > longestSpin {
		time.Sleep(d)
		return
	}
	for end := daq.Monotonic() + d; daq.Monotonic() < end; {
		continue
	}
}

func (hardware) SPI(path string) (spi.PortCloser, error) {
	bus, chipSelect, ok := parsePort(path)
	if !ok {
		return nil, fmt.Errorf("%s is not an SPI device: use a path such as /dev/spidev0.0", path)
	}
	if err := probe(path); err != nil {
		return nil, err
	}
	port, err := sysfs.NewSPI(bus, chipSelect)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return port, nil
}

// probe finds why a device cannot be opened, which periph's errors no longer tell.
func probe(path string) error {
	f, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return explain(path, err)
	}
	return f.Close()
}

func explain(path string, err error) error {
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return catalogue.Error(catalogue.SPIOff{Path: path})
	case errors.Is(err, fs.ErrPermission):
		return catalogue.Error(catalogue.PortForbidden{Path: path, Group: "spi"})
	}
	return err
}

func (hardware) Falling(name string) (board.Edges, error) { return edge.Queue(name) }
