package webui

import (
	"cmp"
	"fmt"
	"math"
	"net/http"
	"strconv"

	"tsuji/survey/monitor"
	"tsuji/survey/recording"
	"tsuji/survey/unit"
	"tsuji/upload"
)

func init() {
	addJSON("GET", "/status", api.status)
	addJSON("POST", "/recording", api.start)
	addJSON("DELETE", "/recording", api.stop)
	addJSON("GET", "/recording/traces", api.traces)
	addJSON("POST", "/surveys/{folder}/setups", api.extend)
}

// A unitStatus adds those of the services, which are nil where there is none.
type unitStatus struct {
	unit.Status
	Sync    *upload.Status  `json:"sync"`
	Monitor *monitor.Status `json:"monitor"`
}

func (a api) status(*http.Request) (any, error) {
	status := unitStatus{Status: a.unit.Status()}
	if a.Sync != nil {
		status.Sync = new(a.Sync.Status())
	}
	if a.Monitor != nil {
		status.Monitor, status.Space = new(a.Monitor.Status()), a.Monitor.Space()
	}
	return status, nil
}

func (a api) start(r *http.Request) (any, error) {
	var plan recording.Plan
	if err := readJSON(r, &plan); err != nil {
		return nil, err
	}
	folder, err := a.unit.Start(plan)
	return map[string]string{"folder": folder}, err
}

func (a api) extend(r *http.Request) (any, error) {
	var plan recording.Plan
	if err := readJSON(r, &plan); err != nil {
		return nil, err
	}
	folder := r.PathValue("folder")
	return map[string]string{"folder": folder}, a.unit.Extend(folder, plan)
}

func (a api) stop(r *http.Request) (any, error) {
	if err := a.unit.Stop(); err != nil {
		return nil, err
	}
	return a.status(r)
}

// traces answers null between recordings, since one can end at any moment.
func (a api) traces(r *http.Request) (any, error) {
	text := cmp.Or(r.URL.Query().Get("from"), "0")
	from, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(from) {
		return nil, fmt.Errorf("%w: from is %q, and must be a number of seconds", errBadRequest, text)
	}
	if recorder := a.unit.Recorder(); recorder != nil {
		return recorder.Traces(from), nil
	}
	return nil, nil
}
