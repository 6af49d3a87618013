package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"tsuji/analysis"
	"tsuji/analysis/ground"
	"tsuji/analysis/spac"
	"tsuji/internal/fileio"
	"tsuji/internal/testkit"
	"tsuji/report"
	"tsuji/survey/profile"
	"tsuji/survey/results"
)

const invertTruth = "2\n20 1500 160 1800\n0 1900 500 2000\n"

// modelHV writes the H/V that tsuji model gives for invertTruth, under a header.
func modelHV(t *testing.T, header string) string {
	text := header + "\n"
	for _, p := range tsujiJSON[modelResult](t, "model", testkit.File(t, "truth.txt", []byte(invertTruth)), "--freq", "0.8:5:12").HV {
		text += fmt.Sprintf("%g,%g\n", p.Frequency, p.Ratio)
	}
	return testkit.File(t, "hv.csv", []byte(text))
}

func TestInvertHVFile(t *testing.T) {
	t.Parallel()
	start := testkit.File(t, "start.txt", []byte(strings.Replace(invertTruth, "20 ", "11 ", 1)))
	out, plot := filepath.Join(t.TempDir(), "models.txt"), filepath.Join(t.TempDir(), "profile.svg")
	p := tsujiJSON[profile.Profile](t, "invert", "--hv", modelHV(t, "frequency,ratio"), "--horizontal", "vector",
		"--model", start, "--free", "thickness", "--sensitivity", "--out", out, "--plot", plot)
	testkit.Near(t, "thickness", p.Layers[0].Thickness, 20, 0.002)
	models, err := fileio.Parse(out, ground.ReadAll)
	testkit.Must(t, err)
	testkit.Near(t, "exported thickness", models[0][0].Thickness, p.Layers[0].Thickness, 1e-8)
	if len(models) != 1+len(p.Ensemble) {
		t.Errorf("%d models are exported", len(models))
	}
	svg, err := os.ReadFile(plot)
	testkit.Must(t, err)
	testkit.Says(t, string(svg), "profiles that fit", "sensitivity", "SH transfer")

	text, _ := tsuji(t, 0, "invert", "--hv", modelHV(t, "frequency,H/V (vector)"), "--model", start)
	testkit.Says(t, text, "not unique", "none")
}

func TestInvertWhatArrayPrints(t *testing.T) {
	t.Parallel()
	model := testkit.File(t, "truth.txt", []byte(invertTruth))
	folder := simulate(t, "--model", model).Folder
	printed, _ := tsuji(t, 0, "array", folder, "--json")
	bounds := testkit.File(t, "bounds.csv", []byte("vs_min;vs_max;thickness_min;thickness_max\n80;400;5;50\n500;500;0;0\n"))
	fromFile, _ := tsuji(t, 0, "invert", "--dispersion", testkit.File(t, "array.json", []byte(printed)), "--model", model, "--bounds", bounds)
	fromSurvey, _ := tsuji(t, 0, "invert", folder, "--hv", "none", "--model", model, "--bounds", bounds)
	if fromFile != fromSurvey {
		t.Errorf("from the file:\n%s\nfrom the survey:\n%s", fromFile, fromSurvey)
	}
	testkit.Says(t, fromFile, "[simulated]", "half-space", "Resolved to")
	if _, err := os.Stat(filepath.Join(folder, "profile.json")); err == nil {
		t.Error("a profile from the user's own settings is kept as the survey's")
	}
}

func TestAnExportedCurveKeepsItsDoubt(t *testing.T) {
	t.Parallel()
	bounds := testkit.File(t, "bounds.csv", []byte("0,0,100,400\n"))
	for _, grade := range []analysis.Grade{analysis.Good, analysis.Doubtful} {
		array := results.ArrayResult{Result: spac.Result{Grade: grade}}
		for f := 3.0; f < 12; f++ {
			array.Dispersion = append(array.Dispersion, spac.Velocity{Frequency: f, Velocity: 200, Low: 190, High: 210})
		}
		var exported bytes.Buffer
		testkit.Must(t, report.GeopsyDispersion(&exported, &array))
		p := tsujiJSON[profile.Profile](t, "invert", "--dispersion", testkit.File(t, "curve.txt", exported.Bytes()), "--bounds", bounds)
		if p.Grade != grade || p.Findings.Has("doubtful_curve") != (grade == analysis.Doubtful) {
			t.Errorf("a curve graded %s gives a profile graded %s: %v", grade, p.Grade, p.Findings)
		}
	}
}

func TestInvertRefuses(t *testing.T) {
	t.Parallel()
	file := func(name, text string) string { return testkit.File(t, name, []byte(text)) }
	curve := file("curve.csv", "2,400\n3,300\n5,200\n8,170\n12,160\n")
	for _, c := range []struct {
		status int
		says   string
		args   []string
	}{
		{2, "give a survey", nil},
		{2, "--free goes with --model", []string{"--dispersion", curve, "--free", "vs"}},
		{2, `not "vp"`, []string{"--dispersion", curve, "--model", file("m.txt", invertTruth), "--free", "vp"}},
		{2, "allow or forbid", []string{"--dispersion", curve, "--reversals", "no"}},
		{2, "water table", []string{"--dispersion", curve, "--water-table", "-1"}},
		{2, "give --horizontal", []string{"--hv", modelHV(t, "frequency,ratio")}},
		{1, "hv.csv: its H/V is in the vector convention", []string{"--hv", modelHV(t, "frequency,H/V (vector)"), "--horizontal", "squared"}},
		{1, "--hv-band leaves 0", []string{"--hv", modelHV(t, "frequency,H/V (vector)"), "--hv-band", "20:30"}},
		{1, "short.csv: the dispersion curve: too few points", []string{"--dispersion", file("short.csv", "2,400\n3,300\n")}},
		{1, "array.json: it holds no trusted", []string{"--dispersion", file("array.json", `{"dispersion": []}`)}},
		{1, "b.csv: layer 1: the bounds on Vs, 300 to 100 m/s, are empty", []string{"--dispersion", curve, "--bounds", file("b.csv", "5,10,300,100\n0,0,400,500\n")}},
		{1, "no trusted dispersion curve", []string{simulate(t, "--duration", "25").Folder}},
	} {
		_, stderr := tsuji(t, c.status, append([]string{"invert"}, c.args...)...)
		testkit.Says(t, stderr, c.says)
	}
}
