package recording

import (
	"errors"
	"math"

	"tsuji/analysis"
	"tsuji/daq"
	"tsuji/internal/catalogue"
	"tsuji/survey/setups"
	"tsuji/survey/storage"
)

// DefaultDuration is the length in seconds of Konno's 65,536 samples at 200 Hz, rounded up.
const DefaultDuration = 328

// longestDuration is a year, in seconds.
const longestDuration = 366 * 86400

// A Plan says what to record.
type Plan struct {
	// Site is ignored for a further set-up of a survey. Without a location, the source's is used.
	Site storage.Site `json:"site"`
	// Legs place three sensors. Without them the source's own layout holds, if it has one.
	Legs *setups.Legs `json:"legs"`
	// Duration is in seconds. With 0, recording goes on until it is stopped or the source ends.
	Duration float64 `json:"duration"`
	// AutoStop ends the recording earlier, once there is enough.
	AutoStop bool `json:"auto_stop"`
	// Huddle records the sensors side by side. If the calibration is usable, it
	// becomes the unit's, where the Options name that.
	Huddle bool `json:"huddle"`
}

// setup checks a Plan against a source, and returns its Setup without files or a start time.
func (p Plan) setup(d daq.Description) (setup setups.Setup, err error) {
	if !(p.Duration >= 0 && p.Duration <= longestDuration) || p.Duration > 0 && math.Round(p.Duration*d.Rate) < 1 {
		return setup, catalogue.Error(catalogue.BadDuration{Seconds: p.Duration})
	}
	setup = setups.Setup{Rate: d.Rate, Sensors: newSensors(d), Layout: append(analysis.Layout{}, d.Layout...)}
	if p.Huddle {
		setup.Layout = analysis.Layout{}
	} else if p.Legs != nil {
		setup.Layout, err = p.Legs.Layout(setup.Names())
	}
	return setup, errors.Join(err, p.Site.Validate())
}

// places returns where the sensors of a set-up stand, for a source that cares.
func (p Plan) places(setup setups.Setup) analysis.Layout {
	if !p.Huddle {
		return setup.Layout
	}
	var together analysis.Layout
	for _, name := range setup.Names() {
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
