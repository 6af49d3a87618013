package webui

import (
	"errors"
	"io/fs"
	"net/http"
	"path/filepath"

	"tsuji/analysis"
	"tsuji/internal/stamp"
	"tsuji/survey/format"
	"tsuji/survey/monitor"
)

// An earthquake is what the list says of one.
type earthquake struct {
	// Peak is the identified ground's first, in hertz. It is nil until the
	// analyses have ended, and if a finding doubts it: a line has no room to say so.
	Peak *float64 `json:"peak"`
}

// earthquakes remembers the lines, since an earthquake's results are long.
var earthquakes stamp.Cache[*earthquake]

func init() { addJSON("GET", "/surveys/{folder}/earthquake", api.earthquake) }

func (a api) earthquake(r *http.Request) (any, error) {
	dir, err := a.surveyDir(r.PathValue("folder"))
	if err != nil {
		return nil, err
	}
	if a.Monitor != nil && a.Monitor.Status().Pending > 0 {
		return monitor.Read(dir) // the monitor may be analysing this very one
	}
	return monitor.Load(dir)
}

// earthquakeIn returns nil for an ordinary survey.
func earthquakeIn(dir string) *earthquake {
	return earthquakes.Get(dir, func() (*earthquake, []string) {
		sources := []string{filepath.Join(dir, format.Earthquake)}
		switch e, err := monitor.Read(dir); {
		case errors.Is(err, fs.ErrNotExist):
			return nil, sources
		case err != nil || e.Findings.Grade(e.Identification != nil) != analysis.Good || e.Identification.Findings.Biased():
			return &earthquake{}, sources
		default:
			return &earthquake{Peak: new(e.Identification.Peak.Identified)}, sources
		}
	})
}
