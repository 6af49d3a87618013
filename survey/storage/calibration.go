package storage

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"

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

// Edit applies an edit to the survey in dir, and reports whether the file changed with it. It does
// if the survey is the huddle that the file came from, and is withdrawn if that is no longer usable. A huddle that
// the edit makes usable takes the file's place, unless that is from a later huddle or other sensors.
func (f CalibrationFile) Edit(dir string, e Edit) (s *Survey, result *results.Result, changed bool, err error) {
	wasUnusable := isUnusableHuddle(dir)
	s, result, err = e.Apply(dir)
	if err != nil || result.Calibration == nil {
		return s, result, false, err
	}
	changed, err = f.follow(result.Calibration, wasUnusable)
	return s, result, changed, err
}

func isUnusableHuddle(dir string) bool {
	s, err := Open(dir)
	if err != nil || !s.Huddle {
		return false
	}
	r, err := s.Result()
	return err == nil && r.Calibration != nil && !r.Calibration.Usable
}

func (f CalibrationFile) follow(corrected *results.Calibration, wasUnusable bool) (changed bool, err error) {
	held, unfit := f.For(daq.Description{Kind: corrected.Source, Simulated: corrected.Simulated, Sensors: corrected.Sensors})
	own := held != nil && held.Recorded.Equal(corrected.Recorded)
	replaceable := unfit == nil && (held == nil || held.Recorded.Before(corrected.Recorded))
	switch {
	case own && !corrected.Usable:
		return true, os.Remove(string(f))
	case own && !reflect.DeepEqual(held, corrected), replaceable && wasUnusable && corrected.Usable:
		return true, corrected.Save(string(f))
	}
	return false, nil
}
