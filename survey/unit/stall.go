package unit

import (
	"context"
	"sync/atomic"
	"time"

	"tsuji/analysis"
	"tsuji/daq"
	"tsuji/survey/recording"
)

// stallLimit outlasts the queue to the disk, so that a recording is given up
// only when the samples in memory can no longer save it.
const stallLimit = 4 * time.Minute

// movement is how far a recording had come when it was last seen to move.
type movement struct {
	recorder *recording.Recorder
	source   *watchedSource
	elapsed  float64
	since    time.Time
}

// Stalled reports whether the running recording has stood still for minutes,
// judging by this call and earlier ones. An unplugged sensor is no stall: every
// rig goes on delivering blocks, with the missing samples marked.
func (u *Unit) Stalled(now time.Time) bool {
	r := u.Recorder()
	if r == nil {
		return false
	}
	elapsed := r.Elapsed()
	u.mu.Lock()
	defer u.mu.Unlock()
	m := &u.movement
	if m.recorder != r {
		return false // another has just begun
	}
	// A replay sits out the gaps in its files, however long they are.
	if m.since.IsZero() || elapsed != m.elapsed || m.source.Describe().CanWait && m.source.reading.Load() {
		m.elapsed = elapsed
		m.since = now
	}
	limit := stallLimit
	if m.source.closed.Load() { // it may all be analysed again, which is no slower than real time
		limit += time.Duration(elapsed * float64(time.Second))
	}
	return now.Sub(m.since) > limit
}

// A watchedSource shows what the stream of one recording is doing.
type watchedSource struct {
	daq.Source
	reading, closed atomic.Bool
}

func (w *watchedSource) Open(ctx context.Context, layout analysis.Layout) (daq.Stream, error) {
	stream, err := w.Source.Open(ctx, layout)
	if err != nil {
		return nil, err
	}
	return watchedStream{stream, w}, nil
}

type watchedStream struct {
	daq.Stream
	source *watchedSource
}

func (w watchedStream) Next(ctx context.Context) (daq.Block, error) {
	w.source.reading.Store(true)
	defer w.source.reading.Store(false)
	return w.Stream.Next(ctx)
}

func (w watchedStream) Close() error {
	defer w.source.closed.Store(true)
	return w.Stream.Close()
}
