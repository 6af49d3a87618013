package survey

import (
	"context"

	"tsuji/daq"
	"tsuji/survey/inputs"
	"tsuji/survey/recording"
	"tsuji/survey/results"
	"tsuji/survey/storage"
	"tsuji/survey/unit"
)

// Open has moved.
//
// Deprecated: Use [storage.Open].
func Open(dir string) (*Survey, error) { return storage.Open(dir) }

// NewDir has moved.
//
// Deprecated: Use [storage.NewDir].
func NewDir(dataDir string) string { return storage.NewDir(dataDir) }

// List has moved.
//
// Deprecated: Use [storage.List].
func List(dataDir string) ([]Summary, error) { return storage.List(dataDir) }

// Folders has moved.
//
// Deprecated: Use [storage.Folders].
func Folders(dataDir string) (dirs []string, err error) { return storage.Folders(dataDir) }

// IsFolder has moved.
//
// Deprecated: Use [storage.IsFolder].
func IsFolder(dir string) bool { return storage.IsFolder(dir) }

// Summarise has moved.
//
// Deprecated: Use [storage.Summarise].
func Summarise(dir string) (Summary, error) { return storage.Summarise(dir) }

// Files has moved.
//
// Deprecated: Use [storage.Files].
func Files(dir string) (files []File, err error) { return storage.Files(dir) }

// Hold has moved.
//
// Deprecated: Use [storage.Hold].
func Hold(dir string) (release func(), err error) { return storage.Hold(dir) }

// InUse has moved.
//
// Deprecated: Use [storage.InUse].
func InUse(dataDir string) bool { return storage.InUse(dataDir) }

// Revise has moved.
//
// Deprecated: Use [storage.Revise].
func Revise(dir string) Revision { return storage.Revise(dir) }

// ReanalyseAll has moved.
//
// Deprecated: Use [storage.ReanalyseAll].
func ReanalyseAll(ctx context.Context, dataDir string, progress func(done, total int)) ([]Revision, error) {
	return storage.ReanalyseAll(ctx, dataDir, progress)
}

// ReadCalibration has moved.
//
// Deprecated: Use [results.ReadCalibration].
func ReadCalibration(path string) (*Calibration, error) { return results.ReadCalibration(path) }

// Load has moved.
//
// Deprecated: Use [inputs.Load].
func Load(paths ...string) (*Input, error) { return inputs.Load(paths...) }

// SpaceIn has moved.
//
// Deprecated: Use [recording.SpaceIn].
func SpaceIn(path string, d daq.Description) Space { return recording.SpaceIn(path, d) }

// NewUnit has moved.
//
// Deprecated: Use [unit.New].
func NewUnit(source daq.Source, dataDir string) (*Unit, error) { return unit.New(source, dataDir) }

// Record begins a survey in the folder dir. If the folder above dir holds a calibration
// of the source's sensors, the survey gets a copy, and a usable huddle replaces it.
//
// Deprecated: Use [recording.Options.Record], which is told where the calibration is.
func Record(ctx context.Context, source daq.Source, dir string, plan Plan) (*Recorder, error) {
	return recording.Options{Calibration: storage.CalibrationBeside(dir)}.Record(ctx, source, dir, plan)
}

// Extend is like Record, but adds a set-up to the survey in dir.
//
// Deprecated: Use [recording.Options.Extend], which is told where the calibration is.
func Extend(ctx context.Context, source daq.Source, dir string, plan Plan) (*Recorder, error) {
	return recording.Options{Calibration: storage.CalibrationBeside(dir)}.Extend(ctx, source, dir, plan)
}
