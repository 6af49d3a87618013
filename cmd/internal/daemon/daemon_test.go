package daemon_test

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"tsuji/cmd/internal/daemon/trial"
	"tsuji/internal/chipmodel"
	"tsuji/internal/testkit"
)

// A stepped unit drops samples as a real one does, and its time passes only as far as the test lets it.
type stepped struct {
	*trial.Unit
	*testing.T
	browser *trial.Browser
	allowed chan struct{}
	seconds int
}

func startStepped(t *testing.T, chipRate int) *stepped {
	s, model := &stepped{T: t, allowed: make(chan struct{})}, chipmodel.NewBoard()
	model.Impatient = true
	var pause func()
	pause = func() {
		<-s.allowed
		model.At(model.Now()-chipmodel.Boot+time.Second, pause)
	}
	model.At(time.Second, pause)
	var err error
	s.Unit, err = trial.Start(trial.Options{Dir: t.TempDir(), ChipRate: chipRate, Board: model})
	testkit.Must(t, err)
	s.browser = trial.NewBrowser(s.Address)
	t.Cleanup(func() {
		close(s.allowed)
		s.browser.Close()
		testkit.Must(t, s.Stop())
	})
	return s
}

// record starts a survey, and returns its folder's name.
func (s *stepped) record(seconds float64) string {
	started, done := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(done)
		select {
		case s.allowed <- struct{}{}: // the chips need a moment to start
		case <-started:
		}
	}()
	folder, err := s.browser.Record(seconds)
	close(started)
	<-done
	testkit.Must(s, err)
	s.seconds = 0
	return folder
}

// pass lets so many seconds be converted, and waits until they have been stored and seen.
func (s *stepped) pass(seconds int) {
	for range seconds {
		s.allowed <- struct{}{}
	}
	s.seconds += seconds
	for r := s.Daemon.Unit.Recorder(); r.Elapsed() < float64(s.seconds-1); {
		time.Sleep(time.Millisecond)
	}
}

// finish lets the recording run to its end.
func (s *stepped) finish() {
	for r := s.Daemon.Unit.Recorder(); r != nil; {
		select {
		case s.allowed <- struct{}{}:
		case <-r.Done():
			return
		}
	}
}

func TestFiftyBrowsersSomeStalledLoseNoSample(t *testing.T) {
	// The recording is longer than all its queues, so a stage that waited for a client would lose samples.
	const stalled, watching, steps, step = 21, 29, 9, 60
	s := startStepped(t, 250)
	stored := s.record(60)
	s.finish()
	folder := s.record(steps*step + 5)
	s.pass(2)
	browsers := make([]*trial.Browser, watching)
	for i := range browsers {
		browsers[i] = trial.NewBrowser(s.Address)
		defer browsers[i].Close()
	}
	for i := range stalled {
		conn, err := trial.Stall(s.Address, stored, i)
		testkit.Must(t, err)
		defer func() { _ = conn.Close() }()
	}
	for range steps {
		var looking sync.WaitGroup
		for _, b := range browsers {
			looking.Go(func() {
				if progress, err := b.Look(); err != nil || progress == nil {
					t.Errorf("a browser sees %v: %v", progress, err)
				}
			})
		}
		s.pass(step)
		looking.Wait()
	}
	s.finish()
	_, err := trial.Verify(filepath.Join(s.Data, folder), s.Ground, steps*step+5)
	testkit.Must(t, err)
}

// allocations counts those that have been profiled, by the innermost of some functions that they were made under.
func allocations(functions ...string) map[string]int64 {
	runtime.GC()
	runtime.GC() // the profile is a collection behind
	n, _ := runtime.MemProfile(nil, true)
	records := make([]runtime.MemProfileRecord, 2*n+1000)
	n, _ = runtime.MemProfile(records, true)
	counts := map[string]int64{}
	for _, record := range records[:n] {
		for frames, more := runtime.CallersFrames(record.Stack()), true; more; {
			var frame runtime.Frame
			frame, more = frames.Next()
			if i := slices.IndexFunc(functions, func(name string) bool { return strings.HasSuffix(frame.Function, name) }); i >= 0 {
				counts[functions[i]] += record.AllocObjects
				break
			}
		}
	}
	return counts
}

func TestNoSampleOrBlockAllocates(t *testing.T) {
	const (
		seconds, blocks                 = 200, 10 * 200
		drive, acquire, store, analyse  = "feed.(*Stream).run", "(*Recorder).acquire", "(*Recorder).store", "(*view).watch"
		decimate                        = "feed.(*decimation).run"
		liveResult, diskSpace, ownPause = "(*Recorder).liveResult", "survey.SpaceIn", "(*Board).At"
	)
	stages := []string{drive, decimate, acquire, store, analyse, liveResult, diskSpace, ownPause}
	s := startStepped(t, 1000)
	s.record(0)
	s.pass(60) // past the first windows
	defer func(rate int) { runtime.MemProfileRate = rate }(runtime.MemProfileRate)
	runtime.MemProfileRate = 1
	before := allocations(stages...)
	for range seconds {
		s.pass(1)
	}
	counts := allocations(stages...)
	for stage := range counts {
		counts[stage] -= before[stage]
	}
	if t.Logf("for %d conversions in %d blocks: %v", 9000*seconds, blocks, counts); counts[ownPause] == 0 {
		t.Fatal("nothing was counted")
	}
	// A backlog may add to the spare blocks, once. Each channel's second is a record on the disk,
	// whose header takes four or five allocations, and more under the race detector.
	for stage, most := range map[string]int64{drive: blocks / 20, decimate: blocks / 10, acquire: blocks / 4, analyse: blocks / 10, store: 7 * 9 * seconds} {
		if counts[stage] > most {
			t.Errorf("%s allocates %d times", stage, counts[stage])
		}
	}
}

func TestAChangedOrMissingSampleIsNoticed(t *testing.T) {
	s := startStepped(t, 250)
	folder := s.record(20)
	s.finish()
	dir := filepath.Join(s.Data, folder)
	_, err := trial.Verify(dir, s.Ground, 20)
	testkit.Must(t, err)
	_, err = trial.Verify(dir, func(input int, t float64) float64 { return s.Ground(input, t+0.001) }, 20)
	testkit.Fails(t, err, "the ground was at")
	_, err = trial.Verify(dir, s.Ground, 20.005)
	testkit.Fails(t, err, "4000 samples of 4001")

	path := filepath.Join(dir, "setup-1.mseed")
	records, err := os.ReadFile(path)
	testkit.Must(t, errors.Join(err, os.WriteFile(path, slices.Delete(records, 50*512, 51*512), 0o600)))
	if _, err = trial.Verify(dir, s.Ground, 20); err == nil {
		t.Error("a missing record goes unnoticed")
	}
}
