package webui

import "net/http"

func init() {
	addJSON("POST", "/reanalysis", api.reanalyse)
	addJSON("DELETE", "/reanalysis", api.cancelReanalysis)
}

func (a api) reanalyse(r *http.Request) (any, error) {
	if err := a.unit.Reanalyse(); err != nil {
		return nil, err
	}
	return a.status(r)
}

func (a api) cancelReanalysis(r *http.Request) (any, error) {
	a.unit.CancelReanalysis()
	return a.status(r)
}
