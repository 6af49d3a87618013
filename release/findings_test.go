//go:build acceptance

package release

import (
	"go/ast"
	"go/token"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"testing"
)

const (
	catalogueFolder = "internal/catalogue"
	// errorsTopic marks an entry that is an error, and never a finding.
	errorsTopic = "Errors"
	// translationsFile is keyed by code in a tree without a catalogue. It has those that are not written out in a call.
	translationsFile = "internal/words/findings.go"

	firstRelease = "7efba45"
	// firstReleaseCodes is counted: 137 are translated, and eight of convert, modes and model are not.
	firstReleaseCodes = 145
)

var codePattern = regexp.MustCompile(`^[a-z][a-z0-9_]*$`)

func checkFindings(t *testing.T, released, later *tree) []string {
	return released.codes(t).brokenBy(t, later.codes(t))
}

// codes returns the codes of a tree's catalogue, or without one those that its source spells out.
func (tr *tree) codes(t *testing.T) promises {
	catalogue := filepath.Join(tr.source, catalogueFolder)
	if _, err := os.Stat(catalogue); err == nil {
		return catalogueCodes(parseSources(t, token.NewFileSet(), catalogue))
	}
	return literalCodes(parseSources(t, token.NewFileSet(), tr.source))
}

func catalogueCodes(files map[string]*ast.File) promises {
	codes := promises{}
	for _, file := range files {
		for node := range ast.Preorder(file) {
			if literal, ok := node.(*ast.CompositeLit); ok && nameIn(literal.Type) == "Entry" {
				noteCodes(codes, literal)
			}
		}
	}
	return codes
}

// noteCodes adds the code of a literal, or those of the elements of a list or map that leave out their type.
func noteCodes(codes promises, literal *ast.CompositeLit) {
	kind := "finding"
	if nameIn(fieldOf(literal, "Topic")) == errorsTopic {
		kind = "error"
	}
	noteCode(codes, kind, fieldOf(literal, "Code"))
	for _, element := range literal.Elts {
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			element = pair.Value
		}
		if inner, ok := element.(*ast.CompositeLit); ok && inner.Type == nil {
			noteCodes(codes, inner)
		}
	}
}

// fieldOf returns what a literal gives a field, or nil.
func fieldOf(literal *ast.CompositeLit, name string) ast.Expr {
	for _, element := range literal.Elts {
		if pair, ok := element.(*ast.KeyValueExpr); ok && nameIn(pair.Key) == name {
			return pair.Value
		}
	}
	return nil
}

// nameIn returns the name that an expression is, or that of the type which it holds or points to.
func nameIn(expression ast.Expr) string {
	switch e := expression.(type) {
	case *ast.Ident:
		return e.Name
	case *ast.SelectorExpr:
		return e.Sel.Name
	case *ast.IndexExpr:
		return nameIn(e.X)
	case *ast.StarExpr:
		return nameIn(e.X)
	case *ast.ArrayType:
		return nameIn(e.Elt)
	case *ast.MapType:
		return nameIn(e.Value)
	}
	return ""
}

func literalCodes(files map[string]*ast.File) promises {
	codes := promises{}
	for path, file := range files {
		for node := range ast.Preorder(file) {
			switch node := node.(type) {
			case *ast.CallExpr:
				if makesAFinding(node) {
					noteCode(codes, "finding", node.Args[0])
				}
			case *ast.KeyValueExpr:
				if path == translationsFile {
					noteCode(codes, "finding", node.Key)
				}
			}
		}
	}
	return codes
}

// makesAFinding reports whether a call's first argument is a code. A plot's legend has an Add too.
func makesAFinding(call *ast.CallExpr) bool {
	if method, ok := call.Fun.(*ast.SelectorExpr); ok && nameIn(method.X) == "Legend" {
		return false
	}
	name := nameIn(call.Fun)
	return (name == "Add" || name == "Faultf") && len(call.Args) > 1
}

func noteCode(codes promises, kind string, expression ast.Expr) {
	literal, ok := expression.(*ast.BasicLit)
	if !ok {
		return
	}
	if code, err := strconv.Unquote(literal.Value); err == nil && codePattern.MatchString(code) {
		codes[kind+" "+code] = present
	}
}

func TestEveryCodeOfTheFirstReleaseIsFound(t *testing.T) {
	codes := committedTree(t, firstRelease).codes(t)
	if len(codes) != firstReleaseCodes {
		t.Errorf("%d codes are found, want %d", len(codes), firstReleaseCodes)
	}
	for _, code := range []string{"clock_offset", "dead_bus", "channel_weak", "device_unavailable", "identify_failed", "renamed"} {
		if codes["finding "+code] == "" {
			t.Errorf("%s is not found", code)
		}
	}
}

func TestACatalogueIsTheOnlySourceOfCodes(t *testing.T) {
	const entries = `package catalogue
var Gap = add(Entry{Code: "gap"})
var More = []*Entry{{Code: "clipped"}}
var Busy = Entry{Code: "busy", Topic: Errors}
var Full = add(Entry{Code: "no_space", Topic: Errors})
var Other = Criterion{Code: "other"}
`
	released := smallTree(t, map[string]string{catalogueFolder + "/entries.go": entries})
	later := smallTree(t, map[string]string{
		catalogueFolder + "/entries.go": "package catalogue\n" + `var Gap = Entry{Code: "gap", Topic: Errors}`,
		"survey/survey.go":              "package survey\n" + `func f() { findings.Add("clipped", "It is clipped.") }`,
	})
	broken := checkFindings(t, released, later)
	if want := []string{"error busy is gone", "error no_space is gone", "finding clipped is gone", "finding gap is gone"}; !slices.Equal(broken, want) {
		t.Errorf("the check says %q, want %q", broken, want)
	}
}
