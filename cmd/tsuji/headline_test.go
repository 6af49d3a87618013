package main

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"tsuji/analysis"
	"tsuji/internal/testkit"
	"tsuji/survey/results"
	"tsuji/survey/storage"
	"tsuji/survey/unit"
	"tsuji/webui"
)

// answered returns what the API answers for a folder of surveys.
func answered[T any](t *testing.T, data, path string) T {
	t.Helper()
	office, err := unit.New(nil, data)
	testkit.Must(t, err)
	server := httptest.NewServer(webui.Options{}.Handler(office))
	defer server.Close()
	return fetched[T](t, server.URL+"/api/v1"+path)
}

func fetched[T any](t *testing.T, address string) (v T) {
	t.Helper()
	response, err := http.Get(address)
	testkit.Must(t, err)
	testkit.Must(t, json.NewDecoder(response.Body).Decode(&v))
	testkit.Must(t, response.Body.Close())
	return v
}

// sameHeadline sees that every place that gives a survey's headline gives this one.
func sameHeadline(t *testing.T, dir string, want results.Headline, from results.Vs30Origin) {
	t.Helper()
	if want.Vs30 == nil || want.Vs30From != from {
		t.Fatalf("the headline is %+v, want a Vs30 from %s", want, from)
	}
	type opened struct{ Result results.Result }
	revision := tsujiJSON[struct{ Surveys []storage.Revision }](t, "reanalyse", dir).Surveys[0]
	for place, got := range map[string]results.Headline{
		"the API's result":  answered[opened](t, filepath.Dir(dir), "/surveys/"+filepath.Base(dir)).Result.Headline,
		"the API's list":    answered[struct{ Surveys []storage.Summary }](t, filepath.Dir(dir), "/surveys").Surveys[0].Headline,
		"reanalyse, before": *revision.Before,
		"reanalyse, after":  *revision.After,
		"an edit of notes":  tsujiJSON[opened](t, "edit", dir, "--notes", "dry").Result.Headline,
	} {
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%s has %+v with %v, want %+v with %v", place, got, got.Vs30, want, want.Vs30)
		}
	}
	printed, _ := tsuji(t, 0, "edit", dir, "--notes", "wet")
	testkit.Says(t, printed, formatVelocity(want.Vs30), formatVelocity(want.C40), vs30Origins[from], " "+string(want.Grade)+"\n")
	sameInTables(t, dir, want)
	sameInReport(t, dir, want)
}

func sameInTables(t *testing.T, dir string, want results.Headline) {
	t.Helper()
	text, _ := tsuji(t, 0, "export", dir, "--out", "-")
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	testkit.Must(t, err)
	text, _ = tsuji(t, 0, "export", dir, "--format", "geojson", "--out", "-")
	var layer struct {
		Features []struct{ Properties map[string]any }
	}
	testkit.Must(t, json.Unmarshal([]byte(text), &layer))
	tenths := func(v float64) string { return strings.TrimSuffix(fmt.Sprintf("%.1f", v), ".0") }
	for column, value := range map[string]string{
		"vs30": tenths(want.Vs30.Value), "vs30_low": tenths(want.Vs30.Low), "vs30_high": tenths(want.Vs30.High), "c40": tenths(want.C40.Value),
		"vs30_from": string(want.Vs30From), "grade": string(want.Grade),
		"nehrp": want.SiteClass.NEHRP, "asce7_22_range": strings.Join(want.SiteClassRange.ASCE722, " "),
	} {
		cell := rows[1][slices.Index(rows[0], column)]
		if property := fmt.Sprint(layer.Features[0].Properties[column]); cell != value || property != value {
			t.Errorf("%s is %s in the CSV and %s in the GeoJSON, want %s", column, cell, property, value)
		}
	}
}

func sameInReport(t *testing.T, dir string, want results.Headline) {
	t.Helper()
	origin := map[results.Vs30Origin]string{results.FromCurve: "From the curve alone.", results.FromProfile: "From the Vs profile."}[want.Vs30From]
	sheet, _ := tsuji(t, 0, "report", dir, "--out", "-")
	testkit.Says(t, sheet,
		fmt.Sprintf("<h2>Vs30</h2><strong>%.0f <small>m/s</small></strong>95 %%: %.0f to %.0f<p>%s", want.Vs30.Value, want.Vs30.Low, want.Vs30.High, origin),
		fmt.Sprintf("<strong class=%q>", want.Grade), "<dt>ASCE 7-22</dt><dd>"+formatClass(want.SiteClass.ASCE722, want.SiteClassRange.ASCE722))
	if strings.Contains(sheet, "Vs profile: Vs30") {
		t.Error("the profile's panel has a Vs30 of its own")
	}
}

func TestASurveyHasOneHeadline(t *testing.T) {
	t.Parallel()
	type printed struct {
		Folder string
		Result results.Result
	}
	recorded := tsujiJSON[printed](t, "record", "--sim", "--all-modes", "--speed", "0", "--data", t.TempDir())
	dir := recorded.Folder
	sameHeadline(t, dir, recorded.Result.Headline, results.FromCurve)

	inverted := tsujiJSON[struct {
		Vs30     *analysis.Estimate
		Grade    analysis.Grade
		Headline results.Headline
	}](t, "invert", dir)
	sameHeadline(t, dir, inverted.Headline, results.FromProfile)
	if h := inverted.Headline; *h.Vs30 != *inverted.Vs30 || h.Grade != inverted.Grade || *h.C40 != *recorded.Result.Array.C40 {
		t.Errorf("the headline has %v, %s, and the profile %v, %s", h.Vs30, h.Grade, inverted.Vs30, inverted.Grade)
	}

	edited := tsujiJSON[printed](t, "edit", dir, "--exclude", "0:20").Result
	sameHeadline(t, dir, edited.Headline, results.FromCurve)
	if *edited.Headline.Vs30 != *edited.Array.Vs30 {
		t.Errorf("after an edit the headline has %v, and the array %v", edited.Headline.Vs30, edited.Array.Vs30)
	}

	// Undoing the edit brings the profile back, until there is a further set-up.
	sameHeadline(t, dir, tsujiJSON[printed](t, "edit", dir, "--include-all").Result.Headline, results.FromProfile)
	extended := tsujiJSON[printed](t, "record", "--sim", "--speed", "0", "--duration", "100", "--add-to", dir)
	sameHeadline(t, dir, extended.Result.Headline, results.FromCurve)
}
