package feed

import (
	"math"
	"sync/atomic"

	"tsuji/analysis"
	"tsuji/daq/internal/pi"
)

// A Gauge is a number that acquisition sets and any goroutine reads, without a lock between them.
type Gauge struct{ bits atomic.Uint64 }

// Set stores a value.
func (g *Gauge) Set(v float64) { g.bits.Store(math.Float64bits(v)) }

// Get returns the latest value, or 0.
func (g *Gauge) Get() float64 { return math.Float64frombits(g.bits.Load()) }

// A Trouble counts one kind of fault and keeps the latest. Any goroutine may report it.
type Trouble struct {
	count  atomic.Int64
	latest atomic.Pointer[error]
}

// Note counts a fault.
func (t *Trouble) Note(err error) {
	if latest := t.latest.Load(); latest == nil || *latest != err { //nolint:errorlint // the very same value need not be stored again
		kept := err
		t.latest.Store(&kept)
	}
	t.count.Add(1)
}

// Report adds the fault, if there was one, with a sentence that has a %d for the count.
func (t *Trouble) Report(findings *analysis.Findings, consequence string) {
	if n := t.count.Load(); n > 0 {
		f := pi.Finding(*t.latest.Load())
		findings.Add(f.Code, "%s "+consequence, f.Message, n)
	}
}
