package survey

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"tsuji/analysis/spac"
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
	Headline
	// Error says why the folder cannot be opened. Such a folder is listed all the same.
	Error string `json:"error,omitempty"`
}

// List returns the surveys in the folders directly under dataDir, newest first.
func List(dataDir string) ([]Summary, error) {
	entries, err := os.ReadDir(dataDir)
	if err != nil {
		return nil, err
	}
	list := []Summary{}
	for _, entry := range entries {
		dir := filepath.Join(dataDir, entry.Name())
		if info, err := os.Stat(dir); err != nil || !info.IsDir() || strings.HasPrefix(entry.Name(), ".") {
			continue
		}
		summary, err := Summarise(dir)
		if errors.Is(err, fs.ErrNotExist) && summary.ID == "" {
			continue
		} else if err != nil {
			summary.Error = err.Error()
		}
		list = append(list, summary)
	}
	slices.SortFunc(list, func(a, b Summary) int { return cmp.Or(b.Created.Compare(a.Created), cmp.Compare(b.Folder, a.Folder)) })
	return list, nil
}

// Summarise returns the line for one folder. With an error, it holds what could be read.
func Summarise(dir string) (Summary, error) {
	summary := Summary{Folder: filepath.Base(dir), Headline: Headline{Grade: spac.None}}
	s, err := Open(dir)
	if err != nil {
		return summary, err
	}
	summary.ID, summary.Site, summary.Created, summary.State = s.ID, s.Site, s.Created, s.State
	summary.Simulated, summary.Huddle = s.Simulated, s.Huddle
	if h, ok := s.storedHeadline(); ok {
		summary.Headline = h
	} else if s.State != Recording {
		r, err := s.Result()
		if err != nil {
			return summary, err
		}
		summary.Headline = r.Headline
	}
	return summary, nil
}
