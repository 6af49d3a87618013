package survey

import (
	"path/filepath"
	"time"

	"tsuji/daq"
	"tsuji/daq/check"
)

// Status says what a Unit is doing.
type Status struct {
	Source    daq.Description `json:"source"`
	Recording *Progress       `json:"recording"`
	// Error is the fault that ended the last recording.
	Error string `json:"error,omitempty"`
	// Revision changes when a survey is begun, finished, edited or added.
	Revision int64 `json:"revision"`
	Space    Space `json:"space"`
	// Location is where the GNSS receiver is now.
	Location *daq.Location `json:"location"`
	// Calibrated is the date of the huddle whose calibration new surveys get.
	Calibrated *time.Time `json:"calibrated"`
	// LastPlan is that of the latest survey.
	LastPlan *Plan `json:"last_plan"`
	// Check is the latest check of the hardware, until a recording begins.
	Check *check.Report `json:"check"`
	// Reanalysis is the latest one of all surveys.
	Reanalysis *Reanalysis `json:"reanalysis"`
}

// Progress describes a running recording. Times are in seconds.
type Progress struct {
	Folder string `json:"folder"`
	// Setup counts from 1.
	Setup   int     `json:"setup"`
	Elapsed float64 `json:"elapsed"`
	// Duration is 0 if the recording runs until it is stopped.
	Duration float64 `json:"duration"`
	// Analysed is how much the latest live result covers.
	Analysed float64 `json:"analysed"`
	// Enough is set when recording longer would gain little.
	Enough   bool     `json:"enough"`
	AutoStop bool     `json:"auto_stop"`
	Huddle   bool     `json:"huddle"`
	Sensors  []Health `json:"sensors"`
}

// Status returns what the Unit is doing.
func (u *Unit) Status() Status {
	d := daq.Description{Kind: "none", Sensors: []daq.Sensor{}}
	if u.source != nil {
		d = u.source.Describe()
	}
	status := Status{Source: d, Space: SpaceIn(u.dataDir, d)}
	if locator, ok := u.source.(daq.Locator); ok {
		status.Location = locator.Location()
	}
	if r, running := u.latest(); running {
		status.Recording = r.progress()
	} else if r != nil && r.err != nil {
		status.Error = r.err.Error()
	}
	if date := u.calibrationDate(d); !date.IsZero() {
		status.Calibrated = &date
	}
	u.mu.Lock()
	defer u.mu.Unlock()
	status.Revision, status.LastPlan, status.Check = u.revision, u.lastPlan, u.checked
	if u.batch != nil {
		status.Reanalysis = new(u.batch.status)
	}
	return status
}

// calibrationDate is zero without a calibration. One that does not fit becomes a finding of the next survey.
func (u *Unit) calibrationDate(d daq.Description) time.Time {
	path := filepath.Join(u.dataDir, calibrationFile)
	return u.calibrated.Get(path, func() (date time.Time, _ []string) {
		if c, _ := storedCalibration(u.dataDir, d); c != nil {
			date = c.Recorded
		}
		return date, []string{path}
	})
}

func (r *Recorder) progress() *Progress {
	s, result := r.Live()
	p := &Progress{
		Folder: filepath.Base(s.Dir), Setup: len(s.Setups), Elapsed: r.Elapsed(), Duration: r.plan.Duration,
		AutoStop: r.plan.AutoStop, Huddle: s.Huddle, Sensors: r.view.health(),
		Analysed: result.arrays()[len(s.Setups)-1].Duration, Enough: result.enough(),
	}
	if whole := r.description.Duration; whole > 0 && (p.Duration == 0 || whole < p.Duration) {
		p.Duration = whole
	}
	return p
}

// enough reports whether the last set-up, or the huddle, has been recorded for long enough.
func (r *Result) enough() bool {
	const huddleWindows = 24
	if c := r.Calibration; c != nil {
		return c.Usable && c.Windows >= huddleWindows
	}
	return r.arrays()[len(r.arrays())-1].Enough
}
