package survey

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"tsuji/analysis"
	"tsuji/analysis/spac"
)

// A Summary is a survey's line in a list.
type Summary struct {
	// Folder is the name of its folder, which is its ID unless someone renamed it.
	Folder    string             `json:"folder"`
	Site      Site               `json:"site"`
	Created   time.Time          `json:"created"`
	State     State              `json:"state"`
	Simulated bool               `json:"simulated"`
	Vs30      *analysis.Estimate `json:"vs30"`
	Grade     spac.Grade         `json:"grade"`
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
		if info, err := os.Stat(dir); err != nil || !info.IsDir() {
			continue
		}
		s, err := Open(dir)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		summary := Summary{Folder: entry.Name(), Grade: spac.None}
		if err != nil {
			summary.Error = err.Error()
		} else {
			summary.Site, summary.Created, summary.State, summary.Simulated = s.Site, s.Created, s.State, s.Simulated
			if r := s.storedResult(); r != nil {
				summary.Vs30, summary.Grade = r.Array.Vs30, r.Array.Grade
			}
		}
		list = append(list, summary)
	}
	slices.SortFunc(list, func(a, b Summary) int { return cmp.Or(b.Created.Compare(a.Created), cmp.Compare(b.Folder, a.Folder)) })
	return list, nil
}
