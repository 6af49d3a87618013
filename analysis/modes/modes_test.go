package modes_test

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"tsuji/analysis/ground"
	"tsuji/analysis/modes"
	"tsuji/internal/testkit"
)

func TestPoissonHalfSpace(t *testing.T) {
	model := ground.Model{{Vp: 300 * math.Sqrt(3), Vs: 300, Density: 2000}}
	want := 300 * math.Sqrt(2-2/math.Sqrt(3))
	got, _ := modes.Rayleigh(model, 7)
	testkit.Near(t, "velocity", got.PhaseVelocity, want, 1e-10)
	testkit.Near(t, "ellipticity", got.Ellipticity, math.Sqrt(2*math.Sqrt(3)-3), 1e-8)
	c40, _ := modes.C40(model)
	testkit.Near(t, "C40", c40, want, 1e-10)
}

func TestAStiffLidHasNoModeAtHighFrequency(t *testing.T) {
	if point, ok := modes.Rayleigh(ground.Model{ground.Soil(10, 600, false), ground.Soil(0, 200, false)}, 50); ok {
		t.Errorf("got %v", point)
	}
}

func TestSplittingALayerChangesNothing(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		var model ground.Model
		for range rapid.IntRange(1, 5).Draw(t, "layers") {
			model = append(model, ground.Soil(rapid.Float64Range(1, 40).Draw(t, "h"), rapid.Float64Range(80, 700).Draw(t, "vs"), rapid.Bool().Draw(t, "wet")))
		}
		model = append(model, ground.Soil(0, 900, true))
		i := rapid.IntRange(0, len(model)-2).Draw(t, "split")
		split := slices.Insert(slices.Clone(model), i, model[i])
		split[i].Thickness *= 0.3
		split[i+1].Thickness *= 0.7

		f := rapid.Float64Range(0.1, 60).Draw(t, "frequency")
		a, _ := modes.Rayleigh(model, f)
		b, _ := modes.Rayleigh(split, f)
		if !(math.Abs(a.PhaseVelocity/b.PhaseVelocity-1) < 1e-8 && math.Abs(math.Atan(a.Ellipticity)-math.Atan(b.Ellipticity)) < 1e-4) {
			t.Fatalf("%v became %v", a, b)
		}
	})
}
