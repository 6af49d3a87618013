package webui

import (
	"context"
	"encoding/json"
	"net/http"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"tsuji/internal/testkit"
	"tsuji/survey/profile"
	"tsuji/survey/results"
	"tsuji/survey/storage"
	"tsuji/survey/unit"
	"tsuji/upload"
)

// newServices returns services that are not yet running.
func newServices(t *testing.T, unit *unit.Unit, data string) Services {
	sender, err := upload.NewService(data, upload.Config{To: t.TempDir()}, func() bool { return unit.Recorder() != nil })
	testkit.Must(t, err)
	return Services{Sync: sender, Profiles: &profile.Service{}}
}

// run keeps a service going until the test ends.
func (c contract) run(service func(context.Context)) {
	var running sync.WaitGroup
	running.Go(func() { service(c.Context()) })
	c.Cleanup(running.Wait)
}

// await asks for a path until the reply is as wanted, and returns that.
func await[T any](c contract, path string, wanted func(T) bool) T {
	c.Helper()
	for ; ; time.Sleep(20 * time.Millisecond) {
		var reply T
		if testkit.Must(c, json.Unmarshal(c.call("GET "+path, "", http.StatusOK).Body.Bytes(), &reply)); wanted(reply) {
			return reply
		}
	}
}

type listing struct{ Surveys []listedSurvey }

func (c contract) list() []listedSurvey {
	return await(c, "/surveys", func(listing) bool { return true }).Surveys
}

func TestASurveyIsSyncedChangedAndFreed(t *testing.T) {
	c := newContract(t)
	path := c.record("POST /recording", `{"duration": 1}`)
	if list := c.list(); list[0].Sync != upload.Pending {
		t.Errorf("before any sync: %+v", list)
	}
	c.run(c.gate.options.Sync.Run)
	target := await(c, "/status", func(s unitStatus) bool { return !s.Sync.LastSuccess.IsZero() }).Sync.Target
	testkit.Says(t, c.call("GET "+path+"/sync", "", http.StatusOK).Body.String(), `"synced"`)
	c.call("PATCH "+path, `{"site": {"name": "later"}}`, http.StatusOK)
	testkit.Says(t, c.call("GET "+path+"/sync", "", http.StatusOK).Body.String(), `"changed"`)

	c.call("POST /sync", `{"free": true}`, http.StatusOK)
	await(c, "/status", func(s unitStatus) bool { return len(s.Sync.Notable) == 1 && s.Sync.Notable[0].Freed })
	c.call("GET "+path+"/sync", "", http.StatusNotFound)
	if there, err := storage.List(target); err != nil || len(there) != 1 || there[0].Site.Name != "later" || len(c.list()) > 0 {
		t.Errorf("the target has %+v (%v), and the unit %+v", there, err, c.list())
	}

	c.gate = newGate(c.gate.unit, Options{})
	testkit.Says(t, c.call("POST /sync", "", http.StatusConflict).Body.String(), "[sync]")
}

func TestReanalysisStoresResultsAndNamesWhatFailed(t *testing.T) {
	c := newContract(t)
	dir, err := c.gate.unit.Dir(filepath.Base(c.record("POST /recording", `{"duration": 1}`)))
	testkit.Must(t, err)
	result, broken := filepath.Join(dir, "result.json"), filepath.Join(filepath.Dir(dir), "broken")
	testkit.Must(t, os.Remove(result))
	testkit.Must(t, os.Mkdir(broken, 0o755))
	testkit.Must(t, os.WriteFile(filepath.Join(broken, "survey.json"), []byte("{"), 0o644))

	c.call("POST /reanalysis", "", http.StatusOK)
	r := await(c, "/status", func(s unitStatus) bool { return s.Reanalysis.State != "running" }).Reanalysis
	if r.State != "finished" || r.Done != 2 || r.Total != 2 || r.Failed != 1 || r.Failures[0].Folder != "broken" {
		t.Errorf("%+v", r)
	}
	_, err = os.Stat(result)
	testkit.Must(t, err)
}

func TestRecordingCorrectingAndImportingAreEachFollowedUp(t *testing.T) {
	c, changed := newContract(t), make(chan string, 3)
	c.gate.unit.Changed = func(dir string, _ *results.Result) { changed <- dir }
	path := c.record("POST /recording", `{"duration": 1}`)
	dir, recording := c.recordingOf(path)
	recorded := <-changed
	c.call("PATCH "+path, `{"setup": 2}`, http.StatusBadRequest)
	c.call("PATCH "+path, "", http.StatusOK)
	imported, _ := c.importFiles(field{"files", "a.mseed", recording})
	if got, want := [3]string{recorded, <-changed, <-changed}, [3]string{dir, dir, imported.Dir}; got != want {
		t.Errorf("followed up %q, want %q", got, want)
	}
}
