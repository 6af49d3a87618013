package upload

import (
	"context"
	"errors"
	"io"
	"time"
)

const (
	// chunk is the most that is read between two looks at the recorder.
	chunk = 256 << 10
	// trickle is the bytes a second that may be read during a recording: a few per cent of a slow card.
	trickle = 512 << 10
	// lookInterval spaces those looks, which may go through every survey's folder.
	lookInterval = 2 * time.Second
)

var errRecording = errors.New("a recording has begun")

// A pacer keeps a run out of a recording's way, and ends it with its context.
// It belongs to the run's goroutine.
type pacer struct {
	ctx  context.Context
	busy func() bool
	// yield ends the run during a recording, instead of slowing it.
	yield bool
	now   func() time.Time
	after func(time.Duration) <-chan time.Time

	holding   bool
	looked    time.Time
	recording bool
}

// pass waits until n bytes may go.
func (p *pacer) pass(n int) error {
	if !p.holding && p.now().Sub(p.looked) >= lookInterval {
		p.recording = p.busy()
		p.looked = p.now()
	}
	if p.recording && p.yield {
		return errRecording
	}
	if p.recording {
		select {
		case <-p.after(time.Duration(n) * time.Second / trickle):
		case <-p.ctx.Done():
		}
	}
	return p.ctx.Err()
}

// reader paces a file that has just been opened.
func (p *pacer) reader(r io.ReadCloser, err error) (io.ReadCloser, error) {
	if err != nil {
		return nil, err
	}
	return pacedReader{r, p}, nil
}

type pacedReader struct {
	io.ReadCloser
	pacer *pacer
}

func (r pacedReader) Read(p []byte) (int, error) {
	n, err := r.ReadCloser.Read(p[:min(len(p), chunk)])
	if stop := r.pacer.pass(n); stop != nil {
		return 0, stop
	}
	return n, err
}
