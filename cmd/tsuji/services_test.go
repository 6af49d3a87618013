package main

import (
	"path/filepath"
	"testing"

	"tsuji/internal/testkit"
	"tsuji/survey"
	"tsuji/survey/profile"
	"tsuji/upload"
)

func TestANewResultQueuesItsProfile(t *testing.T) {
	t.Parallel()
	dir := simulate(t, "--duration", "160").Folder
	d, err := newDaemon(nil, filepath.Dir(dir), upload.Config{})
	testkit.Must(t, err)
	_, result, err := d.unit.Edit(filepath.Base(dir), survey.Edit{})
	if testkit.Must(t, err); d.Profiles.Status(dir).State != profile.Queued {
		t.Errorf("after a correction: %+v", d.Profiles.Status(dir))
	}
	result.Array.Dispersion = nil
	if d.changed(dir, result); d.Profiles.Status(dir).State != profile.Cancelled {
		t.Errorf("without a curve: %+v", d.Profiles.Status(dir))
	}
}
