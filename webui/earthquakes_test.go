package webui

import (
	"math"
	"net/http"
	"path/filepath"
	"slices"

	"tsuji/internal/testkit"
	"tsuji/survey/monitor"
)

// earthquake has a monitor store a simulated earthquake beside the survey at path, and finds it through the routes.
func (c contract) earthquake(path string) {
	c.Helper()
	c.call("GET "+path+"/earthquake", "", http.StatusNotFound)
	dir, err := c.gate.unit.Dir(filepath.Base(path))
	testkit.Must(c, err)
	source, config, err := monitor.Demo(1, 0)
	testkit.Must(c, err)
	m, err := monitor.New(source, filepath.Dir(dir), config)
	testkit.Must(c, err)
	testkit.Must(c, m.Run(c.Context()))

	c.gate = newGate(c.gate.unit, Options{Services: Services{Monitor: m}})
	folder := await(c, "/status", func(unitStatus) bool { return true }).Monitor.Latest
	peak := await(c, "/surveys/"+folder+"/earthquake", func(monitor.Event) bool { return true }).Identification.Peak
	lines := slices.DeleteFunc(c.list(), func(line listedSurvey) bool { return line.Earthquake == nil })
	if len(lines) != 1 || lines[0].Folder != folder || *lines[0].Earthquake.Peak != peak.Identified || math.Abs(peak.Identified / *peak.Observed - 1) > 0.05 {
		c.Errorf("the list has %+v, and the earthquake's peak is %+v", lines, peak)
	}
}
