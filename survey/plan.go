package survey

import (
	"errors"
	"fmt"
	"math"

	"tsuji/analysis"
	"tsuji/daq"
)

// DefaultDuration is the length in seconds of Konno's 65,536 samples at 200 Hz, rounded up.
const DefaultDuration = 328

// ErrBadPlan is wrapped by the error for a Plan or an Edit that cannot be carried out.
var ErrBadPlan = errors.New("that cannot be done")

// A Plan says what to record.
type Plan struct {
	// Site is ignored for a further set-up of a survey. Without a location, the source's is used.
	Site Site `json:"site"`
	// Legs place three sensors. Without them the source's own layout holds, if it has one.
	Legs *Legs `json:"legs"`
	// Duration is in seconds. With 0, recording goes on until it is stopped or the source ends.
	Duration float64 `json:"duration"`
	// AutoStop ends the recording earlier, once there is enough.
	AutoStop bool `json:"auto_stop"`
	// Huddle records the sensors side by side. If the calibration is usable,
	// later surveys in the same folder of surveys get it.
	Huddle bool `json:"huddle"`
}

// setup checks a Plan against a source, and returns its Setup without files or a start time.
func (p Plan) setup(d daq.Description) (setup Setup, err error) {
	if !(p.Duration >= 0 && p.Duration <= 366*86400) || p.Duration > 0 && math.Round(p.Duration*d.Rate) < 1 {
		return setup, fmt.Errorf("a duration of %g s: it must be from one sample to a year", p.Duration)
	}
	setup = Setup{Rate: d.Rate, Sensors: newSensors(d), Layout: append(analysis.Layout{}, d.Layout...)}
	if p.Huddle {
		setup.Layout = analysis.Layout{}
	} else if p.Legs != nil {
		setup.Layout, err = p.Legs.Layout(setup.names())
	}
	return setup, errors.Join(err, p.Site.validate())
}

// places returns where the sensors of a set-up stand, for a source that cares.
func (p Plan) places(setup Setup) analysis.Layout {
	if !p.Huddle {
		return setup.Layout
	}
	var together analysis.Layout
	for _, name := range setup.names() {
		together = append(together, analysis.Position{Name: name})
	}
	return together
}

// limit returns the index at which the recording ends.
func (p Plan) limit(rate float64) int64 {
	if p.Duration == 0 {
		return math.MaxInt64
	}
	return int64(math.Round(p.Duration * rate))
}
