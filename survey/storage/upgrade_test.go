package storage_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"tsuji/analysis"
	"tsuji/internal/testkit"
	"tsuji/survey/format"
	"tsuji/survey/internal/surveytest"
	"tsuji/survey/recording"
	"tsuji/survey/results"
	"tsuji/survey/storage"
)

// storeAsFirstRelease stores a result as the first rules did, after a change, and returns what the survey then gives.
func storeAsFirstRelease(t *testing.T, s *storage.Survey, change func(*results.Result)) (stored, opened *results.Result) {
	stored = testkit.Got(t, s.Analyse)
	stored.Headline.Inputs = storage.FirstDigest(s)
	stored.HVSetup = 0
	stored.Array.Program = "first"
	for i := range stored.Array.Findings {
		stored.Array.Findings[i].Setup = 0
	}
	change(stored)
	data, err := json.Marshal(stored)
	testkit.Must(t, err)
	testkit.Must(t, os.WriteFile(filepath.Join(s.Dir, format.Result), data, 0o600))
	opened = testkit.Got(t, s.Result)
	if again := testkit.Got(t, s.Result); !reflect.DeepEqual(again, opened) {
		t.Error("opening it again gives another result")
	}
	return stored, opened
}

// stands reports whether a profile of the stored result is still one of the opened.
func stands(stored, opened *results.Result) bool {
	return opened.Array.Program == "first" && opened.Headline.Inputs == stored.Headline.Inputs
}

func TestAnEarlierResultStandsUnlessItsRulesMadeItWrong(t *testing.T) {
	t.Parallel()
	source := surveytest.Simulation(t, 0)
	s, _ := surveytest.Record(t, source, recording.Plan{Duration: 130})
	s, _ = surveytest.Extend(t, source, s.Dir, recording.Plan{Duration: 130})
	for name, c := range map[string]struct {
		change func(*results.Result)
		stands bool
	}{
		"all is sound": {func(*results.Result) {}, true},
		"only the samples show that the last H/V is the best": {func(r *results.Result) {
			for i := range r.HV {
				r.HV[i].SESAME = nil
			}
		}, true},
		"a faulty set-up was merged": {func(r *results.Result) { r.Setups[0].Findings = analysis.Findings{{Code: "clock_offset"}} }, false},
	} {
		stored, opened := storeAsFirstRelease(t, s, c.change)
		if stands(stored, opened) != c.stands || opened.HVSetup != 2 || testkit.Finds(t, opened.Array.Findings, "short_record").Setup != 1 {
			t.Errorf("%s: it is from %s, with H/V of set-up %d and %v", name, opened.Array.Program, opened.HVSetup, opened.Array.Findings)
		}
	}

	s, _, err := storage.Edit{Exclude: &[]analysis.Span{{From: 0, To: 90}}}.Apply(s.Dir)
	testkit.Must(t, err)
	stored, opened := storeAsFirstRelease(t, s, func(r *results.Result) { r.HV = r.HV[:1]; r.HV[0].Windows.Kept = 2 })
	if stands(stored, opened) || opened.HVSetup != 1 {
		t.Errorf("the H/V of a set-up that is mostly excluded is that of set-up %d", opened.HVSetup)
	}
}

func TestAnEarlierHuddleStandsUnlessItsExclusionWasIgnored(t *testing.T) {
	t.Parallel()
	s, _ := surveytest.Record(t, surveytest.Simulation(t, 0), recording.Plan{Huddle: true, Duration: 30})
	if !stands(storeAsFirstRelease(t, s, func(*results.Result) {})) {
		t.Error("a whole huddle is analysed again")
	}
	s, _, err := storage.Edit{Exclude: &[]analysis.Span{{From: 0, To: 10}}}.Apply(s.Dir)
	testkit.Must(t, err)
	if stands(storeAsFirstRelease(t, s, func(*results.Result) {})) {
		t.Error("a huddle whose exclusion was ignored keeps its result")
	}
}
