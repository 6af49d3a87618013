package main

import (
	"fmt"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"tsuji/internal/testkit"
	"tsuji/survey/monitor"
	"tsuji/survey/vertical"
)

func TestMonitoredEarthquakeAnalysesAgainAlike(t *testing.T) {
	type watched struct{ Folders []string }
	folders := tsujiJSON[watched](t, "monitor", "--sim", "--count", "1", "--speed", "0", "--data", t.TempDir()).Folders
	if len(folders) != 1 {
		t.Fatalf("folders %q", folders)
	}
	stored, err := monitor.Load(folders[0])
	testkit.Must(t, err)
	if again := tsujiJSON[vertical.Identification](t, "borehole", "identify", folders[0]); !reflect.DeepEqual(&again, stored.Identification) {
		t.Errorf("stored %+v, and again %+v", stored.Identification.Layers, again.Layers)
	}

	// A configured monitor finds it again in a replay.
	text := fmt.Sprintf("source = 'replay'\n[replay]\nfiles = ['%s']\nspeed = 0\n[monitor]\nmodel = '%s'\n"+
		"[[monitor.sensor]]\nname = 'TOP'\n[[monitor.sensor]]\nname = 'DEEP'\ndepth = 108\nazimuth = 40\n",
		folders[0], testkit.File(t, "model.csv", []byte(boreholeModel)))
	path := testkit.File(t, "unit.toml", []byte(text))
	stdout, stderr := tsuji(t, 0, "monitor", "--config", path)
	testkit.Says(t, stdout+stderr, "1, in "+filepath.Dir(path), "First peak 0.9", "simulated")
	_, stderr = tsuji(t, 1, "monitor", "--config", testkit.File(t, "unit.toml", []byte(strings.Replace(text, "108", "1080", 1))))
	testkit.Says(t, stderr, "unit.toml: line 11, monitor.sensor.depth", "below the model")
}
