// Package timing relates the nodes' clocks to one grid, through a pulse that all
// of them capture. Everything is in seconds, on one of three scales:
//
//   - node time is a node's timer divided by its nominal frequency;
//   - grid time is that of the pulses, and of the recording;
//   - host time is the monotonic clock. Serial delay blurs it by milliseconds,
//     so it serves only to tell one pulse from the next.
package timing

import (
	"math"
	"slices"
)

const (
	// labelTolerance is short of half a second, so that nodes whose host times
	// differ a little never take one pulse for two.
	labelTolerance = 0.4
	remembered     = 64
)

// A Timetable knows the grid time of each pulse. The zero value serves a pulse
// that comes exactly once a second.
type Timetable struct {
	// Generated is set if pulses are irregular, and announced by Sent.
	Generated bool

	sent     []float64
	offset   float64 // grid time less host time
	anchored bool
}

// Sent announces a generated pulse.
func (t *Timetable) Sent(host, grid float64) {
	t.sent = push(t.sent, grid, remembered)
	t.offset, t.anchored = grid-host, true
}

// Host converts a grid time.
func (t *Timetable) Host(grid float64) float64 { return grid - t.offset }

// nearest returns the pulse that a rough grid time stands for.
func (t *Timetable) nearest(grid float64) (float64, bool) {
	if !t.Generated {
		return math.Round(grid), math.Abs(grid-math.Round(grid)) < labelTolerance
	}
	for _, pulse := range t.sent {
		if math.Abs(grid-pulse) < labelTolerance {
			return pulse, true
		}
	}
	return 0, false
}

// between reports whether there was a pulse well between two grid times.
func (t *Timetable) between(from, to float64) bool {
	if !t.Generated {
		return to-from > Overdue
	}
	return slices.ContainsFunc(t.sent, func(pulse float64) bool { return pulse > from && pulse < to-labelTolerance })
}

// propose supposes that an edge was a pulse, unless one has been confirmed.
func (t *Timetable) propose(host float64) {
	if !t.anchored {
		t.offset = -host
	}
}

// confirm follows the host's drift against the pulse.
func (t *Timetable) confirm(host, grid float64) {
	if !t.Generated {
		t.offset, t.anchored = grid-host, true
	}
}

// push appends to a list that keeps its newest entries.
func push[T any](list []T, v T, limit int) []T {
	if len(list) == limit {
		list = list[:copy(list, list[1:])]
	}
	return append(list, v)
}
