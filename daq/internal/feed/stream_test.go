package feed

import (
	"errors"
	"io"
	"testing"
	"testing/synctest"
	"time"

	"tsuji/analysis"
	"tsuji/daq"
	"tsuji/internal/testkit"
)

// A ramp puts frames that equal their index: one burst after another, as it is told.
type ramp struct {
	bursts chan int64
	done   chan struct{}
	next   int64
}

func (r *ramp) Step(out *Stream) {
	n, open := <-r.bursts
	for end := r.next + n; r.next < end; r.next++ {
		out.Put(r.next, []float64{float64(r.next)})
	}
	if open {
		r.done <- struct{}{}
	}
}
func (*ramp) Report() (analysis.Findings, float64) { return nil, 0 }
func (*ramp) Close() error                         { return nil }

func TestAcquisitionNeverWaitsForTheReader(t *testing.T) { synctest.Test(t, stallTheReader) }

func stallTheReader(t *testing.T) {
	r := &ramp{bursts: make(chan int64), done: make(chan struct{})}
	s := Start(Options{Channels: make([]Channel, 1), InputRate: Rate, Calendar: daq.SystemCalendar{}}, r)
	stall := func(seconds int64) {
		r.bursts <- seconds * Rate
		<-r.done
		synctest.Wait()
	}
	read := func(from, to int64) {
		for next := from * Rate; next < to*Rate; next += BlockLength {
			block, err := s.Next(t.Context())
			if err != nil || block.Index != next || block.Samples[0][1] != float64(next+1) {
				t.Fatalf("block %v and error %v at %d", block, err, next)
			}
		}
	}
	stall(120)
	read(0, 120)
	if findings := s.Report().Findings; len(findings) > 0 {
		t.Errorf("two minutes cost %v", findings)
	}
	stall(125)
	read(120, 240)
	stall(1)
	read(245, 246)
	close(r.bursts)
	testkit.Must(t, errors.Join(s.Close(), s.Close()))
	if _, err := s.Next(t.Context()); !errors.Is(err, io.EOF) {
		t.Errorf("a closed stream gives %v", err)
	}
	testkit.Says(t, testkit.Finds(t, s.Report().Findings, "reader_too_slow").Message, "5.0 s of samples were lost")
}

// A slowCalendar does something before it gives the date.
type slowCalendar struct {
	daq.SystemCalendar
	meanwhile func()
}

func (c slowCalendar) Date(t time.Duration) (time.Time, daq.Clock) {
	c.meanwhile()
	return c.SystemCalendar.Date(t)
}

func TestAcquisitionDoesNotWaitForTheDate(t *testing.T) {
	synctest.Test(t, func(t *testing.T) { // which makes a wait for ever a failure
		r := &ramp{bursts: make(chan int64), done: make(chan struct{})}
		s := Start(Options{Channels: make([]Channel, 1), InputRate: Rate, Calendar: slowCalendar{meanwhile: func() {
			r.bursts <- 5 * Rate
			<-r.done
		}}}, r)
		if block, err := s.Next(t.Context()); err != nil || block.Index != 0 || block.Samples[0][1] != 1 {
			t.Errorf("the first block is %v: %v", block, err)
		}
		close(r.bursts)
		testkit.Must(t, s.Close())
	})
}
