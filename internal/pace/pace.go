// Package pace makes a stream that could run at any speed keep time.
package pace

import (
	"context"
	"time"
)

// A Pacer holds a stream to a multiple of real time.
type Pacer struct {
	perSecond float64 // samples; 0 for no limit
	began     time.Time
}

// New starts the clock for a stream of the given rate. A speed of 0 is no limit.
func New(rate, speed float64) Pacer {
	return Pacer{perSecond: rate * speed, began: time.Now()}
}

// BlockLength returns a length that gives about ten blocks a second, and
// blocks of no more than a second.
func BlockLength(rate, speed float64) int {
	if speed == 0 {
		return max(1, int(rate))
	}
	return max(1, int(min(rate, rate*speed/10)))
}

// Wait returns when so many samples are due, or with the context's error.
func (p Pacer) Wait(ctx context.Context, samples int64) error {
	if p.perSecond == 0 {
		return ctx.Err()
	}
	select {
	case <-time.After(time.Until(p.began.Add(time.Duration(1e9 * float64(samples) / p.perSecond)))):
	case <-ctx.Done():
	}
	return ctx.Err()
}
