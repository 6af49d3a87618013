package waveshare

import (
	"context"
	"fmt"
	"math"
	"time"

	"tsuji/daq"
	"tsuji/daq/internal/ads1256"
	"tsuji/daq/internal/pi"
	"tsuji/internal/catalogue"
)

const (
	// zeroTolerance is far above the noise and offset of a calibrated chip at any gain.
	zeroTolerance = 0.001 * fullScale
	testReadings  = 8
)

func (r *rig) Check(ctx context.Context) []daq.Device {
	s, err := r.connect()
	defer func() { _ = s.Close() }()
	d := daq.Device{Name: s.name, Notes: r.Describe().Findings}
	for _, step := range []func() error{ctx.Err, s.prepare, func() error { return s.checkPace(&d) }, func() error { return s.selfTest(&d) }} {
		if err == nil {
			err = step()
		}
	}
	if d.Found = s.found; err != nil {
		d.Faults = append(d.Faults, pi.Finding(err))
	}
	return []daq.Device{d}
}

func (s *scanner) checkPace(d *daq.Device) error {
	l, err := s.trial(time.Second)
	if rate := l.rate.Get(); rate > 0 {
		d.Rate = rate * float64(len(s.channels))
		d.Clock = fmt.Sprintf("paced by the unit; %.0f µs RMS of jitter", 1e6*l.jitter.Get())
		d.Notes = append(d.Notes, l.findings()...)
	}
	return err
}

// selfTest measures each input against itself. The chip has no test level, so zero is the only one known.
func (s *scanner) selfTest(d *daq.Device) error {
	for _, channel := range s.channels {
		pin := int(s.config.pair(channel.Input) >> 4)
		var sum float64
		for i := range testReadings + 1 {
			c, err := s.turn(ads1256.Between(pin, pin))
			if err != nil {
				return err
			}
			if i > 0 { // the first belongs to the pair before
				sum += float64(c.counts)
			}
		}
		result := daq.SelfTest{Input: channel.Input, Measured: math.Round(sum/testReadings) + 0}
		if result.Pass = math.Abs(result.Measured) <= zeroTolerance; !result.Pass {
			d.Faults.Note(catalogue.ZeroMisread{Input: result.Input, Measured: result.Measured})
		}
		d.SelfTest = append(d.SelfTest, result)
	}
	return s.dev.Verify()
}
