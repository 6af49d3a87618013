package cabled

import (
	"errors"
	"math"
	"sync/atomic"
	"time"

	"tsuji/analysis"
	"tsuji/daq/internal/feed"
	"tsuji/internal/catalogue"
)

const (
	// deadline is the share of a period within which all chips must have been
	// read. The rest allows for edges that were stamped late.
	deadline = 0.9
	// ample is the share within which a round must end for a chip to be blamed for a conversion too many.
	ample = 0.75
	// auditInterval is how many conversions pass between checks that the FIFOs are empty.
	auditInterval = 32
	// maxStrays is how many edges in a row may be off the beat, and maxFailures
	// how many of a chip's frames may be useless, before the chips are started again.
	maxStrays, maxFailures = 16, 200
	retryInterval          = 250 * time.Millisecond
	// driftTolerance is ten times the error of a poor crystal.
	driftTolerance = 0.001
)

// An acquirer reads every conversion of a bank. A sample is kept only if its
// chip's FIFO was empty before it, and all chips were read before the next was
// ready. Otherwise one chip could run a whole period behind the others.
type acquirer struct {
	*bank
	beat   beat
	origin time.Duration // of conversion 0
	// rounding is how many periods the conversions lie after their places on the grid, within ±0.5.
	rounding float64
	running  bool
	next     int64 // the conversion that is expected
	strays   int
	frame    []float64
	states   []state // by chip

	missed   atomic.Int64
	rate     feed.Gauge
	restarts feed.Trouble
	failures feed.Trouble // of restarts
}

// A state is what is known of a chip while it runs.
type state struct {
	// flushed is set while its FIFO is known to hold nothing old.
	flushed  bool
	unheard  bool // a frame has been lost since the start
	failures int  // in a row
	// slip is set if its latest frames were out of step with the first chip's.
	slip bool

	dead, damaged, refused feed.Trouble
	slips                  atomic.Int64
}

func newAcquirer(b *bank, channels int) *acquirer {
	return &acquirer{bank: b, frame: make([]float64, channels), states: make([]state, len(b.chips))}
}

// start sets the chips going and finds their beat. After a restart they
// have a new phase, and take the nearest places on the old grid.
func (a *acquirer) start() error {
	if err := a.prepare(); err != nil {
		return err
	}
	last, period, err := a.measure(max(timedEdges, a.config.ChipRate/16))
	if err != nil {
		return err
	}
	// Conversion 0 is far enough ahead for the stream to be set up and the FIFOs emptied.
	at := mark{index: -int64(a.config.ChipRate / 20), time: last}
	if a.beat.period != 0 {
		position := a.beat.position(last) + a.rounding
		at.index = int64(math.Round(position))
		a.rounding = position - float64(at.index)
	}
	if a.beat.span() >= baseline {
		period = a.beat.period
	}
	a.beat = beat{period: period, first: at, latest: at}
	a.running, a.next, a.strays = true, at.index+1, 0
	for i := range a.states {
		s := &a.states[i]
		s.flushed, s.unheard, s.failures = false, false, 0
	}
	return nil
}

func (a *acquirer) halt(reason error) {
	if a.running {
		a.running = false
		a.restarts.Note(reason)
	}
}

// Step implements feed.Acquirer.
func (a *acquirer) Step(out *feed.Stream) {
	if !a.running {
		if err := a.start(); err != nil {
			a.failures.Note(err)
			a.Sleep(retryInterval)
			out.SkipTo(int64(a.beat.position(a.Now())))
		}
		return
	}
	index, ok := a.await()
	if !ok || index < a.next {
		return
	}
	if early := a.beat.time(index) - a.Now(); early > 0 { // a stray edge came first
		a.Sleep(early)
	}
	lost := index - a.next
	for i := range a.chips {
		a.read(i, lost == 0, index%auditInterval == 0, out)
	}
	taken := a.beat.position(a.Now()) - float64(index)
	if taken < ample {
		a.noteSlips()
	}
	inTime := taken < deadline
	if !inTime {
		lost++
		for i := range a.states {
			a.states[i].flushed = false
		}
	}
	if index >= 0 {
		a.missed.Add(min(lost, index+1))
	}
	if inTime && a.running {
		out.Put(index, a.frame)
	} else {
		out.SkipTo(index + 1)
	}
	a.next = index + 1
}

// await returns the latest conversion that DRDY has announced.
func (a *acquirer) await() (index int64, ok bool) {
	edge, more := a.drdy.Next(patience)
	if !more {
		a.halt(a.silence())
		return 0, false
	}
	for ; more; edge, more = a.drdy.Next(0) {
		var fits bool
		if index, fits = a.beat.follow(edge); fits {
			a.strays = 0
		} else {
			a.strays++
		}
	}
	if a.strays > maxStrays {
		a.halt(catalogue.Error(catalogue.BeatLost{Line: a.config.DRDY}))
	}
	if a.beat.span() >= baseline {
		a.rate.Set(1e9 / a.beat.period)
	}
	return index, a.running
}

// read puts a chip's samples into the frame, or NaN if they cannot be trusted.
func (a *acquirer) read(i int, inTurn, audit bool, out *feed.Stream) {
	c, s := a.chips[i], &a.states[i]
	trusted := inTurn && s.flushed
	sound := a.fetch(c, s)
	usable := sound && c.status.Fresh()
	for channel, place := range c.places {
		if place < 0 {
			continue
		}
		a.frame[place] = math.NaN()
		if trusted && usable {
			a.frame[place] = out.Screen(place, c.Sample(channel))
		}
	}
	s.slip = trusted && sound && !usable
	if sound && (!trusted || audit) { // the FIFO is two deep
		sound = a.fetch(c, s)
		s.slip = s.slip || trusted && sound && c.status.Fresh()
	}
	if s.flushed = sound && !s.slip; usable {
		s.failures = 0
	} else if s.failures++; s.failures > maxFailures {
		a.halt(catalogue.Error(catalogue.ChipUnusable{Chip: c.name}))
	}
}

// fetch reads a frame, takes note of what is wrong with it, and reports whether it is sound.
func (a *acquirer) fetch(c *chip, s *state) bool {
	status, err := c.Read()
	switch {
	case err == nil:
		if upset := c.upset(status); upset != nil {
			a.halt(upset)
		}
		// A lost frame may have carried the only word of an upset.
		a.running = a.running && !s.unheard
		return true
	case errors.Is(err, c.ErrCRC):
		s.damaged.Note(err)
	case errors.Is(err, c.ErrDead):
		s.failures = 0 // a restart would fail for now, and stop the other chips too
		s.dead.Note(err)
	default:
		s.refused.Note(err)
	}
	s.unheard = true
	return false
}

// noteSlips looks for a chip that had a conversion more or fewer than the
// first, in a round that was read in time. Its clock or its SYNC is not theirs.
func (a *acquirer) noteSlips() {
	if first := &a.states[0]; !first.flushed {
		if first.slip { // it is off its own beat, which leaves nothing to compare with
			a.missed.Add(1)
		}
		return
	}
	for i, c := range a.chips {
		if s := &a.states[i]; s.slip && a.running {
			s.slips.Add(1)
			a.halt(catalogue.Error(catalogue.ChipSlipped{Chip: c.name}))
		}
	}
}

// Report implements feed.Acquirer.
func (a *acquirer) Report() (findings analysis.Findings, skew float64) {
	for i, c := range a.chips {
		s := &a.states[i]
		s.dead.ReportLostFrames(&findings)
		s.damaged.ReportLostFrames(&findings)
		s.refused.ReportLostFrames(&findings)
		if s.slips.Load() > 0 {
			skew = a.config.period().Seconds()
			findings.Note(catalogue.OutOfStep{Chip: c.name, Milliseconds: 1000 * skew})
		}
	}
	if n := a.missed.Load(); n > 0 {
		findings.Note(catalogue.MissedReads{Milliseconds: 1000 * deadline * a.config.period().Seconds(), Count: n})
	}
	a.restarts.Report(&findings, func(cause error, count int64) catalogue.Wording {
		return catalogue.ChipsRestarted{Cause: cause, Count: count}
	})
	a.failures.ReportFailedRestarts(&findings)
	if rate := a.rate.Get(); rate != 0 && math.Abs(rate/float64(a.config.ChipRate)-1) > driftTolerance {
		findings.Note(catalogue.WrongRate{Measured: rate, Expected: a.config.ChipRate, Clock: a.config.Clock})
	}
	return findings, skew
}
