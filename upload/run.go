package upload

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/gofrs/flock"

	"tsuji/analysis"
	"tsuji/internal/catalogue"
	"tsuji/survey/storage"
)

// Options change what a run does.
type Options struct {
	// Verify reads every file on both sides, and copies again what is damaged.
	Verify bool
	// Free verifies, and removes each local survey that the target holds in full.
	Free bool
	// Recording reports whether a recording is in progress, which slows the run
	// to a trickle. By default the locks in the data folder are asked.
	Recording func() bool
	// Progress, if set, is called after each survey.
	Progress func(done, total int, latest Transfer)

	yield bool
	// rename stands in for os.Rename when a survey is freed.
	rename func(from, to string) error
}

// An Outcome says what a run did with a survey.
type Outcome string

// The outcomes.
const (
	Unchanged Outcome = "unchanged"
	Sent      Outcome = "sent"
	Received  Outcome = "received"
	// Repaired is for a survey with damaged files, which were copied again.
	Repaired Outcome = "repaired"
	// Superseded is for one of which the target has a later version.
	Superseded Outcome = "superseded"
	// Diverged is for one whose name held other work. Both are kept, under two names.
	Diverged Outcome = "diverged"
	// Skipped is for one that is being recorded or edited.
	Skipped Outcome = "skipped"
	Failed  Outcome = "failed"
)

// A Transfer is one survey's part in a run.
type Transfer struct {
	// Folder is its name here, and Name at the target.
	Folder  string  `json:"folder"`
	Name    string  `json:"name"`
	Outcome Outcome `json:"outcome"`
	// Bytes counts what was copied, without what was read back.
	Bytes   int64    `json:"bytes"`
	Damaged []string `json:"damaged,omitempty"`
	Freed   bool     `json:"freed,omitempty"`
	Error   string   `json:"error,omitempty"`
	// Problem is Error as data.
	Problem *analysis.Finding `json:"problem,omitempty"`
}

func (t *Transfer) fail(err error) {
	t.Outcome = Failed
	t.Error = err.Error()
	t.Problem = analysis.Explain(err)
}

// err returns the error that a transfer failed by.
func (t *Transfer) err() error {
	if t.Problem == nil {
		return errors.New(t.Error)
	}
	return catalogue.Finding(*t.Problem).Err()
}

func (t *Transfer) conclude(p plan, copied Outcome) {
	switch t.Damaged = p.damaged; {
	case t.Outcome == Diverged:
	case len(p.damaged) > 0:
		t.Outcome = Repaired
	case len(p.send) > 0:
		t.Outcome = copied
	case p.behind:
		t.Outcome = Superseded
	}
}

// count adds what is read from a file that has just been opened to Bytes.
func (t *Transfer) count(r io.ReadCloser, err error) (io.ReadCloser, error) {
	return countingReader{r, &t.Bytes}, err
}

type countingReader struct {
	io.ReadCloser
	total *int64
}

func (r countingReader) Read(p []byte) (int, error) {
	n, err := r.ReadCloser.Read(p)
	*r.total += int64(n)
	return n, err
}

// A Report is what a run did.
type Report struct {
	Target  string     `json:"target"`
	Surveys []Transfer `json:"surveys"`
	Bytes   int64      `json:"bytes"`
	Failed  int        `json:"failed"`
}

// Err returns an error that sums up the surveys that failed, or nil.
func (r *Report) Err() error {
	i := slices.IndexFunc(r.Surveys, func(t Transfer) bool { return t.Outcome == Failed })
	if i < 0 {
		return nil
	}
	first := r.Surveys[i]
	return catalogue.Error(catalogue.SurveysFailed{Failed: r.Failed, Total: len(r.Surveys), Folder: first.Folder, Cause: first.err()})
}

// A run is one connection to a target.
type run struct {
	Options
	config  Config
	dataDir string
	target  store
	pacer   *pacer
	report  *Report
}

// runLock, in the data folder, keeps the daemon, the timer and a person from running at once.
const runLock = ".sync.lock"

// execute connects, and calls work with the sorted names of the target's folders.
func execute(ctx context.Context, dataDir string, c Config, o Options, work func(r *run, atTarget []string) error) (*Report, error) {
	a, err := c.address()
	r := &run{Options: o, config: c, dataDir: dataDir, report: &Report{Surveys: []Transfer{}}}
	if err != nil {
		return r.report, err
	}
	r.report.Target = a.name
	if err := checkApart(dataDir, a); err != nil {
		return r.report, err
	}
	lock := flock.New(filepath.Join(dataDir, runLock), flock.SetPermissions(0o644))
	if free, err := lock.TryLock(); err == nil && !free { // a read-only card has no locks, and needs none
		return r.report, catalogue.Error(catalogue.SyncRunning{Folder: dataDir})
	}
	defer func() { _ = lock.Close() }()
	r.pacer = &pacer{ctx: ctx, busy: o.Recording, yield: o.yield, now: time.Now, after: time.After}
	if o.Recording == nil {
		r.pacer.busy = func() bool { return storage.InUse(dataDir) }
	}
	if err = r.connected(ctx, a, work); err == nil {
		return r.report, nil
	}
	if stop := r.pacer.pass(0); stop != nil {
		return r.report, stop
	}
	return r.report, fmt.Errorf("%s: %w", a.name, c.withoutSecrets(err))
}

func (r *run) connected(ctx context.Context, a address, work func(*run, []string) error) (err error) {
	if r.target, err = connect(ctx, r.config, a, r.pacer); err != nil {
		return err
	}
	entries, err := r.target.list("")
	var names []string
	for _, e := range entries {
		if e.isDir && shareable(e.name) && !slices.Contains(systemFolders, e.name) {
			names = append(names, e.name)
		}
	}
	if slices.Sort(names); err == nil {
		err = work(r, names)
	}
	return errors.Join(err, r.target.Close())
}

// systemFolders are at the top of many sticks, and may not be read.
var systemFolders = []string{"lost+found", "System Volume Information", "$RECYCLE.BIN"}

// checkApart refuses a data folder that is missing or is one survey, and a target inside it.
func checkApart(dataDir string, a address) error {
	data, err := os.Stat(dataDir)
	if errors.Is(err, fs.ErrNotExist) {
		return catalogue.Error(catalogue.NoDataFolder{Folder: dataDir})
	} else if err != nil {
		return err
	}
	if storage.IsFolder(dataDir) {
		return catalogue.Error(catalogue.DataFolderIsASurvey{Folder: dataDir})
	}
	if a.url != nil {
		return nil
	}
	resolved, _ := filepath.EvalSymlinks(a.name) // a missing target is reported when it is opened
	for dir, last := cmp.Or(resolved, a.name), ""; dir != last; dir, last = filepath.Dir(dir), dir {
		if info, err := os.Stat(dir); err == nil && os.SameFile(info, data) {
			return catalogue.Error(catalogue.TargetInsideData{Target: a.name})
		}
	}
	return nil
}

// isPostponed reports whether an error only means that a survey must wait for a later run.
func isPostponed(err error) bool {
	return errors.Is(err, storage.ErrBusy) || errors.Is(err, errChanging) || errors.Is(err, errRecording)
}

// each does one survey after another, until the run is stopped or the target is lost.
func (r *run) each(items []string, do func(item string, t *Transfer) error) error {
	for i, item := range items {
		if err := r.pacer.pass(0); err != nil {
			return err
		}
		t := Transfer{Folder: filepath.Base(item), Outcome: Unchanged}
		err := do(item, &t)
		switch {
		case errors.Is(err, errNoSurvey):
			continue
		case isPostponed(err):
			t.Outcome = Skipped
		case err != nil:
			t.fail(r.config.withoutSecrets(err))
			r.report.Failed++
		}
		r.report.Surveys, r.report.Bytes = append(r.report.Surveys, t), r.report.Bytes+t.Bytes
		if r.Progress != nil {
			r.Progress(i+1, len(items), t)
		}
		if errors.Is(err, errRecording) {
			return err
		}
		if t.Outcome == Failed {
			if _, lost := r.target.list(""); lost != nil {
				return err
			}
		}
	}
	return nil
}
