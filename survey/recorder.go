package survey

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"sync"
	"time"

	"tsuji/daq"
)

const (
	// queueLength is in blocks. At ten a second, a disk may stall for over three minutes.
	queueLength = 2048
	// waitingQueueLength serves a source that can wait. It keeps the view close behind.
	waitingQueueLength = 16
	syncInterval       = 500 * time.Millisecond
)

// A Recorder records one survey. Three goroutines pass each block along:
//
//	acquire → store → watch
//
// Unless the source can wait, none waits for the next. Analysis comes after the
// disk, so the page never shows samples that the folder lacks.
type Recorder struct {
	folder  *folder
	source  daq.Description
	view    *view
	stop    context.CancelFunc
	done    chan struct{}
	result  *Result
	err     error
	initial Survey

	// Each of these is written by one goroutine, and read after all have ended.
	dropped int64 // samples that did not fit the queue to the disk
	stored  int64 // index after the last block that was handed to the disk
	behind  bool  // analysis missed a block
}

// Record begins a survey in the folder dir. It ends when the plan or the source
// does, when Stop is called, or when ctx is cancelled.
func Record(ctx context.Context, source daq.Source, dir string, plan Plan) (*Recorder, error) {
	return record(ctx, source, dir, plan, func(d disk) disk { return d })
}

// record lets a test put faults between the recorder and its file.
func record(ctx context.Context, source daq.Source, dir string, plan Plan, wrap func(disk) disk) (*Recorder, error) {
	d := source.Describe()
	setup, err := plan.setup(d)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrBadPlan, err)
	}
	a, err := newAnalyser(setup)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrBadPlan, err)
	}
	stream, err := source.Open(ctx, setup.Layout)
	if err != nil {
		return nil, err
	}
	setup.Start = stream.Start().UTC().Round(time.Microsecond) // as miniSEED stores it
	a.setup = setup
	f, err := create(dir, plan.Site, d, setup)
	if err != nil {
		return nil, errors.Join(err, stream.Close())
	}
	f.file = wrap(f.file)
	r := &Recorder{folder: f, source: d, view: newView(a, f.origin(setup)), done: make(chan struct{}), initial: *f.Survey}
	r.initial.Setups = []Setup{setup}
	ctx, r.stop = context.WithCancel(ctx)
	limit := int64(math.MaxInt64)
	if plan.Duration > 0 {
		limit = int64(math.Round(plan.Duration * d.Rate))
	}
	go r.run(ctx, stream, limit)
	return r, nil
}

// Stop ends the recording. It does not wait for the folder to be finished.
func (r *Recorder) Stop() { r.stop() }

// Done is closed when the folder is finished.
func (r *Recorder) Done() <-chan struct{} { return r.done }

// Wait returns the finished survey and its result. With an error, the survey
// holds what came before the fault, and the result may be nil.
func (r *Recorder) Wait() (*Survey, *Result, error) {
	<-r.done
	return r.folder.Survey, r.result, r.err
}

// Live returns the survey as it was begun, and the latest result.
func (r *Recorder) Live() (*Survey, *Result) { return &r.initial, r.view.latest() }

// Elapsed returns how many seconds have been recorded.
func (r *Recorder) Elapsed() float64 { return r.view.elapsed() }

// Traces returns the last few seconds of each channel.
func (r *Recorder) Traces() Traces { return r.view.traces() }

func (r *Recorder) run(ctx context.Context, stream daq.Stream, limit int64) {
	defer close(r.done)
	defer r.folder.release()
	defer r.stop()
	length := queueLength
	if r.source.CanWait {
		length = waitingQueueLength
	}
	toDisk, toView := make(chan daq.Block, length), make(chan daq.Block, length)
	var acquireErr, storeErr error
	var running sync.WaitGroup
	running.Go(func() {
		acquireErr = errors.Join(r.acquire(ctx, stream, limit, toDisk), stream.Close())
		close(toDisk)
	})
	running.Go(func() {
		storeErr = r.store(toDisk, toView)
		close(toView)
		r.stop()
		for range toDisk {
			continue // frees a source that is waiting, after a fault
		}
	})
	running.Go(func() { r.view.watch(toView) })
	running.Wait()
	r.err = r.finish(errors.Join(acquireErr, storeErr))
}

// offer passes a block on, and reports false if the queue is full and the source cannot wait.
func (r *Recorder) offer(queue chan<- daq.Block, block daq.Block) bool {
	if !r.source.CanWait && len(queue) == cap(queue) {
		return false
	}
	queue <- block
	return true
}

func (r *Recorder) acquire(ctx context.Context, stream daq.Stream, limit int64, toDisk chan<- daq.Block) error {
	for {
		block, err := stream.Next(ctx)
		if err != nil {
			if errors.Is(err, io.EOF) || ctx.Err() != nil {
				return nil
			}
			return fmt.Errorf("the source failed: %w", err)
		}
		if block.Index >= limit {
			return nil
		}
		n := min(block.End(), limit) - block.Index
		for c := range block.Samples {
			block.Samples[c] = block.Samples[c][:n]
		}
		if !r.offer(toDisk, block) {
			r.dropped += n
		}
		if block.End() == limit {
			return nil
		}
	}
}

func (r *Recorder) store(blocks <-chan daq.Block, toView chan<- daq.Block) (err error) {
	file := r.folder.file
	a := newArchive(file, r.folder.Setups[0], r.source.Fractional)
	ticker := time.NewTicker(syncInterval)
	defer ticker.Stop()
	for open, idle := true, false; open && err == nil; {
		var block daq.Block
		select {
		case block, open = <-blocks:
			if !open {
				err = a.flush()
			} else if err = a.add(block); err == nil {
				r.stored, idle = block.End(), false
				r.behind = r.behind || !r.offer(toView, block)
			}
		case <-ticker.C:
			if idle { // the source has stalled, with part of a second in hand
				err = a.flush()
			}
			err, idle = errors.Join(err, file.Sync()), true
		}
	}
	if err = errors.Join(err, file.Sync(), file.Close()); err != nil {
		return fmt.Errorf("the recording could not be written: %w", err)
	}
	return nil
}

// finish closes the survey, and returns the fault that ended it, if any.
func (r *Recorder) finish(fault error) error {
	s := r.folder.Survey
	setup := &s.Setups[0]
	s.State, setup.Duration = Complete, float64(r.stored)/setup.Rate
	if r.dropped > 0 {
		setup.Findings.Add("disk_too_slow", "The disk stalled, and %.1f s of samples were lost. Replace the card.", float64(r.dropped)/setup.Rate)
	}
	if fault != nil {
		s.State = Interrupted
		setup.Findings.Add("recording_failed", "The recording stopped because %v.", fault)
	}
	var err error
	if fault != nil || r.behind {
		r.result, err = s.Analyse()
	} else {
		r.result = r.view.analyser.result(s.origin(*setup))
	}
	if err == nil {
		err = s.saveResult(r.result)
	}
	return errors.Join(fault, err, s.save())
}
