//go:build acceptance

package release

import (
	"fmt"
	"mime/multipart"
	"net/http"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"tsuji/internal/testkit"
)

const (
	// tourSpeed is the multiple of real time at which the daemon records.
	tourSpeed    = 10
	lastPlanFile = dataFolder + "/last-plan.json"
	tourPlan     = `{"site": {"name": "Yard", "notes": "wet", "location": {"latitude": 35, "longitude": 139}},
		"legs": {"a": 10, "b": 10, "third": 14}, "duration": 3600, "auto_stop": true}`
)

// A tour is a call of every route of one program's daemon.
type tour struct {
	daemon *daemon
	// described is from the daemon's own OpenAPI description.
	described promises
	// answered holds the status and media type of each request, and called holds the routes that those took.
	answered, called promises
	// replies are the JSON of those requests whose keys do not depend on timing.
	replies documents
	// lastPlan is the file that the daemon left in the folder of surveys.
	lastPlan []byte
}

func checkRoutes(t *testing.T, released, later *tree) []string {
	before, after := released.tour(t), later.tour(t)
	for name := range before.described {
		if strings.HasPrefix(name, routePrefix) && before.called[name] == "" {
			t.Errorf("the released %s is never answered with success: add it to the tour", name)
		}
	}
	broken := before.described.brokenBy(t, after.described)
	broken = append(broken, before.answered.brokenBy(t, after.answered)...)
	return append(broken, before.replies.lostKeys(after.replies)...)
}

func (tr *tree) tour(t *testing.T) *tour {
	return tr.toured.get(func() *tour {
		dir := tr.fieldwork(t).copy(t)
		writeFile(t, filepath.Join(dir, "unit.toml"), simulatedUnit(tourSpeed))
		o := &tour{answered: promises{}, called: promises{}, replies: documents{}}
		o.daemon = tr.start(t, dir, "serve --config unit.toml --power-off-file power-off")
		o.described = describedAPI(t, o.call("GET /openapi.yaml", "").body)
		o.visitSurveys()
		o.visitImport(t, filepath.Join(dir, cornerFolder, "setup-2.mseed"))
		o.visitRecording()
		o.visitUnit()
		o.daemon.stop()
		o.lastPlan = readFile(t, filepath.Join(dir, lastPlanFile))
		o.replies[lastPlanFile] = decode(t, o.lastPlan)
		return o
	})
}

func (o *tour) visitSurveys() {
	o.daemon.await("/surveys/corner/sync", func(state any) bool { return lookUp(state, "sync") == "synced" })
	for _, request := range []string{
		"GET /surveys", "GET /surveys/{folder=corner}", "GET /surveys/{folder=huddle}", "GET /surveys/{folder=absent}",
		"GET /surveys/{folder=corner}/profile", "GET /surveys/{folder=corner}/sync", "GET /surveys/{folder=earthquake}/earthquake",
		"GET /surveys/{folder=corner}/zip", "GET /surveys/{folder=corner}/model",
		"GET /surveys/{folder=corner}/dispersion", "GET /surveys/{folder=corner}/hv/{station=S0}", "GET /export/csv", "GET /export/geojson",
	} {
		o.keep(request, "")
	}
	if report := o.call("GET /surveys/{folder=corner}/report?language=ja", ""); strings.Contains(string(report.body), `<html lang="ja"`) {
		o.answered["the report in Japanese"] = present
	}
	o.keep("PATCH /surveys/{folder=corner}", `{"setup": 1, "legs": {"a": 10, "b": 10, "angle": 90}, "exclude": [{"from": 0, "to": 5}]}`)
	o.call("POST /surveys/{folder=corner}/profile", "")
	o.call("DELETE /surveys/{folder=corner}/profile", "")
}

func (o *tour) visitImport(t *testing.T, recording string) {
	var body strings.Builder
	form := multipart.NewWriter(&body)
	testkit.Must(t, form.WriteField("settings", `{"site": {"name": "Imported"}, "legs": {"a": 5, "b": 5, "angle": 90}}`))
	file, err := form.CreateFormFile("files", filepath.Base(recording))
	testkit.Must(t, err)
	_, err = file.Write(readFile(t, recording))
	testkit.Must(t, err)
	testkit.Must(t, form.Close())
	o.keep("GET /import", "")
	o.replies["POST /import"] = o.send("POST /import", form.FormDataContentType(), body.String()).document
}

func (o *tour) visitRecording() {
	o.keep("POST /surveys/{folder=corner}/setups", tourPlan)
	o.daemon.await("/recording/traces", hasSamples)
	o.call("DELETE /recording", "")
	o.keep("POST /recording", tourPlan)
	o.daemon.await("/recording/traces", hasSamples)
	o.keep("GET /recording/traces?from=0", "")
	o.call("GET /recording/traces?from=never", "") // refused only if the parameter is read
	o.call("GET /status", "")
	o.call("DELETE /recording", "")
}

func hasSamples(traces any) bool {
	channels := elements(lookUp(traces, "channels"))
	return len(channels) > 0 && len(elements(lookUp(channels[0], "samples"))) > 0
}

func (o *tour) visitUnit() {
	o.keep("POST /check", "")
	o.call("POST /sync", `{"verify": true, "free": false}`)
	o.call("POST /reanalysis", "")
	o.call("DELETE /reanalysis", "")
	for _, request := range []string{"GET /findings/{language=ja}", "GET /health", "GET /access", "POST /logout", "POST /power-off"} {
		o.keep(request, "")
	}
	for _, request := range []string{"GET /", "GET /login", "POST /login"} { // these lie outside the API
		method, path, _ := strings.Cut(request, " ")
		o.note(request, o.daemon.send(method, path, "application/x-www-form-urlencoded", ""))
	}
}

// keep calls a route, and keeps the reply's JSON.
func (o *tour) keep(request, body string) { o.replies[request] = o.call(request, body).document }

func (o *tour) call(request, body string) reply { return o.send(request, "application/json", body) }

// pathParameter matches a parameter of a request together with its value, as in {folder=corner}.
var pathParameter = regexp.MustCompile(`\{(\w+)=(\w+)\}`)

func (o *tour) send(request, contentType, body string) reply {
	method, path, _ := strings.Cut(pathParameter.ReplaceAllString(request, "$2"), " ")
	r := o.daemon.send(method, apiPrefix+path, contentType, body)
	o.note(request, r)
	if r.status == http.StatusOK {
		route, _, _ := strings.Cut(pathParameter.ReplaceAllString(request, "{$1}"), "?")
		o.called[routePrefix+route] = present
	}
	return r
}

func (o *tour) note(request string, r reply) {
	o.answered["the answer to "+request] = fmt.Sprintf("%d %s", r.status, r.mediaType)
}
