package survey

import (
	"crypto/rand"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/gofrs/flock"

	"tsuji/analysis"
	"tsuji/daq"
	"tsuji/internal/fileio"
	"tsuji/internal/version"
)

// DefaultDuration is the length in seconds of Konno's 65,536 samples at 200 Hz, rounded up.
const DefaultDuration = 328

const maxNameLength = 200

// ErrBadPlan is wrapped by the error for a Plan that cannot be carried out.
var ErrBadPlan = errors.New("cannot start the survey")

// A Plan says what to record.
type Plan struct {
	Site Site `json:"site"`
	// Legs place three sensors. Without them the source's own layout holds, if it has one.
	Legs *Legs `json:"legs"`
	// Duration is in seconds. With 0, recording goes on until it is stopped or the source ends.
	Duration float64 `json:"duration"`
}

// setup checks a Plan against a source, and returns its Setup without a start time.
func (p Plan) setup(d daq.Description) (setup Setup, err error) {
	if utf8.RuneCountInString(p.Site.Name) > maxNameLength {
		return setup, fmt.Errorf("the site's name is longer than %d characters", maxNameLength)
	}
	if !(p.Duration >= 0 && p.Duration <= 366*86400) || p.Duration > 0 && math.Round(p.Duration*d.Rate) < 1 {
		return setup, fmt.Errorf("a duration of %g s: it must be from one sample to a year", p.Duration)
	}
	setup = Setup{
		File: "setup-1.mseed", Rate: d.Rate, Sensors: newSensors(d),
		Layout: append(analysis.Layout{}, d.Layout...), Findings: append(analysis.Findings{}, d.Findings...),
	}
	if p.Legs != nil {
		var names []string
		for _, s := range d.Sensors {
			names = append(names, s.Name)
		}
		setup.Layout, err = p.Legs.Layout(names)
	}
	return setup, err
}

// NewDir returns the path for a new survey's folder under dataDir. Its name
// sorts by time, and is unique even among units whose clocks are wrong.
func NewDir(dataDir string) string {
	return filepath.Join(dataDir, newID())
}

var generatedID = regexp.MustCompile(`^\d{8}-\d{6}-[a-z2-7]{10}$`)

func newID() string {
	return time.Now().UTC().Format("20060102-150405-") + strings.ToLower(rand.Text()[:10])
}

// A folder is a survey that is being written.
type folder struct {
	*Survey
	lock *flock.Flock
	file disk
}

// create makes a survey's folder, and returns once it would survive a power cut.
func create(dir string, site Site, d daq.Description, setup Setup) (*folder, error) {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return nil, err
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(entries, func(e os.DirEntry) bool { return e.Name() == manifestFile || e.Name() == resultFile }) {
		return nil, fmt.Errorf("%s already holds a survey, and a recording is never overwritten", dir)
	}
	file, err := os.OpenFile(filepath.Join(dir, setup.File), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
	if err != nil {
		return nil, err
	}
	id := filepath.Base(dir)
	if !generatedID.MatchString(id) {
		id = newID()
	}
	f := &folder{
		Survey: &Survey{
			Format: formatVersion, ID: id, Program: version.String(), Created: time.Now().UTC().Truncate(time.Millisecond),
			State: Recording, Site: site, Source: d.Kind, Simulated: d.Simulated, TrueC40: d.TrueC40,
			Setups: []Setup{setup}, Dir: dir,
		},
		lock: flock.New(filepath.Join(dir, lockFile), flock.SetPermissions(0o644)),
		file: file,
	}
	// A file system without locks must not stop a recording. Other processes
	// then take the survey for interrupted while it runs.
	_ = f.lock.Lock()
	if err := errors.Join(f.save(), fileio.SyncDir(filepath.Dir(dir))); err != nil {
		f.release()
		return nil, errors.Join(err, file.Close())
	}
	return f, nil
}

// release gives up the lock. If the file stays behind, it is unlocked and harmless.
func (f *folder) release() {
	_ = f.lock.Close()
	_ = os.Remove(f.lock.Path())
}
