package storage_test

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"
	"time"

	"tsuji/analysis"
	"tsuji/analysis/invert"
	"tsuji/internal/catalogue"
	"tsuji/internal/fileio"
	"tsuji/internal/testkit"
	"tsuji/survey/format"
	"tsuji/survey/internal/methods"
	"tsuji/survey/internal/surveytest"
	"tsuji/survey/profile"
	"tsuji/survey/recording"
	"tsuji/survey/results"
	"tsuji/survey/storage"
)

// profileFor returns the file of a doubtful profile of a result, with a Vs30 of 350 m/s, after a change.
func profileFor(t *testing.T, r *results.Result, change func(*profile.Profile)) []byte {
	p := profile.Profile{
		Format: format.Version, Program: "any", Method: methods.ProfileMethod, Inputs: r.Headline.Inputs, AnalysedBy: r.Array.Program,
		Result: invert.Result{Grade: analysis.Doubtful, Vs30: &analysis.Estimate{Value: 350, Low: 320, High: 380}},
	}
	p.Findings.Note(catalogue.Simulated{})
	p.Findings.Note(catalogue.DoubtfulCurve{})
	if change != nil {
		change(&p)
	}
	return testkit.Got(t, func() ([]byte, error) { return json.Marshal(p) })
}

// shown stores a profile and returns the survey's result, whose headline the list must have too.
// The files are dated back, so that the list remembers its line.
func shown(t *testing.T, s *storage.Survey, content []byte) *results.Result {
	t.Helper()
	path := filepath.Join(s.Dir, format.Profile)
	testkit.Must(t, os.WriteFile(path, content, 0o644))
	old := time.Now().Add(-time.Hour)
	for _, f := range testkit.Got(t, func() ([]storage.File, error) { return storage.Files(s.Dir) }) {
		if f.Modified.After(old) {
			testkit.Must(t, os.Chtimes(f.Path, old, old))
		}
	}
	r := testkit.Got(t, s.Result)
	list, err := storage.List(filepath.Dir(s.Dir))
	testkit.Must(t, err)
	if !reflect.DeepEqual(list[0].Headline, r.Headline) {
		t.Errorf("the list has %+v, and the result %+v", list[0].Headline, r.Headline)
	}
	return r
}

func goodSurvey(t *testing.T) (*storage.Survey, *results.Result) {
	s, r := surveytest.Record(t, surveytest.Simulation(t, 0), recording.Plan{Duration: recording.DefaultDuration})
	if h := r.Headline; h.Grade != analysis.Good || h.Vs30From != results.FromCurve {
		t.Fatalf("the curve gives %+v", h)
	}
	return s, r
}

func TestOnlyTheCurrentProfileGivesTheHeadline(t *testing.T) {
	s, curve := goodSurvey(t)
	sound := profileFor(t, curve, nil)
	for name, content := range map[string][]byte{
		"of other inputs":      profileFor(t, curve, func(p *profile.Profile) { p.Inputs = "before an edit" }),
		"of another program":   profileFor(t, curve, func(p *profile.Profile) { p.AnalysedBy = "another" }),
		"of the first release": profileFor(t, curve, func(p *profile.Profile) { p.Method = 0 }),
		"of a later format":    profileFor(t, curve, func(p *profile.Profile) { p.Format++ }),
		"without its Vs30":     profileFor(t, curve, func(p *profile.Profile) { p.Vs30 = nil }),
		"with a bad interval":  profileFor(t, curve, func(p *profile.Profile) { p.Vs30.Low = 2000 }),
		"cut short":            sound[:len(sound)-3],
		"that is empty":        nil,
	} {
		if r := shown(t, s, content); !reflect.DeepEqual(r, curve) {
			t.Errorf("a profile %s gives %+v with %v", name, r.Headline, r.ProfileFindings)
		}
	}
	indented := bytes.NewBufferString("\ufeff")
	testkit.Must(t, json.Indent(indented, sound, "", " "))
	for _, content := range [][]byte{sound, indented.Bytes()} {
		r := shown(t, s, content)
		h := r.Headline
		if h.Vs30From != results.FromProfile || h.Vs30.Value != 350 || h.Grade != analysis.Doubtful || *h.C40 != *curve.Array.C40 ||
			h.SiteClass.NEHRP != "D" || !slices.Equal(h.SiteClassRange.NEHRP, []string{"D", "C"}) {
			t.Errorf("the profile gives %+v", h)
		}
		if len(r.ProfileFindings) != 1 || !r.ProfileFindings.Has("doubtful_curve") || !reflect.DeepEqual(r.Array, curve.Array) {
			t.Errorf("the profile adds %v, and the array has %v", r.ProfileFindings, r.Array.Vs30)
		}
	}
	testkit.Got(t, s.Reanalyse)
	surveytest.SameAsStored(t, s.Dir, curve)
}

func TestARefusedProfileMakesTheCurvesVs30Doubtful(t *testing.T) {
	s, curve := goodSurvey(t)
	r := shown(t, s, profileFor(t, curve, func(p *profile.Profile) {
		p.Grade = analysis.None
		p.Vs30 = nil
		p.Findings.Note(catalogue.NoDispersionFit{Value: 4})
	}))
	if h := r.Headline; h.Vs30From != results.FromCurve || *h.Vs30 != *curve.Array.Vs30 || h.Grade != analysis.Doubtful {
		t.Errorf("the headline is %+v", h)
	}
	testkit.Finds(t, r.ProfileFindings, "profile_refused")
	testkit.Finds(t, r.ProfileFindings, "no_fit")
}

func TestAResultOfTheFirstReleaseKeepsANewProfileUntilItIsAnalysedAgain(t *testing.T) {
	s, first := goodSurvey(t)
	first.Array.Program = "first"
	first.Headline.Program = ""
	first.Headline.Vs30From = ""
	testkit.Must(t, fileio.WriteJSON(filepath.Join(s.Dir, format.Result), first))
	if h := shown(t, s, nil).Headline; h.Vs30From != results.FromCurve {
		t.Errorf("without a profile the headline is %+v", h)
	}
	if h := shown(t, s, profileFor(t, first, nil)).Headline; h.Vs30From != results.FromProfile {
		t.Errorf("with a profile the headline is %+v", h)
	}
	if r := storage.Revise(s.Dir); r.Before.Vs30From != results.FromProfile || r.After.Vs30From != results.FromCurve {
		t.Errorf("a new analysis turns %+v into %+v", r.Before, r.After)
	}
}
