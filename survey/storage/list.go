package storage

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"tsuji/analysis"
	"tsuji/internal/stamp"
	"tsuji/survey/format"
	"tsuji/survey/results"
)

// A Summary is a survey's line in a list.
type Summary struct {
	// Folder is the name of its folder, which is its ID unless someone renamed it.
	Folder    string    `json:"folder"`
	Site      Site      `json:"site"`
	Created   time.Time `json:"created"`
	State     State     `json:"state"`
	Simulated bool      `json:"simulated"`
	Huddle    bool      `json:"huddle"`
	ID        string    `json:"id"`
	results.Headline
	// Error says why the folder cannot be opened. Such a folder is listed all the same.
	Error string `json:"error,omitempty"`
	// Problem is the Error as data.
	Problem *analysis.Finding `json:"problem,omitempty"`
}

// listed remembers the lines of the folder that was listed last.
var listed stamp.Cache[Summary]

// List returns the surveys in the folders directly under dataDir, newest first.
// When asked again, it reads only those whose files have changed.
func List(dataDir string) ([]Summary, error) {
	dirs, err := Folders(dataDir)
	if err != nil {
		return nil, err
	}
	list := make([]Summary, 0, len(dirs))
	for _, dir := range slices.Backward(dirs) { // names begin with the time, so little is left to sort
		summary := listed.Get(dir, func() (Summary, []string) {
			summary, sources, err := summarise(dir)
			if err != nil {
				summary.Error = err.Error()
				summary.Problem = analysis.Explain(err)
			}
			return summary, sources
		})
		list = append(list, summary.clone())
	}
	listed.Keep(dirs)
	slices.SortFunc(list, func(a, b Summary) int { return cmp.Or(b.Created.Compare(a.Created), cmp.Compare(b.Folder, a.Folder)) })
	return list, nil
}

// Folders returns the paths of the surveys directly under dataDir, by name,
// without opening them.
func Folders(dataDir string) (dirs []string, err error) {
	entries, err := os.ReadDir(dataDir)
	for _, entry := range entries {
		dir := filepath.Join(dataDir, entry.Name())
		if !strings.HasPrefix(entry.Name(), ".") && IsFolder(dir) {
			dirs = append(dirs, dir)
		}
	}
	return dirs, err
}

// IsFolder reports whether dir is a survey's folder, sound or not.
func IsFolder(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, format.Manifest))
	if err == nil || errors.Is(err, fs.ErrNotExist) {
		return err == nil
	}
	// A folder that may not be read is kept, so that its error is seen.
	info, err := os.Stat(dir)
	return err == nil && info.IsDir()
}

// clone lets a caller change a line that is also in the cache.
func (s Summary) clone() Summary {
	s.Site.Location = copyOf(s.Site.Location)
	s.C40 = copyOf(s.C40)
	s.Vs30 = copyOf(s.Vs30)
	s.Peak = copyOf(s.Peak)
	s.SiteClass = copyOf(s.SiteClass)
	s.SiteClassRange = copyOf(s.SiteClassRange)
	s.Problem = copyOf(s.Problem)
	if r := s.SiteClassRange; r != nil {
		r.NEHRP = slices.Clone(r.NEHRP)
		r.Eurocode8 = slices.Clone(r.Eurocode8)
		r.ASCE722 = slices.Clone(r.ASCE722)
	}
	return s
}

func copyOf[T any](p *T) *T {
	if p == nil {
		return nil
	}
	return new(*p)
}

// Summarise returns the line for one folder. With an error, it holds what could be read.
func Summarise(dir string) (Summary, error) {
	summary, _, err := summarise(dir)
	return summary, err
}

// summarise also returns the files that the line depends on, or none if it may
// change without them.
func summarise(dir string) (_ Summary, sources []string, _ error) {
	summary := Summary{Folder: filepath.Base(dir), Headline: results.Headline{Grade: analysis.None}}
	s, err := Open(dir)
	if err != nil {
		return summary, nil, err
	}
	summary = Summary{
		Folder: summary.Folder, Site: s.Site, Created: s.Created, State: s.State,
		Simulated: s.Simulated, Huddle: s.Huddle, ID: s.ID, Headline: summary.Headline,
	}
	if h, err := s.storedHeadline(); err == nil && h.Inputs == s.digest(currentRules) {
		summary.Headline = s.headlineWithProfile(h)
	} else if s.State != Recording {
		r, err := s.Result()
		if err != nil {
			return summary, nil, err
		}
		summary.Headline = r.Headline
	}
	if s.State == Recording {
		return summary, nil, nil
	}
	sources = []string{filepath.Join(dir, format.Manifest), filepath.Join(dir, format.Result), filepath.Join(dir, format.Profile)}
	for _, setup := range s.Setups {
		sources = append(sources, filepath.Join(dir, setup.File))
		if setup.Calibration != "" {
			sources = append(sources, filepath.Join(dir, setup.Calibration))
		}
	}
	return summary, sources, nil
}
