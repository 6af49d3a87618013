package modes_test

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"tsuji/analysis/ground"
	"tsuji/analysis/modes"
	"tsuji/internal/testkit"
)

func TestPoissonHalfSpace(t *testing.T) {
	model := ground.Model{{Vp: 300 * math.Sqrt(3), Vs: 300, Density: 2000}}
	want := 300 * math.Sqrt(2-2/math.Sqrt(3))
	for _, f := range []float64{0.001, 7, 200} {
		got, _ := modes.Rayleigh(model, f)
		testkit.Near(t, "velocity", got.PhaseVelocity, want, 1e-12)
		testkit.Near(t, "group velocity", got.GroupVelocity, want, 1e-11)
		testkit.Near(t, "ellipticity", got.Ellipticity, math.Sqrt(2*math.Sqrt(3)-3), 1e-11)
	}
	c40, _ := modes.C40(model)
	testkit.Near(t, "C40", c40, want, 1e-10)
	if rayleigh, love := modes.At(model, modes.RayleighWave, 5, 7), modes.At(model, modes.LoveWave, 5, 7); len(rayleigh) != 1 || len(love) != 0 {
		t.Errorf("there are %d Rayleigh and %d Love modes", len(rayleigh), len(love))
	}
}

func TestLoveWavesInOneLayer(t *testing.T) {
	const h, v1, v2, rho1, rho2 = 20, 150.0, 600.0, 1700, 2100
	model := ground.Model{{Thickness: h, Vp: 400, Vs: v1, Density: rho1}, {Vp: 1800, Vs: v2, Density: rho2}}
	for n := range 30 {
		for _, c := range []float64{150.1, 170, 300, 599.9} {
			// The closed form gives the frequency of a velocity, and the motion cos(ω·s1·z) in the layer.
			s1, s2 := math.Sqrt(1/(v1*v1)-1/(c*c)), math.Sqrt(1/(c*c)-1/(v2*v2))
			phase := math.Atan(rho2*v2*v2*s2/(rho1*v1*v1*s1)) + float64(n)*math.Pi
			omega := phase / (h * s1)
			inLayer, below := h/2*(1+math.Sin(2*phase)/(2*phase)), math.Pow(math.Cos(phase), 2)/(2*omega*s2)
			i1 := rho1*v1*v1*inLayer + rho2*v2*v2*below

			got, name := modes.At(model, modes.LoveWave, n+1, omega/(2*math.Pi))[n], fmt.Sprintf("mode %d at %g m/s: ", n, c)
			testkit.Near(t, name+"velocity", got.PhaseVelocity, c, 1e-11)
			testkit.Near(t, name+"group velocity", got.GroupVelocity, i1/(c*(rho1*inLayer+rho2*below)), 1e-7)
			testkit.Near(t, name+"medium response", got.MediumResponse, 1/(2*i1), 1e-7)
			testkit.Near(t, name+"motion", got.Motion(7).Horizontal, math.Cos(omega*s1*7), 1e-5)
		}
	}
}

func TestAStiffLidHasNoModeAtHighFrequency(t *testing.T) {
	model := ground.Model{ground.Soil(10, 600, false), ground.Soil(0, 200, false)}
	if point, ok := modes.Rayleigh(model, 50); ok {
		t.Errorf("got %v", point)
	}
	if hv := modes.HV(nil, model, 5, []float64{0.1, 50}); !(hv[0] > 0) || !math.IsNaN(hv[1]) {
		t.Errorf("H/V is %v", hv)
	}
}

// awkward returns grounds that are known to trouble other programs, and some extremes.
func awkward(t *testing.T) map[string]ground.Model {
	models := map[string]ground.Model{}
	for name, rows := range map[string]string{
		"crust":     "3000 7000 3500 2000/5000 6800 3400 2000/4000 7000 3500 2000/10000 7600 3800 2000/10000 8400 4200 2000/0 9000 4500 2000",
		"gradient":  "2 650 194 1820/3 750 270 1860/4 1400 367 1910/5 1800 485 1960/6 2150 603 2020/0 2800 740 2090",
		"round":     "10 400 200 2000/10 800 400 2000/10 400 200 2000/0 800 400 2000",
		"peat":      "0.5 1500 40 1100/2 1500 90 1500/0 5000 3000 2600",
		"pavement":  "0.2 4000 2400 2400/8 1500 90 1600/0 1900 500 2000",
		"slab":      "1 1500 60 1400/0.3 4500 2600 2400/5 1500 50 1200/0 1900 500 2000",
		"deep well": "183 1602 281 1869/712 3450 1725 2600/1500 400 67 1167/50 3000 1500 2400/0 3600 1800 2500",
		"two wells": "10 1500 100 1700/60 2500 1200 2300/20 1500 100 1700/0 2600 1300 2300",
	} {
		model, err := ground.Read(strings.NewReader(strings.ReplaceAll(rows, "/", "\n")))
		testkit.Must(t, err)
		models[name] = model
	}
	var smooth, banded ground.Model
	for i := range 299 {
		smooth = append(smooth, ground.Soil(0.3+0.02*float64(i), 90+6*float64(i), i > 5))
		banded = append(banded, ground.Soil(1+float64(i%7)/3, 100+float64(i%2*1400+i), true))
	}
	models["300 layers"] = append(smooth, ground.Soil(0, 3000, true))
	models["300 bands"] = append(banded, ground.Soil(0, 3000, true))
	return models
}

func TestAwkwardGroundsSolveAtEveryFrequency(t *testing.T) {
	frequencies := append(floats.LogSpan(make([]float64, 24), 0.001, 200), 1, 10, 20, 50, 100)
	for name, model := range awkward(t) {
		for _, wave := range waves {
			together := modes.PhaseVelocities(nil, model, wave, 5, frequencies)
			for i, f := range frequencies {
				alone, where := modes.At(model, wave, 5, f), fmt.Sprintf("%s, %v at %g Hz", name, wave, f)
				// The slab stiffens its layers, on average, beyond the half-space, so long Love waves are not trapped.
				if len(alone) == 0 && (name != "slab" || wave != modes.LoveWave) || len(alone) < 5 && !math.IsNaN(together[len(alone)][i]) {
					t.Errorf("%s: %d modes", where, len(alone))
				}
				for n, mode := range alone {
					testkit.Near(t, where, together[n][i], mode.PhaseVelocity, 1e-9)
					if l := mode.Energy().Lagrangian; !(math.Abs(l) < 1e-6) || math.IsNaN(mode.Ellipticity+mode.MediumResponse) {
						t.Errorf("%s: mode %d is %+v, with a Lagrangian of %g", where, n, mode.Point, l)
					}
				}
			}
		}
	}
}

func drawGround(t *rapid.T) (model ground.Model) {
	for range rapid.IntRange(1, 5).Draw(t, "layers") {
		model = append(model, ground.Soil(rapid.Float64Range(1, 40).Draw(t, "h"), rapid.Float64Range(80, 700).Draw(t, "vs"), rapid.Bool().Draw(t, "wet")))
	}
	return append(model, ground.Soil(0, rapid.Float64Range(750, 2500).Draw(t, "rock"), true))
}

func drawWave(t *rapid.T) modes.Wave { return rapid.SampledFrom(waves).Draw(t, "wave") }

func alike(a, b modes.Point) bool {
	return math.Abs(a.PhaseVelocity/b.PhaseVelocity-1) < 1e-9 && math.Abs(a.GroupVelocity-b.GroupVelocity) < 1e-6*b.PhaseVelocity &&
		math.Abs(math.Sin(math.Atan(a.Ellipticity)-math.Atan(b.Ellipticity))) < 1e-5 &&
		math.Abs(a.MediumResponse-b.MediumResponse) <= 1e-4*math.Abs(b.MediumResponse)+1e-300
}

func TestSplittingALayerChangesNothing(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		model, wave, f := drawGround(t), drawWave(t), []float64{rapid.Float64Range(0.1, 60).Draw(t, "frequency")}
		i := rapid.IntRange(0, len(model)-1).Draw(t, "split")
		split := slices.Insert(slices.Clone(model), i, model[i])
		split[i].Thickness = 0.3 * cmp.Or(model[i].Thickness, 100)
		split[i+1].Thickness *= 0.7
		if a, b := modes.Points(model, wave, 5, f)[0], modes.Points(split, wave, 5, f)[0]; !slices.EqualFunc(a, b, alike) {
			t.Fatalf("%v became %v", a, b)
		}
	})
}

func TestScalingAGroundScalesItsModes(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		model, wave, f := drawGround(t), drawWave(t), rapid.Float64Range(0.1, 60).Draw(t, "frequency")
		factor := rapid.Float64Range(0.2, 50)
		length, speed, mass := factor.Draw(t, "length"), factor.Draw(t, "speed"), factor.Draw(t, "mass")
		var scaled ground.Model
		for _, l := range model {
			scaled = append(scaled, ground.Layer{Thickness: l.Thickness * length, Vp: l.Vp * speed, Vs: l.Vs * speed, Density: l.Density * mass})
		}
		want := modes.Points(model, wave, 5, []float64{f})[0]
		for i := range want {
			want[i].PhaseVelocity *= speed
			want[i].GroupVelocity *= speed
			want[i].MediumResponse /= mass * speed * speed * length
		}
		if got := modes.Points(scaled, wave, 5, []float64{f * speed / length})[0]; !slices.EqualFunc(got, want, alike) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestOtherFrequenciesAndTheirOrderChangeNothing(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		model, wave := drawGround(t), drawWave(t)
		frequencies := rapid.SliceOfNDistinct(rapid.Float64Range(0.001, 200), 1, 30, rapid.ID).Draw(t, "frequencies")
		sorted := slices.Sorted(slices.Values(frequencies))
		inOrder := modes.Points(model, wave, 5, sorted)
		for i, got := range modes.Points(model, wave, 5, frequencies) {
			if want := inOrder[slices.Index(sorted, frequencies[i])]; !slices.Equal(got, want) {
				t.Fatalf("in order %v, and out of order %v", want, got)
			}
			if want := modes.Points(model, wave, 5, frequencies[i:i+1])[0]; !slices.EqualFunc(got, want, alike) {
				t.Fatalf("alone %v, and among others %v", want, got)
			}
		}
	})
}

func TestGoroutinesGetTheSameAnswers(t *testing.T) {
	frequencies := floats.LogSpan(make([]float64, 40), 1, 40)
	var group sync.WaitGroup
	for _, name := range []string{"rock-1", "crust-2", "reversal-2", "normal-3"} {
		model := readModel(t, name)
		want := modes.HV(nil, model, 5, frequencies)
		group.Go(func() {
			for range 10 {
				if !slices.Equal(modes.HV(nil, model, 5, frequencies), want) {
					t.Errorf("%s changed", name)
				}
			}
		})
	}
	group.Wait()
}

func TestRootsAreFoundWithoutAllocating(t *testing.T) {
	model, frequencies := readModel(t, "rock-1"), floats.LogSpan(make([]float64, 60), 1, 40)
	var velocities [][]float64
	var ratios []float64
	// The least of several runs, since a collection or the race detector may empty the pool of solvers.
	least := math.Inf(1)
	for range 30 {
		least = min(least, testing.AllocsPerRun(1, func() {
			velocities = modes.PhaseVelocities(velocities, model, modes.RayleighWave, 5, frequencies)
			ratios = modes.HV(ratios, model, 5, frequencies)
		}))
	}
	if least > 0 {
		t.Errorf("%g allocations", least)
	}
}
