//go:build acceptance

package release

import (
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"tsuji/internal/testkit"
)

const modulePath = "tsuji"

// A module is a tree's packages, by import path.
type module map[string]*types.Package

func checkGoAPI(t *testing.T, released, later *tree) []string {
	before, after := released.packages(t), later.packages(t)
	return append(incompatibleChanges(t, released, later), declarations(before, before).brokenBy(t, declarations(after, before))...)
}

// packages compiles the tree, and reads the types from the compiler's export data.
func (tr *tree) packages(t *testing.T) module {
	return tr.module.get(func() module {
		files := map[string]string{}
		listing := succeed(t, tr.source, "go", "list", "-trimpath", "-export", "-deps", "-f", "{{.ImportPath}} {{.Export}}", "./...")
		for line := range strings.Lines(string(listing)) {
			path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
			files[path] = file
		}
		reader := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(files[path]) })
		all := module{}
		for path, file := range files {
			if strings.HasPrefix(path+"/", modulePath+"/") && file != "" {
				p, err := reader.Import(path)
				testkit.Must(t, err)
				all[path] = p
			}
		}
		return all
	})
}

// public returns the packages that another module can import, in order.
func (m module) public() []*types.Package {
	var public []*types.Package
	for _, path := range slices.Sorted(maps.Keys(m)) {
		if m[path].Name() != "main" && !slices.Contains(strings.Split(path, "/"), "internal") {
			public = append(public, m[path])
		}
	}
	return public
}

// incompatibleChanges returns apidiff's verdicts, but for those on a changed type. apidiff compares one package at
// a time, so it can neither tell that a type has only moved nor see into one that has. declarations judges types.
func incompatibleChanges(t *testing.T, released, later *tree) []string {
	report := succeed(t, ".", apidiff(t), "-m", "-incompatible", released.exportData(t), later.exportData(t))
	var broken []string
	for line := range strings.Lines(string(report)) {
		change := strings.TrimPrefix(strings.TrimSpace(line), "- ")
		if !strings.Contains(change, ": changed from ") && !concernsAProgram(change, released.packages(t)) {
			broken = append(broken, "apidiff: "+change)
		}
	}
	slices.Sort(broken)
	return broken
}

// concernsAProgram reports whether a change is to a main package, which nobody can import.
func concernsAProgram(change string, m module) bool {
	for path, p := range m {
		relative := "." + strings.TrimPrefix(path, modulePath)
		if p.Name() == "main" && (strings.HasPrefix(change, "package "+path+":") || strings.HasPrefix(change, relative+".")) {
			return true
		}
	}
	return false
}

// exportData returns the file in which apidiff has described the tree.
func (tr *tree) exportData(t *testing.T) string {
	return tr.exported.get(func() string {
		file := filepath.Join(tr.work, "api")
		succeed(t, tr.source, "env", "GOFLAGS=-trimpath", apidiff(t), "-m", "-w", file, modulePath)
		return file
	})
}

func apidiff(t *testing.T) string {
	path := os.Getenv("APIDIFF")
	if path == "" {
		t.Fatal("APIDIFF does not name the apidiff program: run make release-check, which installs it")
	}
	return path
}
