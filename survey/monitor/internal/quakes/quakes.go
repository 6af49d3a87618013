// Package quakes is a source of simulated earthquakes at a vertical array.
package quakes

import (
	"context"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"time"

	"tsuji/analysis"
	"tsuji/analysis/ground"
	"tsuji/analysis/sh"
	"tsuji/daq"
	"tsuji/internal/pace"
	"tsuji/internal/quake"
)

const (
	rate = 100.0
	// The first earthquake comes after lead seconds, and another in each period.
	lead, period = 25, 120
	// signal and noise are RMS counts.
	signal, noise = 2000, 20
)

// A Sensor has three components. Azimuth is that of its first horizontal, in degrees clockwise from north.
type Sensor struct {
	Name           string
	Depth, Azimuth float64
}

// Options describe a simulation.
type Options struct {
	Model   ground.Model
	Sensors []Sensor
	Seed    uint64
	// Count is the number of earthquakes after which the source ends, or 0 for no end.
	Count int
	// Speed is the multiple of real time, or 0 for as fast as it is read.
	Speed float64
}

// A Source gives an earthquake 25 s after it is opened, and then one every two
// minutes. The verticals hold only noise.
type Source struct{ options Options }

// New returns a Source.
func New(o Options) (*Source, error) {
	if len(o.Sensors) == 0 || o.Count < 0 || !(o.Speed >= 0) {
		return nil, errors.New("simulated earthquakes need sensors, and a count and a speed that are not negative")
	}
	if err := o.Model.Validate(); err != nil {
		return nil, err
	}
	return &Source{o}, nil
}

// Describe implements daq.Source.
func (s *Source) Describe() daq.Description {
	d := daq.Description{Kind: "quakes", Rate: rate, Duration: float64(s.options.Count) * period, Simulated: true, CanWait: true}
	for _, sensor := range s.options.Sensors {
		components := "ZNE"
		if sensor.Azimuth != 0 {
			components = "Z12"
		}
		d.Sensors = append(d.Sensors, daq.Sensor{Name: sensor.Name, Components: components})
	}
	return d
}

// Open implements daq.Source.
func (s *Source) Open(context.Context, analysis.Layout) (daq.Stream, error) {
	o := s.options
	return &stream{Options: o, start: time.Now().Truncate(time.Second), pacer: pace.New(rate, o.Speed), random: rand.New(rand.NewPCG(o.Seed, 4))}, nil
}

type stream struct {
	Options
	start       time.Time
	pacer       pace.Pacer
	random      *rand.Rand
	next        int64
	north, east [][]float64 // of this period's earthquake, by sensor
}

func (s *stream) Start() time.Time { return s.start }

func (s *stream) Next(ctx context.Context) (daq.Block, error) {
	const perPeriod = int64(period * rate)
	if s.Count > 0 && s.next >= int64(s.Count)*perPeriod {
		return daq.Block{}, io.EOF
	}
	at := int(s.next % perPeriod)
	n := min(pace.BlockLength(rate, s.Speed), int(perPeriod)-at)
	if err := s.pacer.Wait(ctx, s.next+int64(n)); err != nil {
		return daq.Block{}, err
	}
	if at == 0 {
		var depths []float64
		for _, sensor := range s.Sensors {
			depths = append(depths, sensor.Depth)
		}
		s.north, s.east = quake.Motion(s.Model, sh.Outcrop, sh.Within, depths, rate, s.random.Uint64()), quake.Motion(s.Model, sh.Outcrop, sh.Within, depths, rate, s.random.Uint64())
	}
	block := daq.Block{Index: s.next}
	for i, sensor := range s.Sensors {
		sin, cos := math.Sincos(sensor.Azimuth * math.Pi / 180)
		block.Samples = append(block.Samples, s.channel(i, at, n, 0, 0), s.channel(i, at, n, cos, sin), s.channel(i, at, n, -sin, cos))
	}
	s.next = block.End()
	return block, nil
}

// channel returns n counts of a sensor, with the given shares of the motion to the north and the east.
func (s *stream) channel(sensor, at, n int, north, east float64) []float64 {
	counts := make([]float64, n)
	for j := range counts {
		v := noise * s.random.NormFloat64()
		if k := at + j - lead*rate; k >= 0 && k < len(s.north[sensor]) {
			v += signal * (north*s.north[sensor][k] + east*s.east[sensor][k])
		}
		counts[j] = math.Round(v) + 0
	}
	return counts
}

func (*stream) Report() daq.Report {
	return daq.Report{Clock: daq.Clock{Source: "sim", DateCertain: true}}
}

func (*stream) Close() error { return nil }
