//go:build acceptance

package release

import (
	"path/filepath"
	"strings"
	"testing"

	"tsuji/internal/testkit"
)

// removals are made to a copy of the first release. The paths are that release's, and do not follow a package that
// moves. Each removal is named by one check.
var removals = []struct{ file, from, to, check, want string }{
	{"webui/webui.go", "NeedsPassphrase", "needsPassphrase", "go", "apidiff: ./webui.NeedsPassphrase: removed"},
	{"cmd/tsuji/serve.go", " && !webui.NeedsPassphrase(address)", "", "go", "tsuji/webui.NeedsPassphrase is gone"},
	{"cmd/tsuji/hv.go", `flags.Float64Var(&s.Overlap, "overlap"`, `// (`, "flags", "flag tsuji hv --overlap is gone"},
	{"cmd/tsuji/model.go", `r.Findings.Add("no_damping"`, `// (`, "findings", "finding no_damping is gone"},
	{"internal/config/virtual.go", `toml:"footsteps"`, `toml:"-"`, "config", "configuration key sim.footsteps is refused"},
	{"internal/config/config.go", `case "waveshare":`, `case "hat":`, "config", "source waveshare is gone"},
	{"cmd/tsuji/modes.go", `json:"phase_velocity_sd,omitempty"`, `json:"-"`, "json", ".phase_velocity_sd is gone"},
	{"cmd/tsuji/info.go", `json:"samples"`, `json:"samples,string"`, "json", ".traces[].samples was a number, and is a string"},
	// The first two change only the daemon, and the next three only its description.
	{"webui/reanalysis.go", `addJSON("DELETE", "/reanalysis"`, `// (`, "routes", "the answer to DELETE /reanalysis was 200"},
	{"webui/exports.go", `Query().Get("language")`, `Query().Get("lang")`, "routes", "the report in Japanese is gone"},
	{"webui/openapi.yaml", "  /export/csv:", "  /export/table:", "routes", "route GET /export/csv is gone"},
	{"webui/openapi.yaml", "{name: from, in: query", "{name: since, in: query", "routes", "query parameter from is gone"},
	{"webui/openapi.yaml", `"revision": {type: integer}`, "", "routes", "GET /status: reply 200 .revision is gone"},
	{"survey/survey.go", `json:"recorded_layout,omitempty"`, `json:"-"`, "stored", "survey.json: .setups[0].recorded_layout is gone"},
}

func TestEachRemovalFailsItsCheck(t *testing.T) {
	released, mutant := committedTree(t, firstRelease), extract(t, firstRelease)
	wanted := map[string][]string{}
	for _, r := range removals {
		path := filepath.Join(mutant.source, r.file)
		source := string(readFile(t, path))
		if !strings.Contains(source, r.from) {
			t.Fatalf("%s does not hold %s", r.file, r.from)
		}
		writeFile(t, path, strings.ReplaceAll(source, r.from, r.to))
		wanted[r.check] = append(wanted[r.check], r.want)
	}
	for _, c := range checks {
		t.Run(c.name, func(t *testing.T) {
			if len(wanted[c.name]) == 0 {
				t.Fatal("no removal tries this check")
			}
			testkit.Says(t, strings.Join(c.run(t, released, mutant), "\n"), wanted[c.name]...)
		})
	}
}
