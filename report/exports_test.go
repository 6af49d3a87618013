package report

import (
	"errors"
	"mime"
	"os"
	"slices"
	"testing"

	"tsuji/analysis"
	"tsuji/analysis/hv"
	"tsuji/analysis/invert"
	"tsuji/analysis/spac"
	"tsuji/internal/testkit"
	"tsuji/survey/profile"
	"tsuji/survey/results"
	"tsuji/survey/storage"
)

func TestEveryExportIsWholeDistinctAndDocumented(t *testing.T) {
	manual, err := os.ReadFile("../docs/exports.md")
	testkit.Must(t, err)
	var names []string
	for _, e := range Exports() {
		_, _, err := mime.ParseMediaType(e.ContentType)
		if err != nil || len(e.Extensions) == 0 || e.english == "" || e.japanese == "" || e.documents == nil {
			t.Errorf("%s lacks a content type, an extension, a label or its documents", e.Name)
		}
		if slices.Contains(names, e.Name) {
			t.Errorf("%s is in the list twice", e.Name)
		}
		names = append(names, e.Name)
		testkit.Says(t, string(manual), "\n| `"+e.Name+"` |")
	}
}

func offeredLabels(s Subject) (labels []string) {
	for _, e := range Exports() {
		for _, d := range e.Offered(s) {
			labels = append(labels, d.Label)
		}
	}
	return labels
}

func TestOnlyWhatExistsAndSuitsIsOffered(t *testing.T) {
	site := &storage.Survey{Dir: t.TempDir()}
	huddle := &storage.Survey{Dir: site.Dir, Huddle: true}
	earthquake := &storage.Survey{Dir: site.Dir, Source: "monitor"}
	curves := &results.Result{HV: []results.HVResult{
		{Result: hv.Result{Station: "A"}},
		{Result: hv.Result{Station: "B", Curve: make([]hv.Ratio, 1)}},
	}}
	curves.Array.Dispersion = make([]spac.Velocity, invert.MinDispersionPoints)
	mustNotInvert := func() (*profile.Profile, error) {
		t.Error("a profile was computed for a button")
		return nil, ErrNoCurve
	}
	const zip = "Raw folder (zip)"
	for name, c := range map[string]struct {
		subject Subject
		want    []string
	}{
		"all surveys":   {Subject{}, []string{"CSV", "GeoJSON"}},
		"no result":     {Subject{Survey: site}, []string{zip}},
		"a huddle":      {Subject{Survey: huddle, Result: curves}, []string{zip}},
		"an earthquake": {Subject{Survey: earthquake, Result: curves}, []string{zip}},
		"no curve":      {Subject{Survey: site, Result: &results.Result{}, Language: "ja"}, []string{"印刷用レポート", "生データ (zip)"}},
		"curves":        {Subject{Survey: site, Result: curves, Invert: mustNotInvert}, []string{"Printable report", zip, "Dispersion (Geopsy)", "B .hv (Geopsy)"}},
	} {
		if got := offeredLabels(c.subject); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestAModelIsComputedIfItMayBeAndRefusedIfItIsUnusable(t *testing.T) {
	model := exports[slices.IndexFunc(exports, func(e Export) bool { return e.Name == "model" })]
	p := &profile.Profile{}
	s := Subject{Survey: &storage.Survey{Dir: t.TempDir(), ID: "7"}, Result: &results.Result{}}
	s.Result.Array.Dispersion = make([]spac.Velocity, invert.MinDispersionPoints)
	s.Invert = func() (*profile.Profile, error) { return p, nil }
	p.Grade = analysis.Good
	if documents, err := model.Documents(s); err != nil || documents[0].Name != "survey-7-vs.model" {
		t.Errorf("got %+v, %v", documents, err)
	}
	p.Grade = analysis.None
	if _, err := model.Documents(s); !errors.Is(err, ErrNoCurve) {
		t.Errorf("a profile of grade none gives %v", err)
	}
}
