package sh_test

import (
	"math"
	"math/cmplx"
	"testing"

	"pgregory.net/rapid"

	"tsuji/analysis/ground"
	"tsuji/analysis/sh"
	"tsuji/internal/testkit"
)

func same(a, b complex128) bool { return cmplx.Abs(a-b) <= 1e-9*cmplx.Abs(b) }

func TestOneLayerHasItsClosedForm(t *testing.T) {
	model := ground.Model{{Thickness: 20, Vp: 500, Vs: 200, Density: 1800, Q: 10}, {Vp: 2000, Vs: 800, Density: 2200}}
	v := 200 * cmplx.Sqrt(1+0.1i)
	for _, f := range []float64{0.001, 1, 2.5, 7.5, 200} {
		k := complex(2*math.Pi*f, 0) / v
		if got, want := sh.Within(model, f, 13), 1/cmplx.Cos(k*13); !same(got, want) {
			t.Errorf("within at %g Hz: got %v, want %v", f, got, want)
		}
		if got, want := sh.Outcrop(model, f), 1/(cmplx.Cos(k*20)+1i*1800*v/(2200*800)*cmplx.Sin(k*20)); !same(got, want) {
			t.Errorf("outcrop at %g Hz: got %v, want %v", f, got, want)
		}
	}
	model[0].Q = 0
	if got := sh.Outcrop(model, 2.5); !same(got, complex(0, -2200.0*800/(1800*200))) {
		t.Errorf("at resonance got %v, want the impedance ratio, a quarter turn late", got)
	}
}

func TestAgainstLayerMatrices(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		var model ground.Model
		f := rapid.Float64Range(0.01, 30).Draw(t, "frequency")
		motion, stress := complex(1, 0), complex(0, 0)
		for range rapid.IntRange(1, 6).Draw(t, "layers") {
			l := ground.Soil(rapid.Float64Range(1, 40).Draw(t, "h"), rapid.Float64Range(80, 900).Draw(t, "vs"), true)
			l.Q = rapid.Float64Range(3, 100).Draw(t, "q")
			model = append(model, l)
			v := complex(l.Vs, 0) * cmplx.Sqrt(complex(1, 1/l.Q))
			angle, b := complex(2*math.Pi*f*l.Thickness, 0)/v, complex(l.Density, 0)*v
			motion, stress = cmplx.Cos(angle)*motion+cmplx.Sin(angle)/b*stress, cmplx.Cos(angle)*stress-b*cmplx.Sin(angle)*motion
		}
		depth := model.Depth()
		model[len(model)-1].Thickness = 0 // so the sensor lies in the half-space
		if got := sh.Within(model, f, depth); !same(got, 1/motion) {
			t.Fatalf("got %v, want %v", got, 1/motion)
		}
	})
}

func TestHeavyDampingDoesNotOverflow(t *testing.T) {
	model := ground.Model{{Thickness: 5000, Vp: 500, Vs: 200, Density: 1800, Q: 5}, {Vp: 2000, Vs: 800, Density: 2200}}
	if got := sh.Outcrop(model, 200); got != 0 {
		t.Errorf("got %v", got)
	}
}
