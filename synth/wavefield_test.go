package synth_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"testing"

	"tsuji/analysis"
	"tsuji/analysis/modes"
	"tsuji/dsp"
	"tsuji/internal/testkit"
	"tsuji/synth"
)

func TestAllModesGiveTheGroundsOwnHV(t *testing.T) {
	frequencies := []float64{0.7, 1.2, 3.2, 5, 8, 14, 25}
	for _, directions := range [][]float64{nil, {30}} {
		c := synth.Config{Model: synth.Ground(200, 1), Layout: analysis.Layout{{Name: "A"}}, Directions: directions, AllModes: true}
		block := generate(t, c, 1<<19)
		transform := dsp.NewTransform(dsp.Tukey(len(block[0]), 0.1), synth.Rate)
		smoother := dsp.NewSmoother(dsp.Smoothing{Kernel: dsp.Parzen, Width: 0.25}, transform.Spacing(), transform.Bins(), frequencies)
		var power [3][]complex128
		for i := range power {
			x := transform.Spectrum(nil, block[i])
			power[i] = smoother.Cross(nil, x, x)
		}
		for i, want := range modes.HV(nil, c.Model, modes.HVModes, frequencies) {
			got := math.Sqrt(real(power[1][i]+power[2][i]) / real(power[0][i]))
			testkit.Near(t, fmt.Sprintf("H/V at %g Hz from %v", frequencies[i], directions), got, want, 0.07)
		}
	}
}

func TestTheHigherModeCarriesItsShare(t *testing.T) {
	c := synth.Config{Model: synth.Ground(150, 1), Layout: site.Layout, Directions: []float64{270}, HigherMode: 0.3}
	var want complex128
	for n, p := range modes.Points(c.Model, modes.RayleighWave, 2, []float64{5})[0] {
		want += cmplx.Rect([]float64{0.7, 0.3}[n], -10*2*math.Pi*5/p.PhaseVelocity)
	}
	if got := transfer(generate(t, c, 1<<19), 3); cmplx.Abs(got-want) > 0.04 {
		t.Errorf("B over A is %.3f, want %.3f", got, want)
	}
	c.HigherMode = 1.5
	testkit.Fails(t, c.Validate(), "share", "1.5")
}
