package unit

import (
	"time"

	"tsuji/analysis"
	"tsuji/daq"
	"tsuji/daq/check"
	"tsuji/survey/recording"
	"tsuji/survey/storage"
)

// Status says what a Unit is doing.
type Status struct {
	Source    daq.Description     `json:"source"`
	Recording *recording.Progress `json:"recording"`
	// Error is the fault that ended the last recording.
	Error string `json:"error,omitempty"`
	// Problem is the Error as data.
	Problem *analysis.Finding `json:"problem,omitempty"`
	// Revision changes when a survey is begun, finished, edited or added, or gets its profile.
	Revision int64           `json:"revision"`
	Space    recording.Space `json:"space"`
	// Location is where the GNSS receiver is now.
	Location *daq.Location `json:"location"`
	// Calibrated is the date of the huddle whose calibration new surveys get.
	Calibrated *time.Time `json:"calibrated"`
	// LastPlan is that of the latest survey.
	LastPlan *recording.Plan `json:"last_plan"`
	// Check is the latest check of the hardware, until a recording begins.
	Check *check.Report `json:"check"`
	// Reanalysis is the latest one of all surveys.
	Reanalysis *Reanalysis `json:"reanalysis"`
}

// Status returns what the Unit is doing.
func (u *Unit) Status() Status {
	d := daq.Description{Kind: "none", Sensors: []daq.Sensor{}}
	if u.source != nil {
		d = u.source.Describe()
	}
	status := Status{Source: d, Space: recording.SpaceIn(u.dataDir, d)}
	if locator, ok := u.source.(daq.Locator); ok {
		status.Location = locator.Location()
	}
	if r, running := u.latest(); running {
		status.Recording = r.Progress()
	} else if r != nil {
		if _, _, err := r.Wait(); err != nil {
			status.Error = err.Error()
			status.Problem = analysis.Explain(err)
		}
	}
	if date := u.calibrationDate(d); !date.IsZero() {
		status.Calibrated = &date
	}
	u.mu.Lock()
	defer u.mu.Unlock()
	status.Revision = u.revision
	status.LastPlan = u.lastPlan
	status.Check = u.checked
	if u.batch != nil {
		status.Reanalysis = new(u.batch.status)
	}
	return status
}

// calibrationDate is zero without a calibration. One that does not fit becomes a finding of the next survey.
func (u *Unit) calibrationDate(d daq.Description) time.Time {
	file := storage.CalibrationIn(u.dataDir)
	path := string(file)
	return u.calibrated.Get(path, func() (date time.Time, _ []string) {
		if c, _ := file.For(d); c != nil {
			date = c.Recorded
		}
		return date, []string{path}
	})
}
