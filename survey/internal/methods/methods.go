// Package methods lists the analyses of a recording, and is the one path into
// them: a live survey, a stored one and other instruments' files all go through an [Analyser].
//
// An analysis has a file here that joins its package to the rest, and a line in the list below.
package methods

import (
	"tsuji/analysis"
	"tsuji/analysis/hv"
	"tsuji/analysis/spac"
	"tsuji/daq"
	"tsuji/survey/results"
)

// All are the analyses, in the order in which they are shown.
var All = []*Method{
	Array,
	HV,
	Huddle,
}

// A Method is an analysis of a set-up's samples.
type Method struct {
	Name string
	// Summary is its line in the program's help. An analysis that has one gives a
	// section of the result, and gets a command that prints it.
	Summary string
	// Places and Calibrated give that command the flags for a layout, and for a calibration.
	Places, Calibrated bool
	// applies reports whether a survey's result includes the analysis.
	applies func(Recording) bool
	start   func(Recording, Settings) (accumulator, error)
	// combine sets the analysis's part of a result of several set-ups, given the
	// result of the earlier ones and that of the next. Sections need none.
	combine func(combined, earlier, next *results.Result)
}

// An accumulator is a running analysis.
type accumulator interface {
	// add takes a block that has every channel of the Recording.
	add(index int64, block [][]float64)
	// report sets the analysis's part of a result, from what has been added so far.
	report(r *results.Result, s stamp)
}

// A Recording describes the samples that an Analyser will get. Their channels
// are in the order of the sensors and their components.
type Recording struct {
	Sensors []daq.Sensor
	// Layout is in the order of Sensors, or empty if their places are unknown.
	Layout analysis.Layout
	Rate   float64
	// Exclude lists the stretches that every analysis must leave out.
	Exclude []analysis.Span
	// Calibration is nil, or has no channels, if there is none.
	Calibration *results.Calibration
	// Huddle is set if the sensors stood side by side. Source is the kind of source.
	Huddle bool
	Source string
}

// firstChannel returns the place of a sensor's first channel in a block.
func (rec Recording) firstChannel(sensor int) (channel int) {
	for _, before := range rec.Sensors[:sensor] {
		channel += len(before.Components)
	}
	return channel
}

func (rec Recording) calibrated() bool {
	return rec.Calibration != nil && len(rec.Calibration.Channels) > 0
}

// Settings are those of the analyses that a user can set.
type Settings struct {
	Array spac.Settings
	HV    hv.Settings
}

// DefaultSettings are those of a survey's own result.
func DefaultSettings() Settings { return Settings{spac.DefaultSettings(), hv.DefaultSettings()} }
