package results

import (
	"io"
	"reflect"
	"time"

	"tsuji/analysis/huddle"
	"tsuji/daq"
	"tsuji/internal/catalogue"
	"tsuji/internal/fileio"
	"tsuji/survey/format"
)

// A Calibration is a huddle's outcome, and what it was made with.
type Calibration struct {
	Format    int          `json:"format"`
	Recorded  time.Time    `json:"recorded"`
	Source    string       `json:"source"`
	Simulated bool         `json:"simulated"`
	Sensors   []daq.Sensor `json:"sensors"`
	huddle.Calibration
}

// Fits reports whether a source has the sensors and gains that were calibrated.
func (c *Calibration) Fits(d daq.Description) bool {
	return c.Source == d.Kind && c.Simulated == d.Simulated && reflect.DeepEqual(c.Sensors, d.Sensors)
}

// ReadCalibration reads a calibration file.
func ReadCalibration(path string) (*Calibration, error) {
	return fileio.Parse(path, func(r io.Reader) (*Calibration, error) {
		var c Calibration
		if err := format.Decode(r, &c, &c.Format); err != nil {
			return nil, err
		}
		if !c.Usable {
			return nil, catalogue.Error(catalogue.UnusableCalibration{})
		}
		return &c, c.Validate()
	})
}

// Save writes the calibration to a file.
func (c *Calibration) Save(path string) error { return fileio.WriteJSON(path, c) }
