package webui

import (
	"encoding/json"
	"errors"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"tsuji/analysis"
	"tsuji/internal/testkit"
	"tsuji/survey/recording"
)

// refusedWith checks that a reply gives its error as data with a code, and returns the Japanese.
func refusedWith(t *testing.T, w *httptest.ResponseRecorder, code string) string {
	t.Helper()
	var reply refusal
	testkit.Must(t, json.Unmarshal(w.Body.Bytes(), &reply))
	if reply.Problem == nil || reply.Problem.Code != code || reply.Problem.Message != reply.Error {
		t.Fatalf("got %s, want the code %q", w.Body, code)
	}
	return reply.Problem.In("ja")
}

func TestARefusedRequestHasItsCode(t *testing.T) {
	c := newContract(t)
	path := c.record("POST /recording", `{"duration": 1}`)
	refusedWith(t, c.call("POST /recording", `{"lges": 1}`, http.StatusBadRequest), "bad_request")
	refusedWith(t, c.call("GET "+path+"/dispersion", "", http.StatusNotFound), "nothing_to_export")

	c.gate = newGate(c.gate.unit, Options{})
	refusedWith(t, c.call("POST /sync", "", http.StatusConflict), "no_sync_target")
	refusedWith(t, c.call("POST "+path+"/profile", "", http.StatusConflict), "not_offered")
	refusedWith(t, c.call("POST /power-off", "", http.StatusConflict), "cannot_power_off")

	c.gate = newGate(c.gate.unit, Options{PowerOff: func() error { return errors.New("no way") }})
	refusedWith(t, c.call("POST /power-off", "", http.StatusInternalServerError), "still_on")
}

func TestARefusedCallerHasItsCode(t *testing.T) {
	const status = "GET " + apiPrefix + "/status"
	refusedWith(t, newVisitor(t, Options{}).send(status, "", http.StatusForbidden), "wrong_host_name")
	v := newVisitor(t, Options{Passphrase: secret})
	refusedWith(t, v.send(status, "", http.StatusUnauthorized), "login_needed")
	v.host = "elsewhere.example"
	testkit.Says(t, refusedWith(t, v.send(status, "", http.StatusForbidden), "wrong_host_name"), "IP アドレス")
}

func TestARefusedImportHasItsCode(t *testing.T) {
	c := newContract(t)
	for code, f := range map[string]field{
		"upload_empty":    {"settings", "", "{}"},
		"upload_bad_name": {"files", "..", "x"},
		"upload_bad_rate": {"settings", "", `{"rate": -1}`},
	} {
		refusedWith(t, c.send(form(t, f), "", http.StatusBadRequest), code)
	}
	huge := form(t, field{"files", "a", "x"})
	huge.ContentLength = 1 << 30
	testkit.Says(t, refusedWith(t, c.send(huge, "", http.StatusRequestEntityTooLarge), "upload_too_large"), "5000 個")

	in := reception{scratch: t.TempDir(), limits: importLimits{Bytes: 1 << 20, Files: 1}}
	_, err := in.receive(form(t, field{"files", "a", "x"}), recording.Space{Free: 10})
	if problem := analysis.Explain(err); problem == nil || problem.Code != "upload_no_room" || statusOf(err) != http.StatusRequestEntityTooLarge {
		t.Errorf("a full disk gives %+v, with status %d", problem, statusOf(err))
	}
}

func TestTheReleasedKeysOfTheWordingStillServe(t *testing.T) {
	var reply struct {
		Findings map[string]string
		Causes   []struct{ English, Text string }
	}
	testkit.Must(t, json.Unmarshal(newContract(t).call("GET /findings/ja-JP", "", http.StatusOK).Body.Bytes(), &reply))
	testkit.Says(t, reply.Findings["poor_timing"], "{value} 秒")
	filler := strings.NewReplacer("{station}", "", "{value}", "")
	for code, template := range reply.Findings {
		if template == "" || strings.Contains(filler.Replace(template), "{") {
			t.Errorf("%s has the template %q", code, template)
		}
	}
	for _, cause := range reply.Causes {
		if strings.Contains(errNoTarget.Error(), cause.English) {
			testkit.Says(t, cause.Text, "同期先が未設定です。")
			return
		}
	}
	t.Errorf("no cause explains %q", errNoTarget)
}
