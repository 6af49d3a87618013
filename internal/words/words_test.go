package words

import (
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"tsuji/analysis"
	"tsuji/internal/testkit"
)

func TestAFindingIsFilledInOrLeftInEnglish(t *testing.T) {
	for _, c := range []struct {
		language string
		finding  analysis.Finding
		want     string
	}{
		{"ja-JP", analysis.Finding{Code: "clock_offset", Station: "{value}", Value: 0.00254321}, "{value} の時刻が他より 0.00254 秒"},
		{"ja", analysis.Finding{Code: "far_sensor", Message: "Set-up 2: far", Station: "A", Value: 1234.5}, "配置2：配置では A が最寄りのセンサーから 1235 m"},
		{"ja", analysis.Finding{Code: "node_lost", Message: "node 3"}, "ください。（node 3）"},
		{"ja", analysis.Finding{Code: "gap", Message: "no station"}, "no station"},
		{"ja", analysis.Finding{Code: "new", Message: "unknown code"}, "unknown code"},
		{"fr", analysis.Finding{Code: "simulated", Message: "English"}, "English"},
	} {
		testkit.Says(t, Finding(c.language, c.finding), c.want)
	}
}

// TestEveryFindingIsTranslated reads the codes from the source, with those of a check.
func TestEveryFindingIsTranslated(t *testing.T) {
	made, templates, root := regexp.MustCompile(`(?:\.Add|Faultf)\("([a-z0-9_]+)", "`), Findings("ja"), os.DirFS("../..")
	found := 0
	for _, dir := range []string{"survey", "daq", "analysis"} {
		testkit.Must(t, fs.WalkDir(root, dir, func(path string, _ fs.DirEntry, err error) error {
			if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
				return err
			}
			source, err := fs.ReadFile(root, path)
			for _, match := range made.FindAllStringSubmatch(string(source), -1) {
				if found++; templates[match[1]] == "" {
					t.Errorf("%s: the finding %s has no Japanese in internal/words", path, match[1])
				}
			}
			return err
		}))
	}
	if found < 70 {
		t.Errorf("only %d findings were found", found)
	}
}

func TestEveryCauseIsOneThatTheProgramNames(t *testing.T) {
	var source strings.Builder
	root := os.DirFS("../..")
	for _, dir := range []string{"daq", "survey", "upload", "webui"} {
		testkit.Must(t, fs.WalkDir(root, dir, func(path string, _ fs.DirEntry, err error) error {
			if err == nil && strings.HasSuffix(path, ".go") && !strings.HasSuffix(path, "_test.go") {
				var text []byte
				text, err = fs.ReadFile(root, path)
				source.Write(text)
			}
			return err
		}))
	}
	for _, c := range slices.Concat(japaneseCauses, japaneseKinds) {
		if !strings.Contains(source.String(), c.English) || c.Text == "" {
			t.Errorf("no error says %q any more, or it has no Japanese", c.English)
		}
	}
	all := Causes("ja")
	for i, c := range all {
		if slices.ContainsFunc(all[:i], func(earlier Cause) bool { return strings.Contains(c.English, earlier.English) }) {
			t.Errorf("%q is hidden by an earlier cause", c.English)
		}
	}
}

func TestPhrasesKeepTheirVerbs(t *testing.T) {
	verbs := regexp.MustCompile(`%[.\d]*[a-z%]`)
	for english, japanese := range japanesePhrases {
		if !slices.Equal(verbs.FindAllString(english, -1), verbs.FindAllString(japanese, -1)) {
			t.Errorf("%q is not filled in as %q is", japanese, english)
		}
	}
}
