// Package edge requests GPIO lines, and delivers their edges with the kernel's time stamps.
package edge

import "time"

// An Event is one edge.
type Event struct {
	// Time is a reading of daq.Monotonic, taken at the interrupt.
	Time time.Duration
	// Sequence counts the line's edges, so a jump shows events that were lost.
	Sequence uint32
}

// A Line is a watched input.
type Line interface {
	// Events yields the edges in order. When the reader falls far behind, newer ones are dropped.
	Events() <-chan Event
	Close() error
}

// A Direction is the edge to watch for.
type Direction bool

// The directions.
const (
	Rising  Direction = true
	Falling Direction = false
)
