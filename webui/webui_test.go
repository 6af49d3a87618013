package webui_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"tsuji/daq/sim"
	"tsuji/internal/testkit"
	"tsuji/survey/recording"
	"tsuji/survey/results"
	"tsuji/survey/storage"
	"tsuji/survey/unit"
	"tsuji/synth"
	"tsuji/webui"
)

type client struct {
	*testing.T
	handler http.Handler
}

func newClient(t *testing.T) client {
	source, err := sim.New(sim.Options{Speed: 50, Site: synth.Config{Model: synth.Ground(200, 1)}})
	testkit.Must(t, err)
	unit, err := unit.New(source, t.TempDir())
	testkit.Must(t, err)
	t.Cleanup(func() { _ = unit.Stop() })
	return client{t, webui.Options{}.Handler(unit)}
}

// call sends a request such as "GET /", checks the status, and decodes the reply.
func (c client) call(request, body string, status int, reply any, headers ...string) {
	c.Helper()
	method, target, _ := strings.Cut(request, " ")
	if strings.HasPrefix(target, "/") {
		target = "http://localhost:8080/api/v1" + target
	}
	r, w := httptest.NewRequest(method, target, strings.NewReader(body)), httptest.NewRecorder()
	for i := 0; i < len(headers); i += 2 {
		r.Header.Set(headers[i], headers[i+1])
	}
	c.handler.ServeHTTP(w, r)
	if w.Code != status {
		c.Fatalf("%s: status %d, want %d: %s", request, w.Code, status, w.Body)
	}
	if reply != nil {
		testkit.Must(c, json.Unmarshal(w.Body.Bytes(), reply))
	}
}

func TestASurveyThroughTheAPI(t *testing.T) {
	c := newClient(t)
	var started struct{ Folder string }
	c.call("POST /recording", `{"site": {"name": "../a"}, "legs": {"a": 8, "b": 9, "angle": 90}}`, http.StatusOK, &started)
	c.call("POST /recording", "", http.StatusConflict, nil)

	var status unit.Status
	for status.Recording == nil || status.Recording.Analysed < 25 {
		time.Sleep(20 * time.Millisecond)
		c.call("GET /status", "", http.StatusOK, &status)
	}
	var traces recording.Traces
	c.call("GET /recording/traces", "", http.StatusOK, &traces)
	if len(traces.Channels) != 9 || len(traces.Channels[8].Samples) != 2000 || traces.Channels[8].Samples[1999] == nil {
		t.Errorf("%d channels", len(traces.Channels))
	}
	from := traces.Start + 9.5
	if c.call(fmt.Sprint("GET /recording/traces?from=", from), "", http.StatusOK, &traces); traces.Start < from-0.001 {
		t.Errorf("the traces from %g s begin at %g", from, traces.Start)
	}
	if c.call("GET /recording/traces?from=1e300", "", http.StatusOK, &traces); len(traces.Channels[0].Samples) > 0 {
		t.Error("there are samples of the future")
	}
	c.call("GET /recording/traces?from=NaN", "", http.StatusBadRequest, nil)
	var opened struct {
		Survey storage.Survey
		Result results.Result
	}
	c.call("GET /surveys/"+started.Folder, "", http.StatusOK, &opened)
	if opened.Survey.State != storage.Recording || len(opened.Result.HV[0].Curve) == 0 || opened.Result.Array.Coherence.Pairs[0].Distance != 8 {
		t.Errorf("live: %+v", opened.Survey)
	}

	c.call("DELETE /recording", "", http.StatusOK, nil)
	c.call("DELETE /recording", "", http.StatusConflict, nil)
	var list struct{ Surveys []storage.Summary }
	c.call("GET /surveys", "", http.StatusOK, &list)
	if s := list.Surveys; len(s) != 1 || s[0].Folder != started.Folder || s[0].Site.Name != "../a" || s[0].State != storage.Complete || !s[0].Simulated {
		t.Errorf("list: %+v", s)
	}
}

func TestRefusals(t *testing.T) {
	c := newClient(t)
	for body, want := range map[string]string{
		`{"legs": {"a": 0, "b": 9, "angle": 90}}`: "legs of 0 and 9 m",
		`{"duration": -1}`:                        "duration",
		`{"lges": 1}`:                             "lges",
		strings.Repeat(" ", 1<<20):                "too large",
	} {
		var reply struct{ Error string }
		c.call("POST /recording", body, http.StatusBadRequest, &reply)
		testkit.Says(t, reply.Error, want)
	}
	c.call("POST /recording", "", http.StatusForbidden, nil, "Origin", "http://elsewhere.example")
	c.call("GET http://elsewhere.example/api/v1/status", "", http.StatusForbidden, nil)
	c.call("GET /surveys/nothing", "", http.StatusNotFound, nil)
	c.call("GET /surveys/..%2Fother", "", http.StatusNotFound, nil)

	var list struct{ Surveys []storage.Summary }
	if c.call("GET /surveys", "", http.StatusOK, &list); len(list.Surveys) > 0 {
		t.Errorf("a refused request left %v", list.Surveys)
	}
	_, err := webui.Options{}.Listen("0.0.0.0:0")
	testkit.Fails(t, err, "loopback only")
}
