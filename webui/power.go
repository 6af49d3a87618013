package webui

import (
	"errors"
	"net/http"

	"tsuji/analysis"
	"tsuji/internal/catalogue"
	"tsuji/survey/unit"
)

// powerOff closes a running survey first. If that fails, the machine is still
// shut down: the other way to turn it off is to pull the plug.
func (g *gate) powerOff(w http.ResponseWriter, _ *http.Request) {
	if g.options.PowerOff == nil {
		writeError(w, http.StatusConflict, catalogue.Error(catalogue.CannotPowerOff{}))
		return
	}
	reply := map[string]any{"ok": true}
	if err := g.unit.Stop(); err != nil && !errors.Is(err, unit.ErrIdle) {
		reply["warning"] = err.Error()
		reply["problem"] = analysis.Explain(err)
	}
	if err := g.options.PowerOff(); err != nil {
		writeError(w, http.StatusInternalServerError, catalogue.Error(catalogue.StillOn{Cause: err}))
		return
	}
	writeJSON(w, http.StatusOK, reply)
}

// check answers 200 also for a unit with faults, which are in the report.
func (g *gate) check(r *http.Request) (any, error) { return g.unit.Check(r.Context()) }
