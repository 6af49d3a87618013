package survey

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"time"

	"tsuji/daq"
	"tsuji/internal/fileio"
	"tsuji/internal/version"
)

// NewDir returns the path for a new survey's folder under dataDir. Its name
// sorts by time, and is unique even among units whose clocks are wrong.
func NewDir(dataDir string) string {
	return filepath.Join(dataDir, newID())
}

var generatedID = regexp.MustCompile(`^\d{8}-\d{6}-[a-z2-7]{10}$`)

func newID() string {
	return time.Now().UTC().Format("20060102-150405-") + strings.ToLower(rand.Text()[:10])
}

// newSurvey returns a survey without set-ups, which is not yet on disk.
func newSurvey(dir string, plan Plan, d daq.Description) *Survey {
	id := filepath.Base(dir)
	if !generatedID.MatchString(id) {
		id = newID()
	}
	return &Survey{
		Format: formatVersion, ID: id, Program: version.String(), Created: time.Now().UTC().Truncate(time.Millisecond),
		Site: plan.Site, Huddle: plan.Huddle, Source: d.Kind, Simulated: d.Simulated, TrueC40: d.TrueC40, Dir: dir,
	}
}

// create puts a new survey on disk, with an empty recording, and returns the
// function that unlocks it. The lock comes before the manifest, or the survey
// would for a moment pass for an interrupted one, and could be synced as such.
func (s *Survey) create(c *Calibration) (release func(), err error) {
	if _, err := os.Stat(filepath.Join(s.Dir, manifestFile)); err == nil {
		return nil, fmt.Errorf("%s already holds a survey, and a recording is never overwritten", s.Dir)
	}
	if _, err := os.Stat(s.Dir); errors.Is(err, fs.ErrNotExist) {
		return s.createFolder(c)
	}
	if release, err = lock(s.Dir); err != nil {
		return nil, err
	}
	if err := s.beginSetup(c); err != nil {
		release()
		return nil, err
	}
	return release, nil
}

// createFolder makes the folder appear whole or not at all.
func (s *Survey) createFolder(c *Calibration) (release func(), err error) {
	staged := *s
	parent := filepath.Dir(filepath.Clean(s.Dir))
	staged.Dir = filepath.Join(parent, ".new-"+s.ID)
	if err := os.MkdirAll(staged.Dir, 0o755); err != nil {
		return nil, err
	}
	l, err := claim(staged.Dir)
	if err != nil {
		return nil, err
	}
	if runtime.GOOS == "windows" { // which cannot rename a folder with an open file
		letGo(l, staged.Dir)
	}
	if err = staged.beginSetup(c); err == nil {
		err = os.Rename(staged.Dir, s.Dir)
	}
	if err == nil {
		err = fileio.SyncDir(parent)
	}
	if err != nil {
		return nil, errors.Join(err, l.Close(), os.RemoveAll(staged.Dir))
	}
	if !l.Locked() {
		return lock(s.Dir)
	}
	return func() { letGo(l, s.Dir) }, nil
}

// beginSetup writes the files of the last set-up, and then the manifest that names them.
func (s *Survey) beginSetup(c *Calibration) error {
	setup := s.last()
	file, err := os.OpenFile(filepath.Join(s.Dir, setup.File), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
	if err != nil {
		return err
	}
	if err := file.Close(); err != nil {
		return err
	}
	if c != nil {
		if err := c.Save(filepath.Join(s.Dir, setup.Calibration)); err != nil {
			return err
		}
	}
	return s.save()
}

func (s *Survey) last() *Setup { return &s.Setups[len(s.Setups)-1] }

// addSetup appends a set-up under file names that are free.
func (s *Survey) addSetup(setup Setup, calibrated bool) {
	for n := len(s.Setups) + 1; setup.File == ""; n++ {
		name := fmt.Sprintf("setup-%d.mseed", n)
		if _, err := os.Lstat(filepath.Join(s.Dir, name)); err != nil {
			setup.File = name
			if calibrated {
				setup.Calibration = fmt.Sprintf("calibration-%d.json", n)
			}
		}
	}
	s.Setups, s.State = append(s.Setups, setup), Recording
}
