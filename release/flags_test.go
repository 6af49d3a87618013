//go:build acceptance

package release

import (
	"encoding/json"
	"go/ast"
	"go/token"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"tsuji/internal/testkit"
)

// commandLister is added to a tree's main package. It prints the program's commands and flags.
const commandLister = "testdata/list_commands.go"

func checkFlags(t *testing.T, released, later *tree) []string {
	return released.commandLine(t).brokenBy(t, later.commandLine(t))
}

func (tr *tree) commandLine(t *testing.T) promises {
	return tr.listed.get(func() promises { return tr.listCommands(t) })
}

// listCommands asks the program for its commands and flags. Help omits the hidden ones and the types, so the
// program is compiled with an overlay that hands its root command to the lister. The tree is not changed.
func (tr *tree) listCommands(t *testing.T) promises {
	dir, overlay := filepath.Join(tr.source, mainPackage), t.TempDir()
	path, start, end := findRootCommand(t, dir)
	source := string(readFile(t, path))
	patched := filepath.Join(overlay, "patched.go")
	writeFile(t, patched, source[:start]+"listCommandsAndExit("+source[start:end]+")"+source[end:])

	lister, err := filepath.Abs(commandLister)
	testkit.Must(t, err)
	replacements := map[string]string{path: patched, filepath.Join(dir, filepath.Base(lister)): lister}
	description, err := json.Marshal(map[string]any{"Replace": replacements})
	testkit.Must(t, err)
	overlayFile := filepath.Join(overlay, "overlay.json")
	writeFile(t, overlayFile, string(description))

	var listed promises
	output := succeed(t, tr.source, "go", "run", "-trimpath", "-overlay", overlayFile, mainPackage, "help")
	testkit.Must(t, json.Unmarshal(output, &listed))
	return listed
}

// findRootCommand returns the file, and the bytes in it, of the expression on which cobra is started.
func findRootCommand(t *testing.T, dir string) (path string, start, end int) {
	positions := token.NewFileSet()
	for name, file := range parseSources(t, positions, dir) {
		if strings.Contains(name, "/") {
			continue
		}
		for node := range ast.Preorder(file) {
			selector, ok := node.(*ast.SelectorExpr)
			if ok && slices.Contains([]string{"ExecuteContext", "ExecuteContextC"}, selector.Sel.Name) {
				return filepath.Join(dir, name), positions.Position(selector.X.Pos()).Offset, positions.Position(selector.X.End()).Offset
			}
		}
	}
	t.Fatalf("no file in %s calls cobra's ExecuteContext or ExecuteContextC", dir)
	return "", 0, 0
}
