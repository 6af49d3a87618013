// Package feed turns a converter's readings into a daq.Stream: it decimates
// them, cuts blocks, and keeps acquisition from ever waiting for the reader.
package feed

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"tsuji/analysis"
	"tsuji/daq"
	"tsuji/dsp"
)

const (
	// Rate is that of every stream, in hertz.
	Rate = 200
	// BlockLength is in samples.
	BlockLength = Rate / 10
	// queueLength is in blocks: the reader may stall for two minutes.
	queueLength = 1200
	// rail is just short of a 24-bit converter's full scale, which its own calibration can move.
	rail = 0.999 * (1 << 23)
)

// Options describe what a Stream is fed.
type Options struct {
	Channels []Channel
	// InputRate is the number of frames a second, from Rate up.
	InputRate int
	// First is the monotonic time of the ground motion in frame 0.
	First    time.Duration
	Calendar daq.Calendar
	// CanWait makes acquisition wait for the reader, as only virtual time can.
	CanWait bool
}

// An Acquirer reads a converter.
type Acquirer interface {
	// Step reads a little and puts it into the stream. It returns within a second, whatever happens.
	Step(*Stream)
	// Report returns the findings and the skew in seconds. Any goroutine may call it.
	Report() (analysis.Findings, float64)
	Close() error
}

// A Stream implements daq.Stream. Put, SkipTo and Screen belong to its Acquirer.
type Stream struct {
	options  Options
	acquirer Acquirer
	start    time.Time
	clock    daq.Clock

	filters []*dsp.Decimator
	missing []float64 // a frame of NaN
	frames  int64     // how many have been filtered
	block   daq.Block
	filled  int

	queue   *Queue
	stop    chan struct{}
	close   func() error
	dropped atomic.Int64   // blocks
	clipped []atomic.Int64 // readings, by channel
}

// Start runs the Acquirer in a goroutine of its own until the Stream is closed.
func Start(o Options, a Acquirer) *Stream {
	s := &Stream{
		options: o, acquirer: a, missing: slices.Repeat([]float64{math.NaN()}, len(o.Channels)),
		queue: NewQueue(queueLength, len(o.Channels)), stop: make(chan struct{}), clipped: make([]atomic.Int64, len(o.Channels)),
	}
	if o.CanWait {
		s.queue = NewQueue(4, len(o.Channels))
	}
	for range o.Channels {
		s.filters = append(s.filters, dsp.NewDecimator(o.InputRate, Rate))
	}
	first := o.First + time.Duration(s.filters[0].Delay())*time.Second/time.Duration(o.InputRate)
	s.block = s.queue.Block(0)
	var running sync.WaitGroup
	s.close = sync.OnceValue(func() error {
		close(s.stop)
		running.Wait()
		return a.Close()
	})
	running.Go(s.run)
	// The chips are converting already, and a GNSS receiver may take seconds to give the date.
	s.start, s.clock = o.Calendar.Date(first)
	return s
}

func (s *Stream) run() {
	defer close(s.queue.Blocks)
	for {
		select {
		case <-s.stop:
			return
		default:
			s.acquirer.Step(s)
		}
	}
}

// Screen returns a channel's reading, or NaN if it is clipped. The filter would
// round off a flat top, and the analysis could no longer recognise it.
func (s *Stream) Screen(channel int, counts int32) float64 {
	if math.Abs(float64(counts)) >= rail {
		s.clipped[channel].Add(1)
		return math.NaN()
	}
	return float64(counts)
}

// Put adds the frame with the given index, in counts. Frames that were passed
// over are lost, and one whose turn is past is ignored.
func (s *Stream) Put(index int64, frame []float64) {
	if s.SkipTo(index); index == s.frames {
		s.filter(frame)
	}
}

// SkipTo gives up the frames before index. Their blocks are still delivered,
// full of NaN, so that a survey ends on time even if its converter has died.
func (s *Stream) SkipTo(index int64) {
	for s.frames < index {
		s.filter(s.missing)
	}
}

func (s *Stream) filter(frame []float64) {
	s.frames++
	due := false
	for c, f := range s.filters {
		var y float64
		if y, due = f.Push(frame[c]); due {
			s.block.Samples[c][s.filled] = math.Round(y) + 0 // adding 0 turns -0 into 0
		}
	}
	if !due {
		return
	}
	if s.filled++; s.filled == BlockLength {
		next := s.block.End()
		s.deliver()
		s.block, s.filled = s.queue.Block(next), 0
	}
}

func (s *Stream) deliver() {
	if !s.options.CanWait && len(s.queue.Blocks) == cap(s.queue.Blocks) {
		s.dropped.Add(1)
		return
	}
	select {
	case s.queue.Blocks <- s.block:
	case <-s.stop:
	}
}

// Start implements daq.Stream.
func (s *Stream) Start() time.Time { return s.start }

// Next implements daq.Stream.
func (s *Stream) Next(ctx context.Context) (daq.Block, error) { return s.queue.Next(ctx) }

// Report implements daq.Stream.
func (s *Stream) Report() daq.Report {
	r := daq.Report{Clock: s.clock, Location: s.options.Calendar.Location()}
	r.Findings, r.Clock.Skew = s.acquirer.Report()
	for c, channel := range s.options.Channels {
		if n := s.clipped[c].Load(); n > 0 {
			r.Findings.Add("converter_clipped", "%s (input %d) was at the converter's limit in %d readings, which are gaps. "+
				"If that was no knock, lower its gain or look for a broken wire.", channel.Name, channel.Input, n).Station = channel.Station
		}
	}
	if n := s.dropped.Load(); n > 0 {
		r.Findings.Add("reader_too_slow", "%.1f s of samples were lost because nothing took them for two minutes. "+
			"Stop other programs on the unit.", float64(n)*BlockLength/Rate)
	}
	return r
}

// Close implements daq.Stream.
func (s *Stream) Close() error { return s.close() }
