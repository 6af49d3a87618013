package monitor

import (
	"encoding/json"
	"fmt"
	"io"
	"path/filepath"

	"tsuji/analysis"
	"tsuji/analysis/borehole"
	"tsuji/analysis/ground"
	"tsuji/internal/catalogue"
	"tsuji/internal/fileio"
	"tsuji/survey/format"
	"tsuji/survey/storage"
	"tsuji/survey/vertical"
)

// An Event is the content of borehole.json.
type Event struct {
	Format int `json:"format"`
	// Trigger is in seconds from the start of the recording.
	Trigger float64      `json:"trigger"`
	Model   ground.Model `json:"model"`
	Sensors []Sensor     `json:"sensors"`
	// Analysed is false while the earthquake is being recorded. After that, an
	// analysis is nil only if it failed, and a finding says why.
	Analysed       bool                       `json:"analysed"`
	Identification *vertical.Identification   `json:"identify"`
	Transfer       *vertical.TransferFunction `json:"transfer"`
	Findings       analysis.Findings          `json:"findings"`

	signalEnd *float64 // seconds after the trigger, if a sensor fell silent before the recording ended
}

// Read returns the Event of a survey folder as it is stored. The error wraps
// fs.ErrNotExist if the survey is no earthquake.
func Read(dir string) (*Event, error) {
	return fileio.Parse(filepath.Join(dir, format.Earthquake), func(r io.Reader) (*Event, error) {
		e := &Event{}
		if err := format.Decode(r, e, &e.Format); err != nil {
			return nil, err
		}
		return e, nil
	})
}

// Load is like Read, but analyses an earthquake that has been recorded and has no
// results, as after a power cut. That can take some seconds.
func Load(dir string) (*Event, error) {
	e, err := Read(dir)
	if err != nil || e.Analysed {
		return e, err
	}
	s, err := storage.Open(dir)
	if err != nil {
		return nil, err
	}
	if s.State != storage.Recording {
		e.analyse(dir)
		_ = e.save(dir) // the folder may be read-only, and the results can be computed again
	}
	return e, nil
}

// Files returns the earthquake's records, for vertical.Load.
func (e *Event) Files(dir string) (files []vertical.File) {
	for _, s := range e.Sensors {
		files = append(files, vertical.File{Path: dir, Station: s.Name, Depth: s.Depth, Azimuth: s.Azimuth})
	}
	return files
}

func (e *Event) save(dir string) error {
	data, err := json.Marshal(e)
	if err != nil {
		return err
	}
	return fileio.Replace(filepath.Join(dir, format.Earthquake), data)
}

// analyse runs both analyses with their defaults, as the commands do.
func (e *Event) analyse(dir string) {
	e.Analysed = true
	e.Findings = analysis.Findings{}
	transferErr := e.attempt(dir, func(in *vertical.Input) (err error) {
		e.Transfer, err = in.Transfer(e.Model, borehole.DefaultTransferSettings())
		return err
	})
	identifyErr := e.attempt(dir, func(in *vertical.Input) (err error) {
		e.Identification, err = in.Identify(e.Model, borehole.DefaultIdentifySettings(), nil)
		return err
	})
	e.checkEnd(dir)
	if transferErr != nil {
		e.Findings.Note(catalogue.TransferFailed{Cause: transferErr})
	}
	if identifyErr != nil {
		e.Findings.Note(catalogue.IdentifyFailed{Cause: identifyErr})
	}
	if e.Transfer != nil && e.Transfer.Interval == nil && e.Identification != nil {
		e.Findings.Note(catalogue.NoEarthquake{})
	}
}

// checkEnd notes an earthquake whose recording was interrupted.
func (e *Event) checkEnd(dir string) {
	s, err := storage.Open(dir)
	if err != nil || s.State != storage.Interrupted {
		return // the analyses report a folder that does not open
	}
	seconds := s.Setups[0].Duration
	if result, err := s.Result(); err == nil {
		seconds = result.Array.Duration // which is known after a power cut too
	}
	whole := max(0, seconds-e.Trigger)
	if e.signalEnd != nil {
		whole = *e.signalEnd
	}
	e.Findings.Note(catalogue.EarthquakeCutShort{Value: whole})
}

// attempt runs an analysis. It turns a panic into an error, since nothing may end the watch.
func (e *Event) attempt(dir string, run func(*vertical.Input) error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	in, err := vertical.Load(e.Files(dir), vertical.Selection{})
	if err != nil {
		return err
	}
	return run(in)
}
