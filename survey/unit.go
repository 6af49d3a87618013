package survey

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"tsuji/daq"
)

// Errors for a request that does not fit what the Unit is doing.
var (
	ErrBusy = errors.New("a survey is already being recorded")
	ErrIdle = errors.New("no survey is being recorded")
)

// A Unit is the daemon's state: one source, a folder of surveys, and at most one
// recording at a time. It is safe for concurrent use.
type Unit struct {
	source  daq.Source
	dataDir string

	mu       sync.Mutex
	recorder *Recorder // the latest, running or not
	plan     Plan
}

// NewUnit returns a Unit that keeps its surveys under dataDir, which it creates.
func NewUnit(source daq.Source, dataDir string) (*Unit, error) {
	if err := os.MkdirAll(dataDir, 0o755); err != nil {
		return nil, err
	}
	return &Unit{source: source, dataDir: dataDir}, nil
}

// Status says what a Unit is doing.
type Status struct {
	Source    daq.Description `json:"source"`
	Recording *Progress       `json:"recording"`
	// Error is the fault that ended the last recording.
	Error string `json:"error,omitempty"`
}

// Progress describes a running recording. Times are in seconds.
type Progress struct {
	Folder  string  `json:"folder"`
	Elapsed float64 `json:"elapsed"`
	// Duration is 0 if the recording runs until it is stopped.
	Duration float64 `json:"duration"`
	// Analysed is how much the latest live result covers.
	Analysed float64 `json:"analysed"`
}

// running returns the recorder if it is at work. The caller holds the lock.
func (u *Unit) running() *Recorder {
	if u.recorder == nil {
		return nil
	}
	select {
	case <-u.recorder.Done():
		return nil
	default:
		return u.recorder
	}
}

// Recorder returns the running recorder, or nil.
func (u *Unit) Recorder() *Recorder {
	u.mu.Lock()
	defer u.mu.Unlock()
	return u.running()
}

// Start begins a survey, which goes on whatever becomes of the caller, and
// returns the name of its folder.
func (u *Unit) Start(plan Plan) (string, error) {
	u.mu.Lock()
	defer u.mu.Unlock()
	if u.running() != nil {
		return "", ErrBusy
	}
	dir := NewDir(u.dataDir)
	recorder, err := Record(context.Background(), u.source, dir, plan)
	if err != nil {
		return "", err
	}
	u.recorder, u.plan = recorder, plan
	return filepath.Base(dir), nil
}

// Stop ends the running survey, and returns when its folder is finished.
func (u *Unit) Stop() error {
	recorder := u.Recorder()
	if recorder == nil {
		return ErrIdle
	}
	recorder.Stop()
	_, _, err := recorder.Wait()
	return err
}

// Status returns what the Unit is doing.
func (u *Unit) Status() Status {
	u.mu.Lock()
	defer u.mu.Unlock()
	status := Status{Source: u.source.Describe()}
	if r := u.running(); r != nil {
		s, result := r.Live()
		duration := u.plan.Duration
		if whole := status.Source.Duration; whole > 0 && (duration == 0 || whole < duration) {
			duration = whole
		}
		status.Recording = &Progress{filepath.Base(s.Dir), r.Elapsed(), duration, result.Array.Duration}
	} else if u.recorder != nil {
		if _, _, err := u.recorder.Wait(); err != nil {
			status.Error = err.Error()
		}
	}
	return status
}

// List returns the Unit's surveys, newest first.
func (u *Unit) List() ([]Summary, error) { return List(u.dataDir) }

// Open returns the survey in the named folder and its result, which is the
// live one if it is being recorded.
func (u *Unit) Open(folder string) (*Survey, *Result, error) {
	if !filepath.IsLocal(folder) || folder != filepath.Base(folder) {
		return nil, nil, fmt.Errorf("the survey %q: %w", folder, fs.ErrNotExist)
	}
	if r := u.Recorder(); r != nil {
		if s, result := r.Live(); filepath.Base(s.Dir) == folder {
			return s, result, nil
		}
	}
	s, err := Open(filepath.Join(u.dataDir, folder))
	if err != nil {
		return nil, nil, err
	}
	result, err := s.Result()
	return s, result, err
}
