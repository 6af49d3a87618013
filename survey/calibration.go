package survey

import (
	"errors"
	"io"
	"io/fs"
	"path/filepath"
	"reflect"
	"time"

	"tsuji/analysis/huddle"
	"tsuji/daq"
	"tsuji/internal/fileio"
)

// calibrationFile, in a folder of surveys, is the calibration that new ones there get.
const calibrationFile = "calibration.json"

// A Calibration is a huddle's outcome, and what it was made with.
type Calibration struct {
	Format    int          `json:"format"`
	Recorded  time.Time    `json:"recorded"`
	Source    string       `json:"source"`
	Simulated bool         `json:"simulated"`
	Sensors   []daq.Sensor `json:"sensors"`
	huddle.Calibration
}

func newCalibration(c huddle.Calibration, source string, setup Setup, simulated bool) *Calibration {
	out := &Calibration{Format: formatVersion, Recorded: setup.Start, Source: source, Simulated: simulated, Calibration: c}
	for _, s := range setup.Sensors {
		out.Sensors = append(out.Sensors, s.Sensor)
	}
	return out
}

func (c *Calibration) empty() bool { return c == nil || len(c.Channels) == 0 }

// fits reports whether the source still has the sensors and gains that were calibrated.
func (c *Calibration) fits(d daq.Description) bool {
	return c.Source == d.Kind && c.Simulated == d.Simulated && reflect.DeepEqual(c.Sensors, d.Sensors)
}

// ReadCalibration reads a calibration file.
func ReadCalibration(path string) (*Calibration, error) {
	return fileio.Parse(path, func(r io.Reader) (*Calibration, error) {
		var c Calibration
		if err := parseJSON(r, &c, &c.Format); err != nil {
			return nil, err
		}
		if !c.Usable {
			return nil, errors.New("it is not a usable calibration")
		}
		return &c, c.Validate()
	})
}

// Save writes the calibration to a file.
func (c *Calibration) Save(path string) error { return fileio.WriteJSON(path, c) }

// storedCalibration returns the calibration in a folder of surveys, or nil if
// there is none. An error says why the one that is there cannot be used.
func storedCalibration(dataDir string, d daq.Description) (*Calibration, error) {
	c, err := ReadCalibration(filepath.Join(dataDir, calibrationFile))
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case err != nil:
		return nil, err
	case !c.fits(d):
		return nil, errors.New("it was made with other sensors or gains")
	}
	return c, nil
}
