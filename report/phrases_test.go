package report

import (
	"regexp"
	"slices"
	"testing"

	"tsuji/analysis"
	"tsuji/internal/catalogue"
	"tsuji/survey/results"
)

func TestPhrasesKeepTheirVerbs(t *testing.T) {
	verbs := regexp.MustCompile(`%[.\d]*[a-z%]`)
	for phrase, translation := range japanesePhrases {
		if !slices.Equal(verbs.FindAllString(phrase, -1), verbs.FindAllString(translation, -1)) {
			t.Errorf("%q is not filled in as %q is", translation, phrase)
		}
	}
}

func TestARecordingsFindingIsReportedOnceWithItsSetup(t *testing.T) {
	interrupted := catalogue.New(catalogue.Interrupted{})
	r := &results.Result{HV: make([]results.HVResult, 1)}
	r.Array.Findings = analysis.Findings{analysis.Finding(interrupted.InSetup(2))}
	r.HV[0].Findings = analysis.Findings{analysis.Finding(interrupted)}
	want := []string{"配置2：" + interrupted.In(catalogue.Japanese)}
	if got := japanese.findings(r, nil); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
