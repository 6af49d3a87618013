package unit

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"

	"tsuji/analysis"
	"tsuji/survey/format"
	"tsuji/survey/storage"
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
	Failed   int                `json:"failed"`
	Failures []storage.Revision `json:"failures"`
	Error    string             `json:"error,omitempty"`
	// Problem is the Error as data.
	Problem *analysis.Finding `json:"problem,omitempty"`
}

// A batch is a re-analysis in the background. Its status is under the Unit's mu.
type batch struct {
	status Reanalysis
	cancel context.CancelFunc
	done   chan struct{}
}

// Reanalyse begins [storage.ReanalyseAll] in the background, unless it is running
// already. A recording comes first: it refuses this, and ends it.
func (u *Unit) Reanalyse() error {
	u.starting.Lock()
	defer u.starting.Unlock()
	if u.Recorder() != nil {
		return storage.ErrBusy
	}
	u.mu.Lock()
	defer u.mu.Unlock()
	if u.batch != nil && u.batch.status.State == "running" {
		return nil
	}
	ctx, cancel := context.WithCancel(context.Background())
	u.batch = &batch{Reanalysis{State: "running", Failures: []storage.Revision{}}, cancel, make(chan struct{})}
	go func(b *batch) {
		revisions := u.reanalyse(ctx, b)
		u.renewProfiles(revisions)
	}(u.batch)
	return nil
}

func (u *Unit) reanalyse(ctx context.Context, b *batch) []storage.Revision {
	defer close(b.done)
	defer b.cancel()
	revisions, err := storage.ReanalyseAll(ctx, u.dataDir, func(done, total int) {
		u.mu.Lock()
		defer u.mu.Unlock()
		b.status.Done = done
		b.status.Total = total
	})
	failures := slices.DeleteFunc(slices.Clone(revisions), func(r storage.Revision) bool { return r.Error == "" })
	u.mu.Lock()
	defer u.mu.Unlock()
	u.revision++
	b.status.Failed = len(failures)
	b.status.Failures = append([]storage.Revision{}, failures[:min(len(failures), mostFailures)]...)
	switch {
	case err == nil:
		b.status.State = "finished"
	case errors.Is(err, context.Canceled):
		b.status.State = "cancelled"
	default:
		b.status.State = "failed"
		b.status.Error = err.Error()
		b.status.Problem = analysis.Explain(err)
	}
	return revisions
}

// renewProfiles announces the surveys whose profile was that of another program's
// result. Until it is computed again, their headline is that of the curve alone.
func (u *Unit) renewProfiles(revisions []storage.Revision) {
	for _, r := range revisions {
		if r.After == nil || r.Before != nil && r.Before.Program == r.After.Program {
			continue
		}
		if _, err := os.Stat(filepath.Join(u.dataDir, r.Folder, format.Profile)); err != nil {
			continue
		}
		if s, result, err := u.Open(r.Folder); err == nil && s.State != storage.Recording {
			u.changed(s.Dir, result)
		}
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
