// Package survey is a survey's life: it records a source into a folder,
// analyses it live or later through the same code, and lists what is stored.
//
// The folder is the truth, and there is no database. It holds survey.json, the
// recording as miniSEED, which is never rewritten, and result.json, which can
// always be computed again. docs/survey-folder.md describes them.
package survey

import (
	"fmt"
	"math"
	"time"
	"unicode/utf8"

	"tsuji/analysis"
	"tsuji/daq"
	"tsuji/waveform"
)

const (
	formatVersion = 1
	manifestFile  = "survey.json"
	// manifestCopy stands in for a manifest that has lost its end.
	manifestCopy = ".survey.json"
	resultFile   = "result.json"
	// lockFile is locked by the process that is recording. The system releases
	// the lock when that dies, which tells a running survey from an interrupted one.
	lockFile = ".recording"
)

// A State says how far a survey got.
type State string

// The states. An interrupted survey ended by a fault, and holds what came before it.
const (
	Recording   State = "recording"
	Complete    State = "complete"
	Interrupted State = "interrupted"
)

// A Survey is the content of survey.json.
type Survey struct {
	Format  int       `json:"format"`
	ID      string    `json:"id"`
	Program string    `json:"program"`
	Created time.Time `json:"created"`
	State   State     `json:"state"`
	Site    Site      `json:"site"`
	// Huddle is set if the sensors stood side by side, to be calibrated.
	Huddle bool `json:"huddle,omitempty"`
	// Source is the kind of source, such as "sim" or "replay".
	Source    string  `json:"source"`
	Simulated bool    `json:"simulated"`
	TrueC40   float64 `json:"true_c40,omitempty"`
	Setups    []Setup `json:"setups"`

	// Dir is the folder that it was read from or written to.
	Dir string `json:"-"`
}

// A Site is where a survey was made.
type Site struct {
	Name     string        `json:"name"`
	Notes    string        `json:"notes,omitempty"`
	Location *daq.Location `json:"location,omitempty"`
}

func (s Site) validate() error {
	const maxName, maxNotes = 200, 10000
	if utf8.RuneCountInString(s.Name) > maxName || utf8.RuneCountInString(s.Notes) > maxNotes {
		return fmt.Errorf("a site's name may have %d characters, and its notes %d", maxName, maxNotes)
	}
	if l := s.Location; l != nil && !(math.Abs(l.Latitude) <= 90 && math.Abs(l.Longitude) <= 180) {
		return fmt.Errorf("a latitude of %g° and a longitude of %g°: they must be within ±90° and ±180°", l.Latitude, l.Longitude)
	}
	return nil
}

// A Setup is one placing of the sensors and its recording.
type Setup struct {
	File  string    `json:"file"`
	Start time.Time `json:"start"`
	Rate  float64   `json:"rate"`
	// Duration, in seconds, and the file's size are 0 until the recording has been closed.
	Duration    float64   `json:"duration"`
	Bytes       int64     `json:"bytes,omitempty"`
	Interrupted bool      `json:"interrupted,omitempty"`
	Clock       daq.Clock `json:"clock"`
	Sensors     []Sensor  `json:"sensors"`
	// Layout is in the order of Sensors, or empty if their places are unknown.
	Layout analysis.Layout `json:"layout"`
	// RecordedLayout is the layout as first given, if it has been corrected since.
	RecordedLayout analysis.Layout `json:"recorded_layout,omitempty"`
	// Exclude lists the stretches that the surveyor has chosen to leave out.
	Exclude []analysis.Span `json:"exclude,omitempty"`
	// Calibration is the file of the huddle calibration that applies, if any.
	Calibration string `json:"calibration,omitempty"`
	// Findings are about the acquisition.
	Findings analysis.Findings `json:"findings"`
}

// A Sensor is an instrument, and the codes of its channels in the miniSEED file.
type Sensor struct {
	daq.Sensor
	Network  string   `json:"network"`
	Station  string   `json:"station"`
	Channels []string `json:"channels"`
}

func (s Sensor) ids() []waveform.ID {
	ids := make([]waveform.ID, len(s.Channels))
	for i, channel := range s.Channels {
		ids[i] = waveform.ID{Network: s.Network, Station: s.Station, Channel: channel}
	}
	return ids
}

func (s Setup) names() (names []string) {
	for _, sensor := range s.Sensors {
		names = append(names, sensor.Name)
	}
	return names
}

func (s Setup) ids() (ids []waveform.ID) {
	for _, sensor := range s.Sensors {
		ids = append(ids, sensor.ids()...)
	}
	return ids
}
