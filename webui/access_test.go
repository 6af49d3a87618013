package webui

import (
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"tsuji/daq/sim"
	"tsuji/internal/testkit"
	"tsuji/survey/recording"
	"tsuji/survey/setups"
	"tsuji/survey/storage"
	"tsuji/survey/unit"
	"tsuji/synth"
)

const secret = "k7mq-2xv9-hd4t-w8rb"

// A visitor sends requests straight to a gate, as a phone on the hotspot would.
type visitor struct {
	*testing.T
	gate       *gate
	clock      *time.Time
	from, host string
	cookie     string
}

func newVisitor(t *testing.T, o Options) visitor {
	source, err := sim.New(sim.Options{Speed: 20, Site: synth.Config{Model: synth.Ground(200, 1)}})
	testkit.Must(t, err)
	unit, err := unit.New(source, t.TempDir())
	testkit.Must(t, err)
	t.Cleanup(func() { _ = unit.Stop() })
	g, now := newGate(unit, o), time.Now()
	g.now = func() time.Time { return now }
	return visitor{T: t, gate: g, clock: &now, from: "192.0.2.7:5000", host: "192.0.2.1:8080"}
}

// send makes a request such as "GET /", and checks its status.
func (v visitor) send(request, body string, status int, headers ...string) *httptest.ResponseRecorder {
	v.Helper()
	method, path, _ := strings.Cut(request, " ")
	r, w := httptest.NewRequest(method, path, strings.NewReader(body)), httptest.NewRecorder()
	r.RemoteAddr, r.Host = v.from, v.host
	r.Header.Set("Cookie", v.cookie)
	for pair := range slices.Chunk(headers, 2) {
		r.Header.Set(pair[0], pair[1])
	}
	if v.gate.ServeHTTP(w, r); w.Code != status {
		v.Errorf("%s from %s to %s with %q: status %d, want %d: %.200s", request, v.from, v.host, headers, w.Code, status, w.Body)
	}
	if strings.Contains(fmt.Sprint(w.Header(), w.Body), secret) {
		v.Errorf("%s gives the passphrase away", request)
	}
	return w
}

func (v visitor) login(passphrase string, status int) visitor {
	v.Helper()
	w := v.send("POST /login", "passphrase="+url.QueryEscape(passphrase), status, "Content-Type", "application/x-www-form-urlencoded")
	v.cookie = w.Header().Get("Set-Cookie")
	return v
}

// everyRoute returns a request for each route and each file of the page, all about a running survey.
func (v visitor) everyRoute() (requests []string) {
	folder, err := v.gate.unit.Start(recording.Plan{Legs: &setups.Legs{A: 10, B: 10, Angle: 90}})
	testkit.Must(v, err)
	wildcard := regexp.MustCompile(`\{.*?\}`)
	for _, r := range routes {
		requests = append(requests, r.method+" "+apiPrefix+wildcard.ReplaceAllString(r.path, folder))
	}
	for _, r := range v.gate.routes() {
		requests = append(requests, r.pattern)
	}
	testkit.Must(v, fs.WalkDir(os.DirFS("page"), ".", func(path string, _ fs.DirEntry, err error) error {
		requests = append(requests, "GET /"+strings.TrimPrefix(path, "."))
		return err
	}))
	return requests
}

func TestOnlyLoginAndHealthAnswerWithoutThePassphrase(t *testing.T) {
	v := newVisitor(t, Options{Passphrase: secret, PowerOff: func() error { t.Error("powered off"); return nil }})
	open := []string{"GET /login", "HEAD /login", "GET /api/v1/health", "HEAD /api/v1/health"}
	requests := append(v.everyRoute(), "GET /login/../api/v1/status", "GET /login/", "GET /api/v1/health/..%2Fstatus", "GET /nothing")
	for _, v.cookie = range []string{"", sessionCookie + "=", sessionCookie + "=" + secret} {
		for _, request := range requests {
			_, path, _ := strings.Cut(request, " ")
			for _, method := range strings.Fields("GET HEAD POST PUT PATCH DELETE OPTIONS") {
				switch request := method + " " + path; {
				case slices.Contains(open, request):
					v.send(request, "", http.StatusOK)
				case request != "POST /login":
					v.send(request, "{}", http.StatusUnauthorized)
				}
			}
		}
	}
	t.Logf("%d routes and files", len(requests))
	if v.gate.unit.Recorder() == nil {
		t.Error("the survey was stopped")
	}
	if w := v.send("GET /", "", http.StatusSeeOther, "Accept", "text/html,*/*"); w.Header().Get("Location") != "/login" {
		t.Errorf("a browser is sent to %v", w.Header())
	}
	testkit.Says(t, v.send("GET /login", "", http.StatusOK).Body.String(), "Passphrase", "パスフレーズ", loginCSS)
}

func TestAnotherOriginChangesNothing(t *testing.T) {
	for _, passphrase := range []string{"", secret} {
		v := newVisitor(t, Options{Passphrase: passphrase, PowerOff: func() error { t.Error("powered off"); return nil }})
		if passphrase == "" {
			v.from, v.host = "127.0.0.1:5000", "127.0.0.1:8080"
		}
		v = v.login(secret, http.StatusSeeOther)
		for _, request := range v.everyRoute() {
			if strings.HasPrefix(request, "GET ") {
				continue
			}
			for _, origin := range []string{"http://elsewhere.example", "null", "http://" + v.host + "1"} {
				v.send(request, "{}", http.StatusForbidden, "Origin", origin)
			}
			v.send(request, "{}", http.StatusForbidden, "Sec-Fetch-Site", "cross-site")
			v.send(request, "{}", http.StatusForbidden, "Sec-Fetch-Site", "same-site")
			rebound := v
			rebound.host = "elsewhere.example:8080"
			rebound.send(request, "{}", http.StatusForbidden, "Origin", "http://"+rebound.host)
		}
		v.send("DELETE /api/v1/recording", "", http.StatusOK, "Origin", "http://"+v.host) // so it was still running
	}
}

func TestWhoNeedsThePassphrase(t *testing.T) {
	v := newVisitor(t, Options{Passphrase: secret, Hosts: []string{"Unit7.example"}})
	name, err := os.Hostname()
	testkit.Must(t, err)
	name, _, _ = strings.Cut(name, ".")
	for _, c := range []struct {
		from, host string
		status     int
	}{
		{"127.0.0.1:1", "localhost:8080", 200}, {"[::1]:1", "[::1]:8080", 200},
		{"192.0.2.7:1", "localhost:8080", 401}, {"127.0.0.1:1", "unit7.example.", 401}, {"", "localhost", 401},
		{"192.0.2.7:1", name + ".local:8080", 401}, {"[2001:db8::7]:1", "[2001:db8::1]:8080", 401},
		{"127.0.0.1:1", "elsewhere.example", 403}, {"192.0.2.7:1", "unit7.example.elsewhere.example", 403},
	} {
		v.from, v.host = c.from, c.host
		v.send("GET /api/v1/status", "", c.status)
	}
	v.from, v.host = "127.0.0.1:1", "localhost"
	v.send("GET /api/v1/status", "", http.StatusUnauthorized, "X-Forwarded-For", "192.0.2.7")
}

func TestASessionEndsWithLogoutOrAge(t *testing.T) {
	v := newVisitor(t, Options{Passphrase: secret})
	for _, wrong := range []string{"", secret[:18], secret + strings.Repeat(" ", maxLoginBytes)} {
		v.login(wrong, http.StatusUnauthorized).send("GET /", "", http.StatusUnauthorized)
	}
	first, second := v.login(secret, http.StatusSeeOther), v.login("ｋ７"+secret[2:]+" ", http.StatusSeeOther)
	testkit.Says(t, first.cookie, "HttpOnly", "SameSite=Lax")
	testkit.Says(t, first.send("GET /api/v1/access", "", http.StatusOK).Body.String(), `"logout":true`, `"power_off":false`)
	first.send("POST /api/v1/logout", "", http.StatusOK)
	first.send("GET /", "", http.StatusUnauthorized)
	second.send("GET /", "", http.StatusOK)
	*v.clock = v.clock.Add(sessionLife)
	second.send("GET /", "", http.StatusUnauthorized)
}

func TestGuessingIsSlow(t *testing.T) {
	v := newVisitor(t, Options{Passphrase: secret})
	for range triesEach {
		v.login("wrong", http.StatusUnauthorized)
	}
	for range 100 {
		v.login(secret, http.StatusTooManyRequests)
	}
	other := v
	for i := range 1000 {
		other.from = fmt.Sprintf("[2001:db8::%x]:1", i)
		if i < triesAll-triesEach {
			other.login("wrong", http.StatusUnauthorized)
		} else {
			other.login("wrong", http.StatusTooManyRequests)
		}
	}
	if n := len(v.gate.attempts.each); n > triesAll {
		t.Errorf("%d addresses are remembered", n)
	}
	*v.clock = v.clock.Add(tryIntervalEach + time.Second)
	v.login(secret, http.StatusSeeOther)
}

func TestPowerOffClosesTheSurveyFirst(t *testing.T) {
	var v visitor
	var seen []storage.Summary
	var refusal error
	v = newVisitor(t, Options{Passphrase: secret, PowerOff: func() error {
		seen, _ = v.gate.unit.List()
		return refusal
	}}).login(secret, http.StatusSeeOther)
	testkit.Says(t, v.send("POST /api/v1/check", "", http.StatusOK).Body.String(), `"ok":true`, `"samples":600`)
	v.everyRoute()
	v.send("POST /api/v1/check", "", http.StatusConflict)
	if v.send("POST /api/v1/power-off", "", http.StatusOK); len(seen) != 1 || seen[0].State != storage.Complete {
		t.Errorf("at power-off: %+v", seen)
	}
	refusal = errors.New("no permission")
	testkit.Says(t, v.send("POST /api/v1/power-off", "", http.StatusInternalServerError).Body.String(), "still on")
	v.gate.options.PowerOff = nil
	v.send("POST /api/v1/power-off", "", http.StatusConflict)
}
