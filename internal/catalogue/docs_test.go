package catalogue

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"tsuji/internal/testkit"
)

const updateCommand = "go test ./internal/catalogue -run Docs -update"

var update = flag.Bool("update", false, "write the tables of docs/findings.md and docs/errors.md from the catalogue")

var headings = map[Topic]string{
	Recording: "The recording", Array: "The array", HV: "H/V", Profile: "The Vs profile", Calibration: "A huddle",
	Modes: "Modes", Borehole: "Borehole arrays", Conversion: "Conversion of files", Check: "A check of the hardware",
	Converters: "Converters", Nodes: "Nodes", GNSS: "GNSS",
}

var effectNames = map[Effect]string{Imprecise: "imprecise", Biased: "biased", Fatal: "no result"}

func findingTables(t *testing.T) string {
	var text strings.Builder
	topic := Topic(-1)
	for _, e := range Entries() {
		if e.Topic == Errors {
			continue
		}
		if e.Topic != topic {
			topic = e.Topic
			if headings[topic] == "" {
				t.Errorf("the topic of %s has no heading", e.Code)
			}
			fmt.Fprintf(&text, "\n## %s\n| Code | Effect | Meaning |\n|---|---|---|\n", headings[topic])
		}
		fmt.Fprintf(&text, "| `%s` | %s | %s |\n", e.Code, effectNames[e.Effect], e.Meaning)
	}
	return text.String()
}

func errorTable() string {
	text := "\n| Code | Meaning |\n|---|---|\n"
	for _, e := range Entries() {
		if e.Topic == Errors {
			text += fmt.Sprintf("| `%s` | %s |\n", e.Code, e.Meaning)
		}
	}
	return text
}

func TestTheDocsListTheCatalogue(t *testing.T) {
	const marker = "<!-- The rest is written by: " + updateCommand + " -->\n"
	for path, tables := range map[string]string{"../../docs/findings.md": findingTables(t), "../../docs/errors.md": errorTable()} {
		page, err := os.ReadFile(path)
		testkit.Must(t, err)
		introduction, _, _ := strings.Cut(string(page), marker)
		want := introduction + marker + tables
		if *update {
			testkit.Must(t, os.WriteFile(path, []byte(want), 0o644))
		} else if string(page) != want {
			t.Errorf("%s differs from the catalogue. Run %q", path, updateCommand)
		}
	}
}
