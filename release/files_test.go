//go:build acceptance

package release

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"tsuji/internal/testkit"
)

func newFolder(t *testing.T, parent, name string) string {
	t.Helper()
	dir, err := os.MkdirTemp(parent, name+"-")
	testkit.Must(t, err)
	return dir
}

func readFile(t *testing.T, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	testkit.Must(t, err)
	return content
}

func writeFile(t *testing.T, path, content string) {
	t.Helper()
	testkit.Must(t, os.MkdirAll(filepath.Dir(path), 0o700))
	testkit.Must(t, os.WriteFile(path, []byte(content), 0o600))
}

// copyFolder keeps the files' times, which a sync has noted.
func copyFolder(t *testing.T, from, to string) {
	t.Helper()
	succeed(t, ".", "cp", "-a", from, to)
}

// readFolder returns every file under dir, by its path from there.
func readFolder(t *testing.T, dir string) map[string][]byte {
	t.Helper()
	files := map[string][]byte{}
	testkit.Must(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[path] = readFile(t, filepath.Join(dir, path))
		}
		return err
	}))
	return files
}

// parseSources returns the Go files under dir that are not tests, by their paths from there.
func parseSources(t *testing.T, positions *token.FileSet, dir string) map[string]*ast.File {
	t.Helper()
	files := map[string]*ast.File{}
	testkit.Must(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || path == "." {
			return err
		}
		name := entry.Name()
		if entry.IsDir() && (strings.HasPrefix(name, ".") || name == "node_modules" || name == "testdata") {
			return fs.SkipDir
		}
		if strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, "_test.go") {
			files[path], err = parser.ParseFile(positions, filepath.Join(dir, path), nil, parser.SkipObjectResolution)
		}
		return err
	}))
	return files
}
