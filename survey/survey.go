// Package survey is a survey's life: it records a source into a folder,
// analyses it live or later through the same code, and lists what is stored.
//
// The folder is the truth, and there is no database. It holds survey.json, the
// recording as miniSEED, which is never rewritten, and result.json, which can
// always be computed again. docs/formats.md describes them.
package survey

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"

	"tsuji/analysis"
	"tsuji/daq"
	"tsuji/internal/fileio"
	"tsuji/internal/table"
	"tsuji/waveform"
)

const (
	formatVersion = 1
	manifestFile  = "survey.json"
	resultFile    = "result.json"
	// lockFile is locked by the process that is recording. The system releases
	// the lock when that dies, which tells a running survey from an interrupted one.
	lockFile = ".recording"
)

// A State says how far a survey got.
type State string

// The states. An interrupted survey ended by a fault, and holds what came before it.
const (
	Recording   State = "recording"
	Complete    State = "complete"
	Interrupted State = "interrupted"
)

// A Survey is the content of survey.json.
type Survey struct {
	Format  int       `json:"format"`
	ID      string    `json:"id"`
	Program string    `json:"program"`
	Created time.Time `json:"created"`
	State   State     `json:"state"`
	Site    Site      `json:"site"`
	// Source is the kind of source, such as "sim" or "replay".
	Source    string  `json:"source"`
	Simulated bool    `json:"simulated"`
	TrueC40   float64 `json:"true_c40,omitempty"`
	Setups    []Setup `json:"setups"`

	// Dir is the folder that it was read from or written to.
	Dir string `json:"-"`
}

// A Site is where a survey was made.
type Site struct {
	Name string `json:"name"`
}

// A Setup is one placing of the sensors and its recording.
type Setup struct {
	File  string    `json:"file"`
	Start time.Time `json:"start"`
	Rate  float64   `json:"rate"`
	// Duration is in seconds, and 0 until the recording has been closed.
	Duration float64  `json:"duration"`
	Sensors  []Sensor `json:"sensors"`
	// Layout is in the order of Sensors, or empty if their places are unknown.
	Layout analysis.Layout `json:"layout"`
	// Findings are about the acquisition.
	Findings analysis.Findings `json:"findings"`
}

// A Sensor is an instrument, and the codes of its channels in the miniSEED file.
type Sensor struct {
	daq.Sensor
	Network  string   `json:"network"`
	Station  string   `json:"station"`
	Channels []string `json:"channels"`
}

func (s Sensor) ids() []waveform.ID {
	ids := make([]waveform.ID, len(s.Channels))
	for i, channel := range s.Channels {
		ids[i] = waveform.ID{Network: s.Network, Station: s.Station, Channel: channel}
	}
	return ids
}

func (s Setup) ids() (ids []waveform.ID) {
	for _, sensor := range s.Sensors {
		ids = append(ids, sensor.ids()...)
	}
	return ids
}

// Open reads the survey in a folder.
func Open(dir string) (*Survey, error) {
	// Ask before reading: a recorder lets go of the lock after its last write.
	running := isLocked(dir)
	s, err := fileio.Parse(filepath.Join(dir, manifestFile), parseManifest)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s is not a survey folder: %w", dir, err)
	} else if err != nil {
		return nil, err
	}
	s.Dir = dir
	if s.State == Recording && !running && !isLocked(dir) {
		s.State = Interrupted
	}
	return s, nil
}

func isLocked(dir string) bool {
	lock := flock.New(filepath.Join(dir, lockFile), flock.SetFlag(os.O_RDONLY))
	free, err := lock.TryRLock()
	_ = lock.Close() // it was only a probe
	return err == nil && !free
}

func parseManifest(r io.Reader) (*Survey, error) {
	text, err := table.ReadText(r)
	if err != nil {
		return nil, err
	}
	var s Survey
	err = json.Unmarshal([]byte(text), &s)
	var syntax *json.SyntaxError
	switch {
	case s.Format > formatVersion:
		return nil, fmt.Errorf("it has format version %d, and this program reads up to %d: use a newer tsuji", s.Format, formatVersion)
	case errors.As(err, &syntax):
		return nil, fmt.Errorf("byte %d: %w", syntax.Offset, err)
	case err != nil:
		return nil, err
	case s.Format < 1 || len(s.Setups) == 0:
		return nil, errors.New("it has no format version or no set-up")
	}
	for i, setup := range s.Setups {
		if err := setup.validate(); err != nil {
			return nil, fmt.Errorf("set-up %d: %w", i+1, err)
		}
	}
	return &s, nil
}

func (s Setup) validate() error {
	if !filepath.IsLocal(s.File) {
		return fmt.Errorf("its file, %q, is not inside the folder", s.File)
	}
	if len(s.Sensors) == 0 || len(s.Layout) > 0 && len(s.Layout) != len(s.Sensors) {
		return fmt.Errorf("it has %d sensors and %d places", len(s.Sensors), len(s.Layout))
	}
	for _, sensor := range s.Sensors {
		if len(sensor.Channels) == 0 || len(sensor.Channels) != len(sensor.Components) {
			return fmt.Errorf("%s has %d channels for the components %q", sensor.Name, len(sensor.Channels), sensor.Components)
		}
	}
	return s.Layout.Validate()
}

func (s *Survey) save() error {
	return fileio.WriteJSON(filepath.Join(s.Dir, manifestFile), s)
}
