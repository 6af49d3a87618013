package webui

import (
	"fmt"
	"net/http"

	"tsuji/internal/catalogue"
	"tsuji/survey/storage"
	"tsuji/upload"
)

var errNoTarget = fmt.Errorf("%w: %w", errNotOffered, catalogue.Error(catalogue.NoSyncTarget{}))

// A syncRequest asks for more than sending what is new.
type syncRequest struct {
	Verify bool `json:"verify"`
	Free   bool `json:"free"`
}

func init() {
	addJSON("POST", "/sync", api.requestSync)
	addJSON("GET", "/surveys/{folder}/sync", api.surveySync)
}

func (a api) requestSync(r *http.Request) (any, error) {
	var request syncRequest
	switch err := readJSON(r, &request); {
	case err != nil:
		return nil, err
	case a.Sync == nil:
		return nil, errNoTarget
	case request.Free && a.unit.Recorder() != nil:
		return nil, storage.ErrBusy // it would wait, and then take the new survey too
	}
	a.Sync.Request(request.Verify, request.Free)
	return a.status(r)
}

func (a api) surveySync(r *http.Request) (any, error) {
	folder := r.PathValue("folder")
	if _, err := a.surveyDir(folder); err != nil {
		return nil, err
	}
	if a.Sync == nil {
		return nil, errNoTarget
	}
	return map[string]upload.State{"sync": a.Sync.State(folder)}, nil
}
