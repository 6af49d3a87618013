package main

import (
	"os"
	"path/filepath"
	"testing"

	"tsuji/internal/testkit"
	"tsuji/survey/storage"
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
	if made, _ := os.ReadDir(mountPoint); len(made) > 0 || !storage.IsFolder(filepath.Join(data, "a")) {
		t.Error("the survey was moved to where the stick would hide it")
	}
	tsuji(t, 0, append(args, "--create")...)
}

func TestSyncFromAConfigurationFile(t *testing.T) {
	unit := unitWithASurvey(t)
	file, stick, office := filepath.Join(unit, "tsuji.toml"), filepath.Join(unit, "stick"), t.TempDir()
	testkit.Must(t, os.WriteFile(file, []byte("source = 'none'\n"), 0o644))
	_, said := tsuji(t, 1, "sync", "--config", file)
	testkit.Says(t, said, file, "[sync]")

	testkit.Must(t, os.WriteFile(file, []byte("[sync]\nto = 'stick'\n"), 0o644))
	tsuji(t, 1, "sync", "--config", file) // it is not mounted
	testkit.Must(t, os.Mkdir(stick, 0o755))
	tsuji(t, 0, "sync", "--config", file)
	tsuji(t, 0, "sync", "--config", file, "--data", office, "--from", stick)
	if !storage.IsFolder(filepath.Join(office, "a")) {
		t.Error("the survey did not arrive")
	}
}
