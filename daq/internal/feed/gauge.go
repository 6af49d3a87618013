package feed

import (
	"math"
	"sync/atomic"
)

// A Gauge is a number that acquisition sets and any goroutine reads, without a lock between them.
type Gauge struct{ bits atomic.Uint64 }

// Set stores a value.
func (g *Gauge) Set(v float64) { g.bits.Store(math.Float64bits(v)) }

// Get returns the latest value, or 0.
func (g *Gauge) Get() float64 { return math.Float64frombits(g.bits.Load()) }
