// Package tape plays a survey's recording from its file, in memory that does
// not grow with its length.
//
// That works for a file as the recorder wrote it, gaps and damaged records
// included: every record lies on the set-up's time grid, and the channels take
// turns. A file that another program has rearranged must be loaded whole.
package tape

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"time"

	"tsuji/dsp"
	"tsuji/waveform"
	"tsuji/waveform/mseed"
)

const (
	// maxLag is how many samples one channel may be behind another in the file.
	maxLag = 1 << 16
	// stampTolerance, in seconds, allows for time stamps in whole microseconds.
	stampTolerance = 2.5e-6
)

// A Grid says what a file should hold.
type Grid struct {
	Channels []waveform.ID
	Start    time.Time // of sample 0
	Rate     float64
}

// place returns a record's channel and the index of its first sample, and whether it is on the grid.
func (g Grid) place(record *waveform.Trace) (channel int, index int64, ok bool) {
	channel = slices.Index(g.Channels, record.ID)
	at := record.Start.Sub(g.Start).Seconds() * g.Rate
	whole := math.Round(at)
	return channel, int64(whole), channel >= 0 && float32(record.Rate) == float32(g.Rate) && math.Abs(at-whole) <= stampTolerance*g.Rate
}

// A Tape is a file that can be played.
type Tape struct {
	// Warnings are about damaged records, and name the file.
	Warnings []string

	grid Grid
	path string
	size int64   // when it was opened, as a recording may still grow
	ends []int64 // by channel, the index after the last sample
	// lag is the most by which a record begins before the end of it or an earlier one.
	lag int64
}

// Open reads a file through. It returns nil if the file cannot be played, for
// whatever reason: loading it will then succeed, or say what is wrong.
func Open(path string, g Grid) *Tape {
	info, err := os.Stat(path)
	if err != nil {
		return nil
	}
	t := &Tape{grid: g, path: path, size: info.Size(), ends: make([]int64, len(g.Channels))}
	orderly, reached := false, int64(0)
	warnings, err := t.scan(func(record *waveform.Trace) bool {
		channel, index, ok := g.place(record)
		if orderly = ok && index >= t.ends[channel]; orderly {
			t.ends[channel] = index + int64(len(record.Samples))
			reached = max(reached, t.ends[channel])
			t.lag = max(t.lag, reached-index)
			orderly = t.lag <= maxLag
		}
		return orderly
	})
	if err != nil || !orderly {
		return nil
	}
	for _, w := range warnings {
		t.Warnings = append(t.Warnings, path+": "+w)
	}
	return t
}

func (t *Tape) scan(visit func(*waveform.Trace) bool) (warnings []string, err error) {
	file, err := os.Open(t.path)
	if err != nil {
		return nil, err
	}
	warnings, err = mseed.Scan(io.LimitReader(file, t.size), visit)
	return warnings, errors.Join(err, file.Close())
}

// Load returns the whole file, with a trace for each unbroken run.
func (t *Tape) Load() (traces []waveform.Trace, err error) {
	if t.size > 8*waveform.MaxSamples {
		return nil, fmt.Errorf("%s: %w", t.path, waveform.ErrTooLarge)
	}
	data, err := os.ReadFile(t.path)
	if err != nil {
		return nil, err
	}
	if traces, _, err = mseed.Decode(data); err != nil { // Open has given the warnings
		return nil, fmt.Errorf("%s: %w", t.path, err)
	}
	return traces, nil
}

// Length returns the index after the last sample of any of the channels.
func (t *Tape) Length(channels []waveform.ID) (length int64) {
	for c, id := range t.grid.Channels {
		if slices.Contains(channels, id) {
			length = max(length, t.ends[c])
		}
	}
	return length
}

// Play hands add the channels' samples with indices from..to-1, as
// [waveform.Aligned.Blocks] yields them. The span must end within Length.
func (t *Tape) Play(channels []waveform.ID, from, to int64, size int, add func(index int64, block [][]float64)) error {
	d := newDeck(len(channels), size, int(t.lag), from, add)
	chosen, seen := Grid{channels, t.grid.Start, t.grid.Rate}, make([]int64, len(channels))
	var changed, beyond bool
	_, err := t.scan(func(record *waveform.Trace) bool {
		channel, index, ok := chosen.place(record)
		if !ok {
			return true
		}
		seen[channel] = index + int64(len(record.Samples))
		if first, last := max(from, index), min(to, seen[channel]); first < last {
			changed = !d.put(channel, first, record.Samples[first-index:last-index])
		}
		beyond = seen[channel]-t.lag >= to
		return !changed && !beyond
	})
	for c := range channels {
		changed = changed || !beyond && seen[c] != t.Length(channels[c:c+1])
	}
	if err == nil && changed {
		err = errors.New("it changed while it was being read")
	}
	if err != nil {
		return fmt.Errorf("%s: %w", t.path, err)
	}
	d.flush()
	return nil
}

// A deck holds the samples of the next block, and those that the file has ahead of it.
type deck struct {
	held      [][]float64 // by channel, from index at
	at, end   int64       // end is the index after the last sample held
	size, lag int64
	add       func(int64, [][]float64)
	block     [][]float64 // scratch
}

func newDeck(channels, size, lag int, at int64, add func(int64, [][]float64)) *deck {
	d := &deck{at: at, end: at + 1, size: int64(size), lag: int64(lag), add: add, block: make([][]float64, channels)}
	for range channels {
		held := make([]float64, size+lag)
		dsp.FillGap(held)
		d.held = append(d.held, held)
	}
	return d
}

// put takes a run of samples, after passing on the blocks that no later run can
// reach. It reports false if the run is further behind than the lag allows.
func (d *deck) put(channel int, index int64, samples []float64) bool {
	end := index + int64(len(samples))
	for end > d.at+d.size+d.lag {
		if d.emit(d.size); d.at >= d.end { // a gap in all channels
			d.at = max(d.at, end-d.lag)
		}
	}
	if index < d.at {
		return false
	}
	copy(d.held[channel][index-d.at:], samples)
	d.end = max(d.end, end)
	return true
}

func (d *deck) flush() {
	for d.at < d.end {
		d.emit(min(d.size, d.end-d.at))
	}
}

func (d *deck) emit(n int64) {
	for c, held := range d.held {
		d.block[c] = held[:n]
	}
	d.add(d.at, d.block)
	for _, held := range d.held {
		dsp.FillGap(held[copy(held, held[n:]):])
	}
	d.at += n
}
