// Package replay is a source that plays stored traces as if they were live.
package replay

import (
	"context"
	"io"
	"iter"
	"slices"
	"time"

	"tsuji/analysis"
	"tsuji/daq"
	"tsuji/daq/internal/pace"
	"tsuji/waveform"
)

// A Source plays aligned channels from their start, with their own dates, for
// each recording.
type Source struct {
	aligned     *waveform.Aligned
	description daq.Description
	speed       float64
}

// Options describe a replay.
type Options struct {
	// Stations own the aligned channels, in order.
	Stations []waveform.Station
	// Layout may be nil.
	Layout analysis.Layout
	// Findings are those of reading the files.
	Findings analysis.Findings
	// Speed is the multiple of real time, or 0 for as fast as it is read.
	Speed float64
}

// New returns a Source.
func New(aligned *waveform.Aligned, o Options) *Source {
	d := daq.Description{
		Kind: "replay", Rate: aligned.Rate, Layout: o.Layout, Duration: float64(aligned.Length) / aligned.Rate,
		Findings: o.Findings, Fractional: !aligned.Whole(), CanWait: true,
	}
	for _, s := range o.Stations {
		d.Sensors = append(d.Sensors, daq.Sensor{Name: s.Name, Components: s.Components})
		d.Simulated = d.Simulated || s.Channels[0].Network == waveform.SimulatedNetwork
	}
	return &Source{aligned: aligned, description: d, speed: o.Speed}
}

// Describe implements daq.Source.
func (s *Source) Describe() daq.Description { return s.description }

// Open implements daq.Source.
func (s *Source) Open(context.Context, analysis.Layout) (daq.Stream, error) {
	a := s.aligned
	st := &stream{start: a.Start, pacer: pace.New(a.Rate, s.speed)}
	st.pull, st.stop = iter.Pull2(a.Blocks(0, a.Length, pace.BlockLength(a.Rate, s.speed)))
	return st, nil
}

type stream struct {
	start  time.Time
	pacer  pace.Pacer
	played int64 // samples; a gap in all channels takes no time
	pull   func() (int64, [][]float64, bool)
	stop   func()
}

func (s *stream) Start() time.Time { return s.start }

func (s *stream) Next(ctx context.Context) (daq.Block, error) {
	index, samples, ok := s.pull()
	if !ok {
		return daq.Block{}, io.EOF
	}
	block := daq.Block{Index: index}
	for _, channel := range samples {
		block.Samples = append(block.Samples, slices.Clone(channel))
	}
	s.played += int64(len(samples[0]))
	return block, s.pacer.Wait(ctx, s.played)
}

func (*stream) Report() daq.Report {
	return daq.Report{Clock: daq.Clock{Source: "files", DateCertain: true}}
}

func (s *stream) Close() error {
	s.stop()
	return nil
}
