//go:build acceptance

package release

import (
	"path/filepath"
	"strings"
	"testing"

	"tsuji/internal/testkit"
)

// releasedPlan is the body of a small package as it was released.
const releasedPlan = "type Plan struct { Legs float64 `json:\"legs\"`; Name string }\n" + `
func (p Plan) Valid() bool { return true }
func (p *Plan) Merge(other Plan) {}
type Source interface { Open() error }
func New(s Source) *Plan { return nil }
`

// planAliases is that package after its content has moved.
const planAliases = `package survey
import "tsuji/survey/folder"
type Plan = folder.Plan
type Source = folder.Source
func New(s Source) *Plan { return folder.New(s) }
`

func smallTree(t *testing.T, files map[string]string) *tree {
	source := t.TempDir()
	writeFile(t, filepath.Join(source, "go.mod"), "module "+modulePath+"\ngo 1.26\n")
	for path, content := range files {
		writeFile(t, filepath.Join(source, path), content)
	}
	return &tree{source: source, work: t.TempDir()}
}

func TestAnInternalTypeIsJudgedByWhatCallersCanUse(t *testing.T) {
	withBoard := func(folder, declarations string) *tree {
		return smallTree(t, map[string]string{
			"rig/rig.go":         "package rig\nimport \"tsuji/" + folder + "\"\ntype Config struct { Pin board.Pin; Line board.Line }",
			folder + "/board.go": "package board\n" + declarations,
		})
	}
	released := withBoard("internal/board", "type Pin struct { Name string }; type Line interface { Close() }")
	moved := withBoard("rig/internal/board", "type Pin struct { Name string }; type Line = interface { Close() }")
	if broken := checkGoAPI(t, released, moved); len(broken) > 0 {
		t.Errorf("a harmless move is refused: %q", broken)
	}
	emptied := withBoard("rig/internal/board", "type Pin struct {}; type Line interface {}")
	testkit.Says(t, strings.Join(checkGoAPI(t, released, emptied), "\n"), "field internal Pin.Name is gone", "field tsuji/rig.Config.Line was")
}

func TestATypeIsFollowedThroughItsAlias(t *testing.T) {
	released := smallTree(t, map[string]string{"survey/plan.go": "package survey\n" + releasedPlan})
	for _, c := range []struct{ name, from, to, want string }{
		{"only moved", "", "", ""},
		{"moved and renamed", "Plan", "Intent", ""},
		{"method removed", "Valid()", "valid()", "method (tsuji/survey.Plan).Valid is gone"},
		{"receiver changed", "(p Plan)", "(p *Plan)", "method (tsuji/survey.Plan).Valid is gone"},
		{"parameter changed", "other Plan", "other *Plan", "method (*tsuji/survey.Plan).Merge was"},
		{"field removed", "; Name string", "", "field tsuji/survey.Plan.Name is gone"},
		{"field's type changed", "float64", "int", "field tsuji/survey.Plan.Legs was float64"},
		{"tag changed", `"legs"`, `"sides"`, `and is float64 with the JSON tag "sides"`},
		{"no longer comparable", "Name string", "Name string; notes []string", "== on tsuji/survey.Plan is gone"},
		{"interface widened", "Open() error", "Open() error; Close()", "what underlies tsuji/survey.Source was"},
	} {
		t.Run(c.name, func(t *testing.T) {
			later := smallTree(t, map[string]string{
				"survey/plan.go":        strings.ReplaceAll(planAliases, "folder."+c.from, "folder."+c.to),
				"survey/folder/plan.go": "package folder\n" + strings.ReplaceAll(releasedPlan, c.from, c.to),
			})
			broken := strings.Join(checkGoAPI(t, released, later), "\n")
			if c.want == "" && broken != "" {
				t.Errorf("a harmless move is refused:\n%s", broken)
			}
			testkit.Says(t, broken, c.want)
		})
	}
}
