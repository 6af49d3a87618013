package survey

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"sync"
	"time"

	"tsuji/analysis"
	"tsuji/daq"
)

const (
	// queueLength is in blocks. At ten a second, a disk may stall for over three minutes.
	queueLength = 2048
	// waitingQueueLength serves a source that can wait. It keeps the view close behind.
	waitingQueueLength = 16
	// spareBlocks is how many used blocks are kept. Those of a longer backlog are left to the collector.
	spareBlocks    = 64
	reportInterval = 2 * time.Second
	syncInterval   = 500 * time.Millisecond
)

// A Recorder records one survey. Three goroutines pass each block along:
//
//	acquire → store → watch
//
// Unless the source can wait, none waits for the next. Analysis comes after the
// disk, so the page never shows samples that the folder lacks.
type Recorder struct {
	source      daq.Source
	description daq.Description
	plan        Plan
	earlier     []ArrayResult     // of the survey's other set-ups
	notes       analysis.Findings // known before the stream began
	initial     Survey
	openDisk    func(string, daq.Description) (disk, error)

	stream  daq.Stream
	file    disk
	view    *view
	spare   chan daq.Block // from watch back to acquire
	release func()
	stop    context.CancelFunc
	done    chan struct{}

	// Each of these is written by one goroutine, and read after all have ended.
	survey  *Survey
	dropped int64 // samples that did not fit the queue to the disk
	stored  int64 // index after the last block that was handed to the disk
	behind  bool  // analysis missed a block
	result  *Result
	err     error
}

// Stop ends the recording. It does not wait for the folder to be finished.
func (r *Recorder) Stop() { r.stop() }

// Done is closed when the folder is finished.
func (r *Recorder) Done() <-chan struct{} { return r.done }

// Wait returns the finished survey and its result. With an error, the survey
// holds what came before the fault, and the result may be nil.
func (r *Recorder) Wait() (*Survey, *Result, error) {
	<-r.done
	return r.survey, r.result, r.err
}

// Live returns the survey as it was begun, and the latest result.
func (r *Recorder) Live() (*Survey, *Result) { return &r.initial, r.view.latest() }

// Elapsed returns how many seconds have been recorded.
func (r *Recorder) Elapsed() float64 { return r.view.elapsed() }

// Traces returns the last few seconds of each channel, but nothing that is earlier
// than from, in seconds from the start of the recording.
func (r *Recorder) Traces(from float64) Traces { return r.view.traces(from) }

func (r *Recorder) run(ctx context.Context) {
	defer close(r.done)
	defer r.release()
	defer r.stop()
	length := queueLength
	if r.description.CanWait {
		length = waitingQueueLength
	}
	toDisk, toView := make(chan daq.Block, length), make(chan daq.Block, length)
	var acquireErr, storeErr error
	var running sync.WaitGroup
	running.Go(func() {
		acquireErr = errors.Join(r.acquire(ctx, toDisk), r.stream.Close())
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
	interval := refreshInterval
	if r.plan.AutoStop {
		interval = 0 // the decision is taken after every window, however fast they come
	}
	running.Go(func() { r.view.watch(toView, r.spare, interval) })
	running.Go(func() { r.keepReport(ctx) })
	running.Wait()
	r.err = r.finish(errors.Join(acquireErr, storeErr))
}

// offer passes a block on, and reports false if the queue is full and the source cannot wait.
func (r *Recorder) offer(queue chan<- daq.Block, block daq.Block) bool {
	if !r.description.CanWait && len(queue) == cap(queue) {
		return false
	}
	queue <- block
	return true
}

func (r *Recorder) acquire(ctx context.Context, toDisk chan<- daq.Block) error {
	for limit := r.plan.limit(r.description.Rate); ; {
		block, err := r.stream.Next(ctx)
		if err != nil {
			if errors.Is(err, io.EOF) || ctx.Err() != nil {
				return nil
			}
			return fmt.Errorf("the source failed: %w", err)
		}
		if block.Index >= limit {
			return nil
		}
		var used daq.Block
		if len(r.spare) > 0 { // this is the only receiver
			used = <-r.spare
		}
		block = block.CopyTo(used)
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
	file := r.file
	a := newArchive(file, *r.initial.last(), r.description.Fractional)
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
			if err, idle = errors.Join(err, file.Sync()), true; err == nil && file.Full() {
				err = errors.Join(errors.New("the disk is full"), a.flush())
			}
		}
	}
	if err = errors.Join(err, file.Sync(), file.Close()); err != nil {
		return fmt.Errorf("the recording could not be written: %w", err)
	}
	return nil
}

// keepReport saves the stream's findings as they arise, so that they outlive a crash.
func (r *Recorder) keepReport(ctx context.Context) {
	ticker := time.NewTicker(reportInterval)
	defer ticker.Stop()
	gist := func() string {
		setup := r.survey.last()
		return fmt.Sprint(len(setup.Findings), setup.Clock.Skew > goodSkew, r.survey.Site.Location == nil)
	}
	for saved := gist(); ; {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
			if r.takeReport(); gist() != saved && r.survey.save() == nil { // or it is tried again
				saved = gist()
			}
		}
	}
}

// finish closes the survey, and returns the fault that ended it, if any.
func (r *Recorder) finish(fault error) error {
	r.takeReport()
	s, setup := r.survey, r.survey.last()
	setup.Duration, setup.Bytes, setup.Interrupted = float64(r.stored)/setup.Rate, s.fileSize(setup.File), fault != nil
	if r.dropped > 0 {
		setup.Findings.Add("disk_too_slow", "The disk stalled, and %.1f s of samples were lost. Replace the card.", float64(r.dropped)/setup.Rate)
	}
	if fault != nil {
		setup.Findings.Add("recording_failed", "The recording stopped because %v.", fault)
	}
	s.State = Complete
	s.reckonState(false)
	var err error
	if fault != nil || r.behind {
		r.result, err = s.Analyse()
	} else {
		r.result = r.view.analyser.result(s.origin(*setup)).after(r.earlier)
		r.result.Headline.Inputs = s.inputs()
	}
	if err != nil {
		return errors.Join(fault, err, s.save())
	}
	if c := r.result.Calibration; c != nil && c.Usable {
		err = c.Save(filepath.Join(filepath.Dir(filepath.Clean(s.Dir)), calibrationFile))
	}
	return errors.Join(fault, err, s.saveResult(r.result), s.save())
}
