package catalogue

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"tsuji/internal/testkit"
)

// moduleFiles parses the Go files that build without tags, apart from this package's: its tests, or the rest.
func moduleFiles(t *testing.T, tests bool) map[string]*ast.File {
	files := map[string]*ast.File{}
	testkit.Must(t, filepath.WalkDir("../..", func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		switch entry.Name() {
		case "node_modules", ".tools", ".git", "catalogue", "acceptance", "release", "testdata":
			if entry.IsDir() {
				return fs.SkipDir
			}
		}
		if strings.HasSuffix(path, ".go") && strings.HasSuffix(path, "_test.go") == tests {
			files[path], err = parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
		}
		return err
	}))
	return files
}

// The tests that name a code are those that provoke it, through the analysis or the driver that gives it.
func TestEveryFindingIsNamedByATestOfTheProduct(t *testing.T) {
	named, word := map[string]bool{}, regexp.MustCompile(`[a-z0-9_]+`)
	for _, file := range moduleFiles(t, true) {
		for node := range ast.Preorder(file) {
			if literal, ok := node.(*ast.BasicLit); ok && literal.Kind == token.STRING {
				text, _ := strconv.Unquote(literal.Value)
				for _, w := range word.FindAllString(text, -1) {
					named[w] = true
				}
			}
		}
	}
	for _, e := range Entries() {
		if e.Topic != Errors && !named[e.Code] {
			t.Errorf("no test provokes %s", e.Code)
		}
	}
}

func TestTheProductTakesEveryFindingFromTheCatalogue(t *testing.T) {
	used := map[string]bool{}
	for path, file := range moduleFiles(t, false) {
		for node := range ast.Preorder(file) {
			switch node := node.(type) {
			case *ast.SelectorExpr:
				if owner, ok := node.X.(*ast.Ident); ok && owner.Name == "catalogue" {
					used[node.Sel.Name] = true
				}
			case *ast.CallExpr:
				if addsAFinding(node) {
					t.Errorf("%s makes a finding with Add: enter it in the catalogue, and use Note", path)
				}
			}
		}
	}
	for _, wording := range templates {
		if name := wording.parameters.Name(); token.IsExported(name) && !used[name] {
			t.Errorf("nothing uses the wording %s", name)
		}
	}
}

// addsAFinding reports whether a call is Add with a code and a message.
func addsAFinding(call *ast.CallExpr) bool {
	method, ok := call.Fun.(*ast.SelectorExpr)
	if !ok || method.Sel.Name != "Add" || len(call.Args) < 2 {
		return false
	}
	receiver := ""
	switch x := method.X.(type) {
	case *ast.Ident:
		receiver = x.Name
	case *ast.SelectorExpr:
		receiver = x.Sel.Name
	case *ast.CallExpr:
		return false // as in Header().Add
	}
	code, isLiteral := call.Args[0].(*ast.BasicLit)
	return isLiteral && code.Kind == token.STRING && receiver != "Legend"
}
