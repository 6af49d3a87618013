package feed

import (
	"sync/atomic"

	"tsuji/analysis"
	"tsuji/internal/catalogue"
)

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

// Report adds the latest fault, if there was one, under its own code and in a wording that gives the count.
func (t *Trouble) Report(findings *analysis.Findings, word func(cause error, count int64) catalogue.Wording) {
	if n := t.count.Load(); n > 0 {
		*findings = append(*findings, analysis.Finding(catalogue.OfFault(word(*t.latest.Load(), n))))
	}
}

// ReportLostFrames is Report for a fault that cost a frame each time.
func (t *Trouble) ReportLostFrames(findings *analysis.Findings) {
	t.Report(findings, func(cause error, count int64) catalogue.Wording {
		return catalogue.FramesLost{Cause: cause, Count: count}
	})
}

// ReportFailedRestarts is Report for the faults that kept converters from starting again.
func (t *Trouble) ReportFailedRestarts(findings *analysis.Findings) {
	t.Report(findings, func(cause error, count int64) catalogue.Wording {
		return catalogue.RestartsFailed{Cause: cause, Count: count}
	})
}
