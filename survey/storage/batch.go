package storage

import (
	"context"
	"path/filepath"

	"tsuji/analysis"
	"tsuji/survey/results"
)

// A Revision is what a new analysis made of one survey.
type Revision struct {
	Folder    string `json:"folder"`
	Simulated bool   `json:"simulated"`
	// Before is nil if no stored result fitted the survey, and After if the analysis failed. Each is the
	// survey's headline at its time. A profile of another program's result counts only in Before.
	Before *results.Headline `json:"before"`
	After  *results.Headline `json:"after"`
	Error  string            `json:"error,omitempty"`
	// Problem is the Error as data.
	Problem *analysis.Finding `json:"problem,omitempty"`
}

// ReanalyseAll analyses every survey under dataDir again, one after another,
// and stores the results. A survey that fails, or is being recorded, has an
// Error in its Revision and does not stop the rest.
//
// progress, which may be nil, is called before the first survey and after each.
// When ctx ends, the survey in hand is finished, and the revisions so far are
// returned with ctx's error.
func ReanalyseAll(ctx context.Context, dataDir string, progress func(done, total int)) ([]Revision, error) {
	dirs, err := Folders(dataDir)
	if err != nil {
		return nil, err
	}
	if progress == nil {
		progress = func(int, int) {}
	}
	revisions := []Revision{}
	progress(0, len(dirs))
	for _, dir := range dirs {
		if err := ctx.Err(); err != nil {
			return revisions, err
		}
		revisions = append(revisions, Revise(dir))
		progress(len(revisions), len(dirs))
	}
	return revisions, nil
}

// Revise analyses the survey in dir again, and stores the result.
func Revise(dir string) Revision {
	revision := Revision{Folder: filepath.Base(dir)}
	if err := revision.fill(dir); err != nil {
		revision.Error = err.Error()
		revision.Problem = analysis.Explain(err)
	}
	return revision
}

func (revision *Revision) fill(dir string) error {
	s, err := Open(dir)
	if err != nil {
		return err
	}
	revision.Simulated = s.Simulated
	before, err := s.storedHeadline()
	if err == nil && (before.Inputs == s.digest(currentRules) || before.Inputs == s.digest(firstRules)) {
		revision.Before = new(s.headlineWithProfile(before))
	}
	r, err := s.Reanalyse()
	if err != nil {
		return err
	}
	revision.After = new(r.Headline) // a copy, so that the rest of the result can go
	return nil
}
