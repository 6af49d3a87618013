package cabled

import (
	"context"
	"fmt"
	"math"

	"tsuji/daq"
	"tsuji/daq/internal/ads131"
	"tsuji/daq/internal/pi"
	"tsuji/internal/catalogue"
)

const (
	// testTolerance is wide because the datasheet gives the test level no limits.
	testTolerance = 0.1
	testReadings  = 8
)

func (r *rig) Check(ctx context.Context) []daq.Device {
	b, _ := r.connect() // each chip keeps its own fault
	defer func() { _ = b.Close() }()
	devices := make([]daq.Device, len(b.chips))
	if b.sync != nil && b.drdy != nil {
		_ = b.prepare()
	}
	if b.chips[0].fault == nil {
		b.checkClock(devices)
	}
	for i, c := range b.chips {
		d := &devices[i]
		d.Name, d.Found = c.name, c.found
		if c.fault == nil {
			c.fault = ctx.Err()
		}
		if c.fault == nil {
			c.fault = b.selfTest(c, d)
		}
		if c.fault != nil {
			d.Faults = append(d.Faults, pi.Finding(c.fault))
		}
	}
	return devices
}

// checkClock times half a second of conversions. Only the first chip's DRDY is wired.
func (b *bank) checkClock(devices []daq.Device) {
	_, period, err := b.measure(b.config.ChipRate / 2)
	if err != nil {
		devices[0].Faults = append(devices[0].Faults, pi.Finding(err))
	}
	if period == 0 {
		return
	}
	for i, c := range b.chips {
		if c.fault == nil {
			devices[i].Rate, devices[i].Clock = 1e9/period, "taken to be that of chip 1; obeys SYNC"
		}
	}
	devices[0].Clock = fmt.Sprintf("%+.0f ppm against the unit's clock; obeys SYNC", 1e6*(float64(b.config.period())/period-1))
}

// selfTest converts the internal level with either sign, so that the offset cancels.
func (b *bank) selfTest(c *chip, d *daq.Device) error {
	levels := make([]float64, len(c.gains))
	for _, test := range []struct {
		signal ads131.Signal
		sign   float64
	}{{ads131.PositiveTest, 1}, {ads131.NegativeTest, -1}} {
		if err := c.Convert(test.signal); err != nil {
			return err
		}
		for i := -ads131.Unsettled - 2; i < testReadings; i++ { // the FIFO holds two from before
			b.Sleep(b.config.period())
			if _, err := c.Read(); err != nil {
				return err
			}
			for channel := 0; channel < len(levels) && i >= 0; channel++ {
				levels[channel] += test.sign * float64(c.Sample(channel)) / (2 * testReadings)
			}
		}
	}
	for channel, level := range levels {
		result := daq.SelfTest{Input: c.firstInput + channel, Measured: math.Round(level), Expected: math.Round(ads131.TestLevel)}
		result.Pass = math.Abs(level/ads131.TestLevel-1) <= testTolerance
		d.SelfTest = append(d.SelfTest, result)
		if result.Pass {
			continue
		}
		list := &d.Faults
		if c.places[channel] < 0 { // nothing is wired to it
			list = &d.Notes
		}
		list.Note(catalogue.TestLevelMisread{Input: result.Input, Measured: result.Measured, Expected: result.Expected})
	}
	return c.Convert(ads131.Pins)
}
