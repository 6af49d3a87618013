package huddle

import (
	"fmt"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/interp"

	"tsuji/analysis"
)

// A Calibration holds each channel's response against those of the same component.
type Calibration struct {
	// Usable is set if every vertical channel could be calibrated.
	Usable    bool              `json:"usable"`
	Findings  analysis.Findings `json:"findings"`
	Windows   int               `json:"windows"`
	Frequency []float64         `json:"frequency"`
	Channels  []Channel         `json:"channels"`
}

// A Channel is one component of one sensor.
type Channel struct {
	Station   string `json:"station"`
	Component string `json:"component"`
	// Gain and Coherence are typical values from 3 to 20 Hz.
	Gain      float64 `json:"gain"`
	Coherence float64 `json:"coherence"`
	Reversed  bool    `json:"reversed"`
	// Amplitude and Phase, in radians and without any reversal, are by frequency
	// and against the mean of the sensors.
	Amplitude []float64 `json:"amplitude"`
	Phase     []float64 `json:"phase"`
}

// Validate reports a Calibration that could not have been measured, as after a bad edit.
func (c *Calibration) Validate() error {
	for i, f := range c.Frequency {
		if i > 0 && f <= c.Frequency[i-1] {
			return fmt.Errorf("frequency %d does not rise", i+1)
		}
	}
	for _, ch := range c.Channels {
		if n := len(c.Frequency); n < 2 || len(ch.Amplitude) != n || len(ch.Phase) != n || slices.Min(ch.Amplitude) <= 0 {
			return fmt.Errorf("%s %s needs a positive amplitude and a phase at each of two or more frequencies", ch.Station, ch.Component)
		}
	}
	return nil
}

// Response returns a channel's response, or nil if it was not calibrated. It is
// level beyond the measured frequencies. A nil Calibration has no channels.
func (c *Calibration) Response(station string, component byte) analysis.Response {
	if c == nil {
		return nil
	}
	i := slices.IndexFunc(c.Channels, func(ch Channel) bool { return ch.Station == station && ch.Component == string(component) })
	if i < 0 {
		return nil
	}
	ch, sign := c.Channels[i], 1.0
	if ch.Reversed {
		sign = -1
	}
	amplitude, phase := polyline(c.Frequency, ch.Amplitude), polyline(c.Frequency, ch.Phase)
	return func(f float64) complex128 { return cmplx.Rect(sign*amplitude.Predict(f), phase.Predict(f)) }
}

func polyline(x, y []float64) (p interp.PiecewiseLinear) {
	_ = p.Fit(x, y) // which never returns an error
	return p
}
