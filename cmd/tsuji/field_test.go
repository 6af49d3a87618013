package main

import (
	"path/filepath"
	"testing"

	"tsuji/daq/check"
	"tsuji/internal/testkit"
	"tsuji/survey/results"
	"tsuji/survey/storage"
)

type printedSurvey struct {
	Folder string
	Survey storage.Survey
	Result results.Result
}

func TestCheck(t *testing.T) {
	t.Parallel()
	sim := testkit.File(t, "sim.toml", []byte("source = 'sim'\nsim.speed = 0"))
	if r := tsujiJSON[check.Report](t, "check", "--config", sim); !r.OK || len(r.Channels) != 9 {
		t.Errorf("%+v", r)
	}
	port := filepath.Join(t.TempDir(), "ttyUSB9")
	missing := testkit.File(t, "nodes.toml", []byte("source = 'nodes'\n[nodes]\nports = ['"+port+"']\nstartup = 4\n[[sensor]]\nname = 'A'\nnode = 'N1'\ninputs = [0, 1, 2]"))
	stdout, stderr := tsuji(t, 1, "check", "--config", missing)
	testkit.Says(t, stdout, port, "plug the device in")
	testkit.Says(t, stderr, "N1")
}

func TestCalibrateRecordAndEdit(t *testing.T) {
	t.Parallel()
	data := t.TempDir()
	site := []string{"--sim", "--mismatch", "0.1", "--directions", "40", "--speed", "0", "--duration", "150", "--data", data}
	stdout, _ := tsuji(t, 0, append([]string{"calibrate"}, site...)...)
	testkit.Says(t, stdout, "S2 E", "normal", "simulated")

	s := tsujiJSON[printedSurvey](t, append([]string{"record", "--notes", "wet", "--location", "35.4,139.6"}, site...)...)
	testkit.Near(t, "C40", s.Result.Array.C40.Value, s.Survey.TrueC40, 0.02)
	file := filepath.Join(s.Folder, "setup-1.mseed")
	loose := tsujiJSON[results.ArrayResult](t, "array", file, "--legs", "10", "--calibration", filepath.Join(data, "calibration.json"))
	raw := tsujiJSON[results.ArrayResult](t, "array", s.Folder, "--calibration", "none")
	if *loose.C40 != *s.Result.Array.C40 || raw.Calibrated || *raw.C40 == *loose.C40 {
		t.Errorf("stored %v, with the file %v, with none %v", s.Result.Array.C40, loose.C40, raw.C40)
	}

	// The sensors of that survey stood apart, so it is no huddle.
	_, stderr := tsuji(t, 1, "calibrate", "--replay", file, "--data", t.TempDir())
	testkit.Says(t, stderr, "not usable", "does not stand beside")

	tsuji(t, 0, "edit", s.Folder, "--exclude", "0:10")
	edited := tsujiJSON[printedSurvey](t, "edit", s.Folder, "--site", "=1+1", "--legs", "11,11", "--third", "15.556", "--exclude", "140:150")
	if site := edited.Survey.Site; site.Name != "=1+1" || site.Notes != "wet" || site.Location == nil || len(edited.Survey.Setups[0].Exclude) != 2 ||
		edited.Result.Array.C40.Value < 1.02*loose.C40.Value {
		t.Errorf("%+v, %v", edited.Survey, edited.Result.Array.C40)
	}
}
