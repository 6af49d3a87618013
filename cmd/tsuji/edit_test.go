package main

import (
	"os"
	"path/filepath"
	"testing"

	"tsuji/analysis"
	"tsuji/internal/testkit"
	"tsuji/survey/results"
	"tsuji/waveform"
)

func TestASwitchSetToFalseIsNotGiven(t *testing.T) {
	t.Parallel()
	folder := simulate(t, "--duration", "30").Folder
	excluded := func(flags ...string) int {
		return len(tsujiJSON[printedSurvey](t, append([]string{"edit", folder}, flags...)...).Survey.Setups[0].Exclude)
	}
	for _, step := range []struct {
		flags []string
		want  int
	}{
		{[]string{"--exclude", "0:5"}, 1},
		{[]string{"--include-all=false"}, 1},
		{[]string{"--include-all=false", "--exclude", "10:15"}, 2},
		{[]string{"--leave-out=false", "--take-back", "--site", "Kept"}, 2},
		{[]string{"--include-all", "--exclude", "20:25"}, 1},
		{[]string{"--include-all"}, 0},
	} {
		if got := excluded(step.flags...); got != step.want {
			t.Errorf("%q leaves %d stretches out, want %d", step.flags, got, step.want)
		}
	}
	for _, command := range []string{"record", "calibrate", "monitor"} {
		_, stderr := tsuji(t, 2, command, "--sim=false", "--data", t.TempDir())
		testkit.Says(t, stderr, "give --config or --sim")
	}
}

func TestASetupIsLeftOutAndTakenBack(t *testing.T) {
	t.Parallel()
	folder := simulate(t, "--duration", "30").Folder
	_, stderr := tsuji(t, 2, "edit", folder, "--leave-out")
	testkit.Says(t, stderr, "needs one set-up")
	_, stderr = tsuji(t, 0, "record", "--sim", "--speed", "0", "--duration", "10", "--add-to", folder, "--site", "Elsewhere")
	testkit.Says(t, stderr, "--site is not used")
	if s := tsujiJSON[printedSurvey](t, "edit", folder, "--setup", "1", "--leave-out"); !s.Survey.Setups[0].LeftOut || s.Result.Array.Duration != 10 {
		t.Errorf("%g s are analysed", s.Result.Array.Duration)
	}
	text, _ := tsuji(t, 0, "edit", folder, "--site", "Still without it")
	testkit.Says(t, text, "Set-up 1: This set-up is left out", "[setup_left_out]")
	if s := tsujiJSON[printedSurvey](t, "edit", folder, "--setup", "1", "--take-back"); s.Survey.Setups[0].LeftOut || s.Result.Array.Duration != 40 {
		t.Errorf("%g s are analysed", s.Result.Array.Duration)
	}
}

func TestAHuddleIsCorrectedAndCompared(t *testing.T) {
	t.Parallel()
	data := t.TempDir()
	whole := tsujiJSON[results.Calibration](t, "calibrate", "--sim", "--mismatch", "0.1", "--duration", "150", "--data", data)
	folders, _ := filepath.Glob(filepath.Join(data, "2*"))
	unit := filepath.Join(data, "calibration.json")
	text, stderr := tsuji(t, 0, "edit", folders[0], "--exclude", "0:50")
	testkit.Says(t, text, "Windows used", "Gain of S1")
	testkit.Says(t, stderr, unit+" now holds")
	corrected, err := results.ReadCalibration(unit)
	if err != nil || corrected.Windows > whole.Windows-7 {
		t.Fatalf("%d windows were used before, and now %+v: %v", whole.Windows, corrected, err)
	}

	figure := filepath.Join(t.TempDir(), "huddle.svg")
	section := tsujiJSON[results.Section](t, "huddle", filepath.Join(folders[0], "setup-1.mseed"), "--exclude", "0:50", "--plot", figure)
	if section.Grade != analysis.Good || section.Facts[0].Value != float64(corrected.Windows) || section.Facts[2].Value != corrected.Channels[1].Gain {
		t.Errorf("the file alone gives %s, with %v", section.Grade, section.Facts)
	}
	spoilt := rewrite(t, filepath.Join(folders[0], "setup-1.mseed"), func(trace *waveform.Trace) bool {
		if trace.Station == "S1" && trace.Channel == "EHE" {
			trace.Samples = testkit.Noise(1, len(trace.Samples), 1000)
		}
		return true
	})
	if s := tsujiJSON[results.Section](t, "huddle", spoilt); s.Grade != analysis.Good || !s.Findings.Has("huddle_horizontals") {
		t.Errorf("with one bad horizontal, the verticals are %s: %v", s.Grade, s.Findings)
	}
	drawing, err := os.ReadFile(figure)
	testkit.Must(t, err)
	testkit.Says(t, string(drawing), "Phase lead", "simulated data")
	page, _ := tsuji(t, 0, "report", folders[0], "--language", "ja", "--out", "-")
	testkit.Says(t, page, "S1 の感度比", "位相の進み")
}
