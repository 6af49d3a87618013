package invert_test

import (
	"slices"
	"testing"

	"tsuji/analysis"
	"tsuji/analysis/ground"
	"tsuji/analysis/invert"
)

// between returns a ground's dispersion curve from one wavelength to another, with 2 % of noise.
func between(m ground.Model, shortest, longest float64) invert.Data {
	d := dispersion(m, span(60, 0.5, 50), 0.02, 1)
	points := d.Dispersion.Points
	d.Dispersion.Points = nil
	for _, p := range points {
		if wavelength := p.Value / p.Frequency; wavelength >= shortest && wavelength <= longest {
			d.Dispersion.Points = append(d.Dispersion.Points, p)
		}
	}
	return d
}

// Each of these curves is fitted well by a ground whose Vs30 is far from the truth.
func TestTheIntervalAllowsForWhatTheCurveDoesNotShow(t *testing.T) {
	onRock := ground.Model{ground.Soil(15, 140, true), ground.Soil(0, 1500, true)}
	softTop := ground.Model{ground.Soil(4, 90, true), ground.Soil(60, 400, true), ground.Soil(0, 700, true)}
	wet := ground.Model{ground.Soil(2, 110, true), ground.Soil(14, 170, true), ground.Soil(0, 350, true)}
	dry := ground.Model{ground.Soil(15, 170, false), ground.Soil(0, 350, true)}
	for name, c := range map[string]struct {
		truth    ground.Model
		data     invert.Data
		settings invert.Settings
	}{
		"rock that the curve barely feels": {onRock, between(onRock, 15, 65), invert.Settings{}},
		"long waves only":                  {softTop, between(softTop, 70, 400), invert.Settings{}},
		"too plain a model":                {wet, between(wet, 20, 100), invert.Settings{Model: dry, FreeThickness: true, FreeVs: true}},
	} {
		r, want := run(t, c.data, c.settings), c.truth.Vs30()
		t.Logf("%s: %.0f, and %.0f is true; %s", name, *r.Vs30, want, r.Grade)
		if r.Vs30.Low > want || r.Vs30.High < want {
			t.Errorf("%s: the interval leaves out the truth", name)
		}
	}
}

func TestErrorsOfASmoothCurveDoNotAverageOut(t *testing.T) {
	truth := ground.Model{ground.Soil(0, 300, false)}
	data := dispersion(truth, span(200, 5, 10), 0, 1)
	for i, p := range data.Dispersion.Points {
		data.Dispersion.Points[i].Deviation = 0.05 * p.Value
	}
	l := run(t, data, invert.Settings{Model: truth, FreeVs: true}).Layers[0]
	if relative := l.VsSD / l.Vs; relative < 0.025 || relative > 0.05 {
		t.Errorf("a curve that is uncertain by 5 %% fixes Vs to %.2g %%", 100*relative)
	}
}

func TestWhatIsNotFittedResolvesNothing(t *testing.T) {
	settings := invert.Settings{Model: threeLayers, FreeThickness: true}
	short := between(threeLayers, 5, 26)
	wild := short
	wild.Dispersion.Points = slices.Clone(short.Dispersion.Points)
	wild.Dispersion.Points[0].Value *= 3
	wild.Dispersion.Points[1].Value *= 3
	machine := ratios(threeLayers, span(10, 1, 4))
	machine.Dispersion = short.Dispersion
	for i := 0; i < len(machine.HV.Points); i += 3 {
		machine.HV.Points[i].Value *= 6
	}
	for name, data := range map[string]invert.Data{"wild points at the long end": wild, "H/V that no ground has": machine} {
		if r := run(t, data, settings); r.ResolvedDepth > 13.5 || r.Grade != analysis.Doubtful || !r.Findings.Has("shallow_data") {
			t.Errorf("%s: %s, and resolved to %.0f m; %v", name, r.Grade, r.ResolvedDepth, r.Findings)
		}
	}
}
