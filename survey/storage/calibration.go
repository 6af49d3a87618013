package storage

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"tsuji/daq"
	"tsuji/internal/catalogue"
	"tsuji/survey/format"
	"tsuji/survey/results"
)

// A CalibrationFile is the path of a unit's calibration: the one that its new surveys get.
type CalibrationFile string

// CalibrationIn returns the place of the calibration in a folder of surveys.
func CalibrationIn(dataDir string) CalibrationFile {
	return CalibrationFile(filepath.Join(dataDir, format.UnitCalibration))
}

// CalibrationBeside returns the place of the calibration in the folder that holds a survey's folder.
func CalibrationBeside(dir string) CalibrationFile { return CalibrationIn(filepath.Join(dir, "..")) }

// For returns the calibration of a source, or nil if there is no file. An error
// says why the one that is there cannot be used.
func (f CalibrationFile) For(d daq.Description) (*results.Calibration, error) {
	c, err := results.ReadCalibration(string(f))
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case err != nil:
		return nil, err
	case !c.Fits(d):
		return nil, catalogue.Error(catalogue.OtherSensors{})
	}
	return c, nil
}

// Follow brings the file up to date with a huddle that has been corrected, and reports
// whether that changed it. A calibration from a later huddle, or of other sensors, stays.
// One from this huddle is withdrawn if the correction has made it unusable.
func (f CalibrationFile) Follow(corrected *results.Calibration) (changed bool, err error) {
	held, err := f.For(daq.Description{Kind: corrected.Source, Simulated: corrected.Simulated, Sensors: corrected.Sensors})
	if err != nil || held != nil && held.Recorded.After(corrected.Recorded) {
		return false, nil // it is not this huddle's to replace
	}
	if corrected.Usable {
		return true, corrected.Save(string(f))
	}
	if held != nil && held.Recorded.Equal(corrected.Recorded) {
		return true, os.Remove(string(f))
	}
	return false, nil
}
