package webui

import (
	"net/http"

	"tsuji/survey"
)

func init() {
	addJSON("GET", "/surveys", api.list)
	addJSON("GET", "/surveys/{folder}", api.open)
	addJSON("PATCH", "/surveys/{folder}", api.edit)
}

func (a api) list(*http.Request) (any, error) {
	list, err := a.unit.List()
	return map[string]any{"surveys": list}, err
}

func (a api) open(r *http.Request) (any, error) {
	return opened(a.unit.Open(r.PathValue("folder")))
}

// edit also serves to analyse again: an empty edit changes nothing else.
func (a api) edit(r *http.Request) (any, error) {
	var edit survey.Edit
	if err := readJSON(r, &edit); err != nil {
		return nil, err
	}
	return opened(a.unit.Edit(r.PathValue("folder"), edit))
}

func opened(s *survey.Survey, result *survey.Result, err error) (any, error) {
	return map[string]any{"survey": s, "result": result}, err
}
