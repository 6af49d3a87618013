package main

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"tsuji/cmd/internal/daemon"
	"tsuji/internal/testkit"
	"tsuji/survey/profile"
	"tsuji/survey/storage"
	"tsuji/survey/unit"
	"tsuji/upload"
)

func TestANewResultQueuesItsProfile(t *testing.T) {
	t.Parallel()
	dir := simulate(t, "--duration", "160").Folder
	d, err := daemon.New(nil, filepath.Dir(dir), upload.Config{})
	testkit.Must(t, err)
	_, result, err := d.Unit.Edit(filepath.Base(dir), storage.Edit{})
	if testkit.Must(t, err); d.Profiles.Status(dir).State != profile.Queued {
		t.Errorf("after a correction: %+v", d.Profiles.Status(dir))
	}
	result.Array.Dispersion = nil
	if d.Changed(dir, result); d.Profiles.Status(dir).State != profile.Cancelled {
		t.Errorf("without a curve: %+v", d.Profiles.Status(dir))
	}
}

func TestAMonitorSectionGivesTheSourceToTheMonitor(t *testing.T) {
	t.Parallel()
	model := testkit.File(t, "ground.txt", []byte("20 800 200 1800\n0 1600 500 2000\n"))
	path := testkit.File(t, "unit.toml", fmt.Appendf(nil, `source = "sim"
[monitor]
model = '%s'
sensor = [{name = "S0", depth = 0}, {name = "S1", depth = 20}]`, model))
	s := startServing(t, "--config", path)
	for !strings.Contains(s.ask("GET", "api/v1/status", 200), `"state":"listening"`) {
		time.Sleep(10 * time.Millisecond)
	}
	s.ask("POST", "api/v1/recording", 400)
	s.ask("GET", "api/v1/health", 200)
	var status unit.Status
	if testkit.Must(t, json.Unmarshal([]byte(s.ask("GET", "api/v1/status", 200)), &status)); status.Space.Hours <= 0 {
		t.Errorf("the monitor's samples are not reckoned, so no warning could come: %+v", status.Space)
	}

	_, stderr := tsuji(t, 1, "serve", "--config", testkit.File(t, "bad.toml", []byte("source = 'sim'\n[monitor]\nmodel = 'nothing'")))
	testkit.Says(t, stderr, "line 3", "nothing")
	_, stderr = tsuji(t, 2, "demo", "--earthquake", "--vs30", "200", "--listen", "127.0.0.1:0")
	testkit.Says(t, stderr, "takes only")
}
