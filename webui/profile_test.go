package webui

import (
	"encoding/json"
	"net/http"
	"path/filepath"
	"testing"

	"tsuji/analysis/invert"
	"tsuji/internal/testkit"
	"tsuji/survey/profile"
)

// profile takes a survey through the profile's routes. It stores a quick fit of one
// layer in place of the service's, which the browser test waits for.
func (c contract) profile(path string) {
	c.Helper()
	state := func(method string) (reply inversion) {
		testkit.Must(c, json.Unmarshal(c.call(method+" "+path+"/profile", "", http.StatusOK).Body.Bytes(), &reply))
		return reply
	}
	for _, step := range []struct {
		method string
		want   profile.State
	}{{"GET", profile.Idle}, {"POST", profile.Queued}, {"DELETE", profile.Cancelled}} {
		if got := state(step.method); got.State != step.want || !got.Possible || got.Profile != nil {
			c.Errorf("%s: %+v", step.method, got)
		}
	}
	c.call("GET "+path+"/model", "", http.StatusNotFound)

	s, result, err := c.gate.unit.Open(filepath.Base(path))
	testkit.Must(c, err)
	oneLayer := []invert.Bounds{{Thickness: [2]float64{5, 30}, Vs: [2]float64{100, 300}}, {Vs: [2]float64{200, 600}}}
	var curves profile.Curves
	curves.SetArray(&result.Array)
	p, err := curves.Invert(c.Context(), invert.Settings{Bounds: oneLayer}, invert.Options{})
	testkit.Must(c, err)
	p.Inputs, p.AnalysedBy = result.Headline.Inputs, result.Array.Program
	testkit.Must(c, p.Save(s.Dir))
	if state("GET").Profile == nil {
		c.Error("the stored profile is not sent")
	}
	model := c.call("GET "+path+"/model", "", http.StatusOK)
	testkit.Says(c, model.Body.String(), "Vs profile")
	testkit.Says(c, model.Header().Get("Content-Disposition"), "-model.txt")
	c.call("PATCH "+path, `{"setup": 1, "exclude": [{"from": 0, "to": 6}]}`, http.StatusOK)
	if state("GET").Profile != nil {
		c.Error("a correction leaves the old profile in sight")
	}
}

func TestASurveyWithoutACurveHasNoProfile(t *testing.T) {
	c := newContract(t)
	path := c.record("POST /recording", `{"duration": 1}`)
	testkit.Says(t, c.call("GET "+path+"/profile", "", http.StatusOK).Body.String(), `"possible":false`)
	testkit.Says(t, c.call("POST "+path+"/profile", "", http.StatusConflict).Body.String(), "no trusted dispersion curve")
	for _, method := range []string{"GET", "POST", "DELETE"} {
		c.call(method+" /surveys/nothing/profile", "", http.StatusNotFound)
	}
}
