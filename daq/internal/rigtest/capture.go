package rigtest

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"tsuji/daq"
	"tsuji/internal/chipmodel"
)

// A Capture is the beginning of a stream, in volts.
type Capture struct {
	daq.Report
	// Start is the virtual time of the first sample, in seconds.
	Start float64
	Rate  float64
	Volts [][]float64
}

// A Test is a *testing.T or a *rapid.T.
type Test interface {
	Helper()
	Fatalf(format string, args ...any)
}

// Record captures so many seconds from a rig on the Board. The test fails if the blocks do not follow
// one another or hold anything but whole counts and NaN, or if the rig keeps a port or line afterwards.
func (b Board) Record(t Test, rig daq.Rig, seconds float64) Capture {
	t.Helper()
	c, err := capture(rig, seconds)
	if held := b.Held(); err != nil || len(held) > 0 {
		t.Fatalf("the error is %v, and %v are still held", err, held)
	}
	return c
}

func capture(rig daq.Rig, seconds float64) (c Capture, err error) {
	stream, err := rig.Open(context.Background(), nil)
	if err != nil {
		return c, err
	}
	defer func() { err, c.Report = errors.Join(err, stream.Close()), stream.Report() }()
	d := rig.Describe()
	var scales []float64
	for _, sensor := range d.Sensors {
		for _, response := range sensor.Responses {
			scales = append(scales, response.VoltsPerCount)
		}
	}
	c = Capture{Start: float64(stream.Start().Sub(chipmodel.Epoch)) / float64(time.Second), Rate: d.Rate, Volts: make([][]float64, len(scales))}
	for next := int64(0); float64(next) < seconds*d.Rate; {
		block, err := stream.Next(context.Background())
		if err != nil {
			return c, err
		}
		if block.Index != next {
			return c, fmt.Errorf("block %d comes in place of %d", block.Index, next)
		}
		for channel, samples := range block.Samples {
			for _, v := range samples {
				if v != math.Round(v) && !math.IsNaN(v) {
					return c, fmt.Errorf("%g is not a whole count", v)
				}
				c.Volts[channel] = append(c.Volts[channel], v*scales[channel])
			}
		}
		next = block.End()
	}
	return c, nil
}

// Compare holds a channel against what its input was given, from so many seconds
// into the capture. It returns the largest error in volts, and the seconds that are gaps.
func (c Capture) Compare(channel int, signal chipmodel.Signal, input int, from float64) (worst, lost float64) {
	for i := int(from * c.Rate); i < len(c.Volts[channel]); i++ {
		if v := c.Volts[channel][i]; math.IsNaN(v) {
			lost += 1 / c.Rate
		} else {
			worst = max(worst, math.Abs(v-signal(input, c.Start+float64(i)/c.Rate)))
		}
	}
	return worst, lost
}

// Codes lists the codes of the findings, in order.
func (c Capture) Codes() (codes []string) {
	for _, f := range c.Findings {
		codes = append(codes, f.Code)
	}
	return codes
}
