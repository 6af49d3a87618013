package main

import (
	"os"
	"path/filepath"
	"testing"

	"tsuji/internal/testkit"
	"tsuji/survey"
)

// unitWithASurvey returns a folder whose surveys/a is one.
func unitWithASurvey(t *testing.T) string {
	unit := t.TempDir()
	testkit.Must(t, os.CopyFS(filepath.Join(unit, "surveys", "a"), os.DirFS("../../survey/testdata/format-1")))
	return unit
}

func TestFreeingMakesNoTarget(t *testing.T) {
	data, mountPoint := filepath.Join(unitWithASurvey(t), "surveys"), t.TempDir()
	args := []string{"sync", "--data", data, "--to", filepath.Join(mountPoint, "surveys"), "--free"}
	tsuji(t, 1, args...)
	if made, _ := os.ReadDir(mountPoint); len(made) > 0 || !survey.IsFolder(filepath.Join(data, "a")) {
		t.Error("the survey was moved to where the stick would hide it")
	}
	tsuji(t, 0, append(args, "--create")...)
}
