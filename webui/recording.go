package webui

import (
	"net/http"

	"tsuji/survey"
)

func init() {
	addJSON("GET", "/status", api.status)
	addJSON("POST", "/recording", api.start)
	addJSON("DELETE", "/recording", api.stop)
	addJSON("GET", "/recording/traces", api.traces)
	addJSON("POST", "/surveys/{folder}/setups", api.extend)
}

func (a api) status(*http.Request) (any, error) { return a.unit.Status(), nil }

func (a api) start(r *http.Request) (any, error) {
	var plan survey.Plan
	if err := readJSON(r, &plan); err != nil {
		return nil, err
	}
	folder, err := a.unit.Start(plan)
	return map[string]string{"folder": folder}, err
}

func (a api) extend(r *http.Request) (any, error) {
	var plan survey.Plan
	if err := readJSON(r, &plan); err != nil {
		return nil, err
	}
	folder := r.PathValue("folder")
	return map[string]string{"folder": folder}, a.unit.Extend(folder, plan)
}

func (a api) stop(*http.Request) (any, error) {
	err := a.unit.Stop()
	return a.unit.Status(), err
}

// traces answers null between recordings, since one can end at any moment.
func (a api) traces(*http.Request) (any, error) {
	if recorder := a.unit.Recorder(); recorder != nil {
		return recorder.Traces(), nil
	}
	return nil, nil
}
