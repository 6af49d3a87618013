package fileio

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"tsuji/internal/testkit"
)

func TestReplaceSetsContentAndMode(t *testing.T) {
	for mode, write := range map[os.FileMode]func(string, []byte) error{0o644: Replace, 0o600: ReplacePrivate} {
		path := testkit.File(t, "file", []byte("the old content"))
		testkit.Must(t, os.Chmod(path, 0o666))
		testkit.Must(t, write(path, []byte("new")))
		content, err := os.ReadFile(path)
		testkit.Must(t, err)
		info, err := os.Stat(path)
		testkit.Must(t, err)
		if string(content) != "new" || runtime.GOOS != "windows" && info.Mode().Perm() != mode {
			t.Errorf("%q with mode %v, want mode %v", content, info.Mode(), mode)
		}
	}
}

func TestFailedReplaceLeavesNothingBehind(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "taken")
	testkit.Must(t, os.MkdirAll(filepath.Join(path, "inside"), 0o700))
	testkit.Fails(t, Replace(path, []byte("new")), "taken")
	if entries, _ := os.ReadDir(dir); len(entries) != 1 {
		t.Errorf("the folder holds %v", entries)
	}
}
