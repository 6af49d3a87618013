package report

import (
	"archive/zip"
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"html"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"tsuji/analysis"
	"tsuji/analysis/hv"
	"tsuji/analysis/spac"
	"tsuji/daq"
	"tsuji/daq/sim"
	"tsuji/internal/testkit"
	"tsuji/survey/recording"
	"tsuji/survey/results"
	"tsuji/survey/storage"
	"tsuji/synth"
)

var awkwardNames = []string{"<b>x</b>", "=1+1", "../a", "横浜駅前", "a, \"b\"\nc", " @x", "100%s"}

func written(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var buffer bytes.Buffer
	testkit.Must(t, write(&buffer))
	return buffer.String()
}

func storedSurvey(t *testing.T) *storage.Survey {
	dir := t.TempDir()
	testkit.Must(t, os.CopyFS(dir, os.DirFS("../survey/testdata/format-1")))
	s, err := storage.Open(dir)
	testkit.Must(t, err)
	return s
}

func TestTablesKeepTextAsTextAndNumbersAsNumbers(t *testing.T) {
	list := []storage.Summary{{Folder: "broken", Error: "unreadable"}}
	for _, name := range awkwardNames {
		list = append(list, storage.Summary{
			Site: storage.Site{Name: name, Location: &daq.Location{Latitude: -33.5, Longitude: 151.25}}, Simulated: true,
			Headline: results.Headline{Vs30: &analysis.Estimate{Value: 201.26, Low: 180, High: 250}},
		})
	}
	text, marked := strings.CutPrefix(written(t, func(w io.Writer) error { return CSV(w, list) }), "\uFEFF")
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	testkit.Must(t, err)
	var layer struct {
		Features []struct {
			Geometry   *struct{ Coordinates [2]float64 }
			Properties map[string]any
		}
	}
	testkit.Must(t, json.Unmarshal([]byte(written(t, func(w io.Writer) error { return GeoJSON(w, list) })), &layer))
	if !marked || rows[1][slices.Index(rows[0], "vs30")] != "" || layer.Features[0].Geometry != nil {
		t.Errorf("a survey without numbers gives %q and %v", rows[1], layer.Features[0])
	}
	for i, name := range awkwardNames {
		safe := map[bool]string{true: "'"}[strings.ContainsAny(name, "=@")] + name
		for column, want := range map[string]string{"site": safe, "latitude": "-33.5", "vs30": "201.3", "vs30_high": "250", "simulated": "true"} {
			if got := rows[i+2][slices.Index(rows[0], column)]; got != want {
				t.Errorf("%s is %q, want %q", column, got, want)
			}
		}
		f := layer.Features[i+1]
		if p := f.Properties; f.Geometry.Coordinates != [2]float64{151.25, -33.5} || p["site"] != name || p["vs30"] != 201.3 || p["simulated"] != true || len(p) != len(rows[0]) {
			t.Errorf("got %v at %v", p, f.Geometry)
		}
	}
}

func TestGeopsyFiles(t *testing.T) {
	simulated := results.Provenance{Simulated: true}
	h := &results.HVResult{Provenance: simulated, Result: hv.Result{
		Station: "A\n1 2 3 4", Windows: analysis.Windows{Kept: 30}, Peak: &hv.Peak{Frequency: 0.7, Amplitude: 4},
		WindowPeaks: &hv.WindowPeaks{Mean: 0.75, Deviation: 0.25, Count: 29}, Curve: []hv.Ratio{{Frequency: 0.7, Ratio: 4, Low: 2, High: 8}},
	}}
	testkit.Says(t, written(t, func(w io.Writer) error { return GeopsyHV(w, h) }),
		"# GEOPSY output version 1.1\n# Number of windows = 30\n# f0 from average\t0.7\n# Number of windows for f0 = 29\n# f0 from windows\t0.75\t0.5\t1\n",
		"SIMULATED", "Station A 1 2 3 4", "# Frequency\tAverage\tMin\tMax\n0.7\t4\t2\t8\n")
	e := analysis.LogNormal(200, math.Log(1.05))
	a := &results.ArrayResult{Provenance: simulated, Result: spac.Result{Grade: analysis.Doubtful, Dispersion: []spac.Velocity{{Frequency: 5, Velocity: 200, Low: e.Low, High: e.High}}}}
	testkit.Says(t, written(t, func(w io.Writer) error { return GeopsyDispersion(w, a) }), "SIMULATED", "doubtful", "\n5\t0.005\t1.05\n")
	if !errors.Is(GeopsyHV(nil, &results.HVResult{}), ErrNoCurve) || !errors.Is(GeopsyDispersion(nil, &results.ArrayResult{}), ErrNoCurve) {
		t.Error("a file without a curve was not refused")
	}
}

func TestAnArchiveUnpacksToTheSurvey(t *testing.T) {
	s := storedSurvey(t)
	s.Site.Name, s.Simulated = "../横浜", true
	for _, name := range []string{".recording", "profile.json"} {
		testkit.Must(t, os.WriteFile(filepath.Join(s.Dir, name), []byte(name), 0o600))
	}
	data := written(t, func(w io.Writer) error { return Zip(w, s) })
	archive, err := zip.NewReader(strings.NewReader(data), int64(len(data)))
	testkit.Must(t, err)
	names := []string{"profile.json", "result.json", "setup-1.mseed", "survey.json"}
	for _, name := range names {
		got, err := fs.ReadFile(archive, "横浜-"+s.ID+"-simulated/"+name)
		want, _ := os.ReadFile(filepath.Join(s.Dir, name))
		if err != nil || !bytes.Equal(got, want) || len(archive.File) != len(names) {
			t.Errorf("%s differs, among %d files: %v", name, len(archive.File), err)
		}
	}
}

func TestFileNamesAreSafe(t *testing.T) {
	for site, want := range map[string]string{"<b>x</b>": "b-x-b", "=1+1": "1-1", "../a": "a", "横浜駅前": "横浜駅前", "..": "survey"} {
		if got := FileName(&storage.Survey{ID: "7", Site: storage.Site{Name: site}}, "-A.hv"); got != want+"-7-A.hv" {
			t.Errorf("%s gives %s", site, got)
		}
	}
	testkit.Check(t, func(t *rapid.T) {
		text := rapid.OneOf(rapid.String(), rapid.StringMatching(`[横a./]{60,200}`))
		name := FileName(&storage.Survey{ID: text.Draw(t, "id"), Site: storage.Site{Name: text.Draw(t, "site")}, Simulated: true}, text.Draw(t, "suffix"))
		if len(name) > 255 || !utf8.ValidString(name) || regexp.MustCompile(`^[-.]|\.$|[\x00-\x20/\\:*?"<>|%;]`).MatchString(name) {
			t.Fatalf("%q", name)
		}
	})
}

func TestTheReport(t *testing.T) {
	source, err := sim.New(sim.Options{Site: synth.Config{Model: synth.Ground(200, 1)}})
	testkit.Must(t, err)
	recorder, err := recording.Options{}.Record(t.Context(), source, t.TempDir(), recording.Plan{Duration: 100})
	testkit.Must(t, err)
	s, r, err := recorder.Wait()
	testkit.Must(t, err)
	r.Setups, s.Simulated = []results.ArrayResult{r.Array, r.Array}, true
	page := func(language string) string {
		return written(t, func(w io.Writer) error { return HTML(w, s, r, language) })
	}
	testkit.Says(t, page("en"), "SIMULATED DATA", fmt.Sprintf("<strong>%.0f <", r.Array.Vs30.Value), ">fit<", ">set-up 2<")
	testkit.Says(t, page("ja"), `lang="ja"`, "模擬データ", "位相速度")
	for _, name := range awkwardNames {
		s.Site.Name, s.Site.Notes, r.Array.Coherence.Pairs[0].Stations[0] = name, name, name
		r.Array.Findings = analysis.Findings{{Code: "gap", Message: name, Station: name}}
		text := page("ja")
		testkit.Says(t, html.UnescapeString(text), "<h1>"+oneLine(name)+"</h1>")
		if bad := regexp.MustCompile(`<b>|<script|%!|src=|href=`).FindString(text); bad != "" {
			t.Errorf("%q gives a page with %s", name, bad)
		}
	}
	for i := range 40 {
		r.Array.Findings.Add(fmt.Sprint("c", i), "Finding %d.", i)
	}
	testkit.Says(t, page("en"), "Finding 5.", "More findings", "c39")
	r = &results.Result{Array: results.ArrayResult{Result: spac.NoResult(spac.DefaultSettings())}}
	testkit.Says(t, page("en"), `class="none"`)
}
