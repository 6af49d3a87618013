package webui

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"

	"tsuji/survey"
)

const maxRequestBytes = 64 << 10

var errBadRequest = errors.New("the request cannot be read")

type api struct{ unit *survey.Unit }

// An endpoint returns what to send as JSON, or an error.
type endpoint func(*http.Request) (any, error)

func (a api) register(mux *http.ServeMux) {
	mux.Handle("GET /api/v1/status", endpoint(a.status))
	mux.Handle("POST /api/v1/recording", endpoint(a.start))
	mux.Handle("DELETE /api/v1/recording", endpoint(a.stop))
	mux.Handle("GET /api/v1/recording/traces", endpoint(a.traces))
	mux.Handle("GET /api/v1/surveys", endpoint(a.list))
	mux.Handle("GET /api/v1/surveys/{folder}", endpoint(a.open))
}

func (a api) status(*http.Request) (any, error) { return a.unit.Status(), nil }

func (a api) start(r *http.Request) (any, error) {
	var plan survey.Plan
	decoder := json.NewDecoder(r.Body)
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&plan); err != nil && !errors.Is(err, io.EOF) {
		return nil, fmt.Errorf("%w: %w", errBadRequest, err)
	}
	folder, err := a.unit.Start(plan)
	return map[string]string{"folder": folder}, err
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

func (a api) list(*http.Request) (any, error) {
	list, err := a.unit.List()
	return map[string]any{"surveys": list}, err
}

func (a api) open(r *http.Request) (any, error) {
	s, result, err := a.unit.Open(r.PathValue("folder"))
	return map[string]any{"survey": s, "result": result}, err
}

func (e endpoint) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	r.Body = http.MaxBytesReader(w, r.Body, maxRequestBytes)
	reply, err := e(r)
	switch {
	case err == nil:
		writeJSON(w, http.StatusOK, reply)
	case errors.Is(err, errBadRequest), errors.Is(err, survey.ErrBadPlan):
		writeError(w, http.StatusBadRequest, err)
	case errors.Is(err, survey.ErrBusy), errors.Is(err, survey.ErrIdle):
		writeError(w, http.StatusConflict, err)
	case errors.Is(err, fs.ErrNotExist):
		writeError(w, http.StatusNotFound, err)
	default:
		writeError(w, http.StatusInternalServerError, err)
	}
}

func writeError(w http.ResponseWriter, status int, err error) {
	writeJSON(w, status, map[string]string{"error": err.Error()})
}

func writeJSON(w http.ResponseWriter, status int, v any) {
	data, err := json.Marshal(v)
	if err != nil {
		writeError(w, http.StatusInternalServerError, err)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_, _ = w.Write(data) // a browser that has left needs no answer
}
