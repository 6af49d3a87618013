// Package internal has no code. The packages below it are the leaves that several parts of the module share.
package internal

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"tsuji/internal/testkit"
)

// It reads the files itself, so that those of every system and build tag count.
func TestLeavesImportNothingOfTheModule(t *testing.T) {
	files := 0
	testkit.Must(t, filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		files++
		for _, imported := range file.Imports {
			if strings.HasPrefix(imported.Path.Value, `"tsuji/`) {
				t.Errorf("%s imports %s: hand in what it needs, or move it to its owner's internal folder", path, imported.Path.Value)
			}
		}
		return nil
	}))
	if files == 0 {
		t.Error("no file was read")
	}
}
