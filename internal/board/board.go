// Package board is all that the SPI rigs ask of their computer. A Raspberry Pi
// provides it, and so do the chip models, so the drivers cannot tell them apart.
package board

import (
	"time"

	"periph.io/x/conn/v3/gpio"
	"periph.io/x/conn/v3/spi"
)

// A Board has SPI ports, GPIO lines and a clock. Its errors name the device and the remedy.
type Board interface {
	// SPI opens a port by its path, such as "/dev/spidev0.0".
	SPI(path string) (spi.PortCloser, error)
	// Output takes a line by its name, such as "GPIO22", and drives it high.
	Output(name string) (Output, error)
	// Falling watches a line for falling edges.
	Falling(name string) (Edges, error)
	// Now reads the monotonic clock that stamps the edges.
	Now() time.Duration
	// Sleep lets at least so much time pass.
	Sleep(time.Duration)
	// Simulated is true of models.
	Simulated() bool
	// CanWait is true if its time stands still while nobody reads.
	CanWait() bool
}

// Output and Edges name unnamed types, so that a model can return them without importing this package.

// An Output is the part of periph's gpio.PinOut that the drivers use.
type Output = interface {
	Out(gpio.Level) error
	Close() error
}

// Edges is the queue of a line's time stamps, which periph's own pins discard.
type Edges = interface {
	// Next returns the oldest stamp not yet taken, or false if none comes in
	// time. With a timeout of 0 it does not wait.
	Next(timeout time.Duration) (time.Duration, bool)
	Close() error
}
