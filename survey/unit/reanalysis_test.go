package unit

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"tsuji/internal/testkit"
	"tsuji/survey/format"
	"tsuji/survey/results"
	"tsuji/survey/storage"
)

func TestACancelledReanalysisSaysHowFarItCame(t *testing.T) {
	u, err := New(nil, t.TempDir())
	testkit.Must(t, err)
	dir := filepath.Join(u.dataDir, "a")
	testkit.Must(t, os.Mkdir(dir, 0o755))
	testkit.Must(t, os.WriteFile(filepath.Join(dir, format.Manifest), []byte("{"), 0o644))

	// It begins only once it has been cancelled, so that no survey is in hand.
	ctx, cancel := context.WithCancel(t.Context())
	u.batch = &batch{Reanalysis{State: "running"}, cancel, make(chan struct{})}
	context.AfterFunc(ctx, func() { u.reanalyse(ctx, u.batch) })
	before := u.Status().Revision
	u.CancelReanalysis()
	if s := u.Status(); s.Reanalysis.State != "cancelled" || s.Reanalysis.Done != 0 || s.Reanalysis.Total != 1 || s.Revision == before {
		t.Errorf("%+v at revision %d", s.Reanalysis, s.Revision)
	}
}

func TestAReanalysisAnnouncesTheProfilesThatItMadeStale(t *testing.T) {
	u, err := New(nil, t.TempDir())
	testkit.Must(t, err)
	var announced []string
	u.Changed = func(dir string, _ *results.Result) { announced = append(announced, filepath.Base(dir)) }
	for _, name := range []string{"upgraded", "unchanged", "without"} {
		dir := filepath.Join(u.dataDir, name)
		testkit.Must(t, os.CopyFS(dir, os.DirFS("../testdata/format-1-left-out")))
		if name != "without" {
			testkit.Must(t, os.WriteFile(filepath.Join(dir, format.Profile), []byte("{}"), 0o644))
		}
	}
	storage.Revise(filepath.Join(u.dataDir, "unchanged"))
	revisions, err := storage.ReanalyseAll(t.Context(), u.dataDir, nil)
	testkit.Must(t, err)
	u.renewProfiles(revisions)
	if !slices.Equal(announced, []string{"upgraded"}) {
		t.Errorf("%q are announced", announced)
	}
}
