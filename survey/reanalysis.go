package survey

import (
	"context"
	"errors"
	"slices"
)

// mostFailures is how many of a re-analysis's failures are named.
const mostFailures = 20

// A Reanalysis says how far a Unit has come with analysing all its surveys again.
type Reanalysis struct {
	// State is "running", "finished", "cancelled", or "failed" if the folder cannot be listed.
	State string `json:"state"`
	Done  int    `json:"done"`
	Total int    `json:"total"`
	// Failed counts the surveys that could not be analysed, and Failures has the
	// first few. Both are set when it ends.
	Failed   int        `json:"failed"`
	Failures []Revision `json:"failures"`
	Error    string     `json:"error,omitempty"`
}

// A batch is a re-analysis in the background. Its status is under the Unit's mu.
type batch struct {
	status Reanalysis
	cancel context.CancelFunc
	done   chan struct{}
}

// Reanalyse begins [ReanalyseAll] in the background, unless it is running
// already. A recording comes first: it refuses this, and ends it.
func (u *Unit) Reanalyse() error {
	u.starting.Lock()
	defer u.starting.Unlock()
	if u.Recorder() != nil {
		return ErrBusy
	}
	u.mu.Lock()
	defer u.mu.Unlock()
	if u.batch != nil && u.batch.status.State == "running" {
		return nil
	}
	ctx, cancel := context.WithCancel(context.Background())
	u.batch = &batch{Reanalysis{State: "running", Failures: []Revision{}}, cancel, make(chan struct{})}
	go u.reanalyse(ctx, u.batch)
	return nil
}

func (u *Unit) reanalyse(ctx context.Context, b *batch) {
	defer close(b.done)
	defer b.cancel()
	revisions, err := ReanalyseAll(ctx, u.dataDir, func(done, total int) {
		u.mu.Lock()
		defer u.mu.Unlock()
		b.status.Done, b.status.Total = done, total
	})
	failures := slices.DeleteFunc(revisions, func(r Revision) bool { return r.Error == "" })
	u.mu.Lock()
	defer u.mu.Unlock()
	u.revision++
	b.status.Failed, b.status.Failures = len(failures), append([]Revision{}, failures[:min(len(failures), mostFailures)]...)
	switch {
	case err == nil:
		b.status.State = "finished"
	case errors.Is(err, context.Canceled):
		b.status.State = "cancelled"
	default:
		b.status.State, b.status.Error = "failed", err.Error()
	}
}

// CancelReanalysis returns once the survey in hand is finished. The results so far stay.
func (u *Unit) CancelReanalysis() {
	u.mu.Lock()
	b := u.batch
	u.mu.Unlock()
	if b != nil {
		b.cancel()
		<-b.done
	}
}
