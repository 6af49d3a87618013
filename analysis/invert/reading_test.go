package invert_test

import (
	"math"
	"slices"
	"testing"

	"tsuji/analysis"
	"tsuji/analysis/ground"
	"tsuji/analysis/invert"
	"tsuji/analysis/modes"
	"tsuji/internal/testkit"
)

// Under a stiff crust the higher modes take over, and an array's curve rises with frequency.
func TestAStiffCrustIsReadByItsApparentVelocity(t *testing.T) {
	truth := ground.Model{ground.Soil(5, 260, true), ground.Soil(14, 120, true), ground.Soil(0, 400, true)}
	frequencies := span(16, 2.5, 16)
	data := invert.Data{Dispersion: curve(frequencies, modes.ApparentVelocities(nil, truth, 4, 10, frequencies), 0.02, 1), Spacing: 10}
	r, want := run(t, data, invert.Settings{}), truth.Vs30()
	if r.Grade != analysis.Good || r.Vs30.Low > want || r.Vs30.High < want || !r.Findings.Has("reversal") {
		t.Errorf("%s, Vs30 %v, want %.0f: %v", r.Grade, r.Vs30, want, r.Findings)
	}
	data.Spacing = 0
	if r = run(t, data, invert.Settings{}); r.Grade == analysis.Good {
		t.Errorf("read as the fundamental mode it is good, with Vs30 %v: %v", r.Vs30, r.Findings)
	}
}

func TestSoilOnRockKeepsItsSharpInterface(t *testing.T) {
	truth := ground.Model{ground.Soil(18, 170, true), ground.Soil(0, 900, true)}
	data := between(truth, 12, 150)
	frequencies := span(20, 1, 20)
	data.HV, data.Horizontal = curve(frequencies, modes.DiffuseHV(nil, truth, 4, frequencies), 0.1, 1), "vector"
	r := run(t, data, invert.Settings{})
	rock := slices.IndexFunc(r.Layers, func(l invert.Layer) bool { return l.Vs > 500 })
	if rock < 1 || r.Layers[rock].Vs < 2.5*r.Layers[rock-1].Vs {
		t.Fatalf("the interface is smeared: %+v", r.Layers)
	}
	testkit.Near(t, "its depth", r.Layers[rock].Depth, 18, 0.15)
}

func TestASpacingIsADistance(t *testing.T) {
	for _, spacing := range []float64{-1, math.NaN(), math.Inf(1)} {
		data := between(oneLayer, 10, 100)
		data.Spacing = spacing
		testkit.Fails(t, data.Validate(), "spacing")
	}
}
