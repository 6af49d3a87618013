package monitor

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"tsuji/analysis"
	"tsuji/analysis/borehole"
	"tsuji/analysis/ground"
	"tsuji/internal/fileio"
	"tsuji/internal/table"
	"tsuji/survey"
	"tsuji/survey/vertical"
)

const (
	formatVersion = 1
	eventFile     = "borehole.json"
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
}

// Read returns the Event of a survey folder as it is stored. The error wraps
// fs.ErrNotExist if the survey is no earthquake.
func Read(dir string) (*Event, error) {
	return fileio.Parse(filepath.Join(dir, eventFile), func(r io.Reader) (*Event, error) {
		text, err := table.ReadText(r)
		if err != nil {
			return nil, err
		}
		e := &Event{}
		switch err = json.Unmarshal([]byte(text), e); {
		case e.Format > formatVersion:
			return nil, fmt.Errorf("it has format version %d, and this program reads up to %d: use a newer tsuji", e.Format, formatVersion)
		case err != nil:
			return nil, err
		case e.Format < 1:
			return nil, errors.New("it has no format version")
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
	s, err := survey.Open(dir)
	if err != nil {
		return nil, err
	}
	if s.State != survey.Recording {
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
	return fileio.Replace(filepath.Join(dir, eventFile), data)
}

// analyse runs both analyses with their defaults, as the commands do.
func (e *Event) analyse(dir string) {
	e.Analysed, e.Findings = true, analysis.Findings{}
	e.attempt(dir, "transfer_failed", "The transfer function", func(in *vertical.Input) (err error) {
		e.Transfer, err = in.Transfer(e.Model, borehole.DefaultTransferSettings())
		return err
	})
	e.attempt(dir, "identify_failed", "Vs and Q", func(in *vertical.Input) (err error) {
		e.Identification, err = in.Identify(e.Model, borehole.DefaultIdentifySettings(), nil)
		return err
	})
	if e.Transfer != nil && e.Transfer.Interval == nil && e.Identification != nil {
		e.Findings.Add("no_multiple_reflection", "No vertical multiple reflection was found, so this may be no earthquake. Distrust its Vs and Q.")
	}
}

// attempt turns an analysis's failure into a finding. Not even a panic may end the watch.
func (e *Event) attempt(dir, code, what string, run func(*vertical.Input) error) {
	fail := func(cause any) {
		e.Findings.Add(code, "%s could not be found: %v. The recording is kept.", what, cause)
	}
	defer func() {
		if cause := recover(); cause != nil {
			fail(cause)
		}
	}()
	in, err := vertical.Load(e.Files(dir), vertical.Selection{})
	if err == nil {
		err = run(in)
	}
	if err != nil {
		fail(err)
	}
}
