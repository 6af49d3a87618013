package modes_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"tsuji/analysis/ground"
	"tsuji/analysis/modes"
	"tsuji/internal/testkit"
)

func properties(l *ground.Layer) [4]*float64 {
	return [4]*float64{&l.Thickness, &l.Vp, &l.Vs, &l.Density}
}

func values(d modes.Partials) [4]float64 { return [4]float64{d.Thickness, d.Vp, d.Vs, d.Density} }

// eachMode visits the reference grounds' modes at a few frequencies, two of them in folds.
func eachMode(t *testing.T, visit func(where string, model ground.Model, wave modes.Wave, n int, mode *modes.Mode)) {
	models := map[string]ground.Model{"pavement": awkward(t)["pavement"], "slab": awkward(t)["slab"]}
	for name := range readTable(t, "hv.csv", 1) {
		models[name] = readModel(t, name)
	}
	for name, model := range models {
		for _, wave := range waves {
			for _, f := range []float64{0.3, 4.2354, 5.8372, 25} {
				for n, mode := range modes.At(model, wave, 5, f) {
					visit(fmt.Sprintf("%s, %v mode %d at %g Hz", name, wave, n, f), model, wave, n, &mode)
				}
			}
		}
	}
}

func TestDerivativesMatchFiniteDifferences(t *testing.T) {
	const step = 1e-6
	var worstPhase, worstGroup float64
	checked := 0
	eachMode(t, func(where string, model ground.Model, wave modes.Wave, n int, mode *modes.Mode) {
		phase, group := mode.Derivatives()
		for i := range model {
			for j, x := range properties(&model[i]) {
				changed := func(by float64) modes.Point {
					m := slices.Clone(model)
					*properties(&m[i])[j] *= 1 + by
					return modes.Points(m, wave, n+1, []float64{mode.Frequency})[0][n]
				}
				// Both sides are relative changes in velocity for a relative change in x.
				miss := func(derivative, more, less float64) float64 {
					want := (more - less) / (2 * step) / mode.PhaseVelocity
					return math.Abs(derivative**x/mode.PhaseVelocity-want) / max(1, math.Abs(want))
				}
				more, less := changed(step), changed(-step)
				c, u := miss(values(phase[i])[j], more.PhaseVelocity, less.PhaseVelocity), miss(values(group[i])[j], more.GroupVelocity, less.GroupVelocity)
				if !(c < 1e-5 && u < 1e-4) {
					t.Errorf("%s, layer %d, property %d: phase is out by %.2g and group by %.2g", where, i, j, c, u)
				}
				worstPhase, worstGroup, checked = max(worstPhase, c), max(worstGroup, u), checked+2
			}
		}
	})
	t.Logf("%d derivatives; largest errors %.2g for phase and %.2g for group velocity", checked, worstPhase, worstGroup)
}

// overLayer integrates by Gauss's rule. In the half-space, an exponential maps all depths to a finite range.
func overLayer(model ground.Model, i int, mode *modes.Mode, f func(depth float64) float64) float64 {
	top := model[:i].Depth()
	if i < len(model)-1 {
		return quad.Fixed(f, top, top+model[i].Thickness, 60, nil, 0)
	}
	length := 3 / (2 * math.Pi * mode.Frequency * math.Sqrt(math.Pow(mode.PhaseVelocity, -2)-math.Pow(model[i].Vs, -2)))
	return quad.Fixed(func(x float64) float64 { return f(top-length*math.Log(x)) * length / x }, 0, 1, 100, nil, 0)
}

func TestKernelsAndMotionAddUpToTheLayersTotals(t *testing.T) {
	eachMode(t, func(where string, model ground.Model, _ modes.Wave, _ int, mode *modes.Mode) {
		phase, group := mode.Derivatives()
		kinetic := 0.0
		for i, l := range model {
			for j := 1; j < 4; j++ {
				for k, total := range []modes.Partials{phase[i], group[i]} {
					sum := overLayer(model, i, mode, func(z float64) float64 {
						c, u := mode.Kernels(z)
						return values([2]modes.Partials{c, u}[k])[j]
					})
					if want := values(total)[j]; !(math.Abs(sum-want) < 1e-5*max(math.Abs(want), mode.PhaseVelocity / *properties(&l)[j])) {
						t.Errorf("%s, layer %d: kernel %d of property %d sums to %g, want %g", where, i, k, j, sum, want)
					}
				}
			}
			kinetic += overLayer(model, i, mode, func(z float64) float64 {
				m := mode.Motion(z)
				return l.Density * (m.Horizontal*m.Horizontal + m.Vertical*m.Vertical)
			})
		}
		e, omega := mode.Energy(), 2*math.Pi*mode.Frequency
		k := omega / mode.PhaseVelocity
		testkit.Near(t, where+": I0", e.I0, kinetic, 1e-5)
		testkit.Near(t, where+": strain energy", k*k*e.I1+2*k*e.I2+e.I3, omega*omega*e.I0, 1e-9)
		testkit.Near(t, where+": group velocity", (k*e.I1+e.I2)/(omega*e.I0), mode.GroupVelocity, 1e-9)
	})
}

func TestMotionObeysHookeAndTheBoundaries(t *testing.T) {
	eachMode(t, func(where string, model ground.Model, wave modes.Wave, _ int, mode *modes.Mode) {
		k := 2 * math.Pi * mode.Frequency / mode.PhaseVelocity
		stress := 1e-5 * k * model[0].Density * model[0].Vp * model[0].Vp
		if m := mode.Motion(0); !(math.Hypot(m.Shear, m.Normal) < stress) || wave == modes.RayleighWave && !(math.Abs(m.Horizontal/m.Vertical/mode.Ellipticity-1) < 1e-6) {
			t.Errorf("%s: the surface has %+v", where, m)
		}
		for i, l := range model {
			const dz = 1e-4
			top, mu, modulus := model[:i].Depth(), l.Density*l.Vs*l.Vs, l.Density*l.Vp*l.Vp
			above, m, below := mode.Motion(top+0.1-dz), mode.Motion(top+0.1), mode.Motion(top+0.1+dz)
			shear, normal := mu*((below.Horizontal-above.Horizontal)/(2*dz)+k*m.Vertical), 0.0
			if wave == modes.RayleighWave {
				normal = modulus*(below.Vertical-above.Vertical)/(2*dz) - k*(modulus-2*mu)*m.Horizontal
			}
			if !(math.Hypot(m.Shear-shear, m.Normal-normal) < stress) {
				t.Errorf("%s, layer %d: %+v, but the strains give %g and %g", where, i, m, shear, normal)
			}
			a, b := mode.Motion(top-1e-10), mode.Motion(top)
			if !(math.Hypot(a.Horizontal-b.Horizontal, a.Vertical-b.Vertical) < 1e-6 && math.Hypot(a.Shear-b.Shear, a.Normal-b.Normal) < stress) {
				t.Errorf("%s: %+v jumps to %+v at %g m", where, a, b, top)
			}
		}
	})
}

func TestVarianceMatchesRandomGrounds(t *testing.T) {
	model, random := readModel(t, "normal-3"), rand.New(rand.NewPCG(1, 2))
	samples, velocities := mat.NewDense(3000, 4*len(model), nil), make([]float64, 3000)
	for row := range velocities {
		m, shared := slices.Clone(model), random.NormFloat64()
		for i := range m {
			for j, x := range properties(&m[i]) {
				*x *= 1 + 0.005*(shared+random.NormFloat64())
				samples.Set(row, 4*i+j, *x)
			}
		}
		point, _ := modes.Rayleigh(m, 6)
		velocities[row] = point.PhaseVelocity
	}
	var covariance mat.SymDense
	stat.CovarianceMatrix(&covariance, samples, nil)
	phase, _ := modes.At(model, modes.RayleighWave, 1, 6)[0].Derivatives()
	got, err := modes.Variance(phase, &covariance)
	testkit.Must(t, err)
	testkit.Near(t, "variance", got, stat.Variance(velocities, nil), 0.01)
	_, err = modes.Variance(phase[1:], &covariance)
	testkit.Fails(t, err, "16 rows", "3 layers")
}

// H/V has no dimension, so scaling all lengths and velocities, or all densities, leaves
// it alone, and scaling the lengths acts as scaling the frequency does.
func TestHVSensitivitiesObeyScaling(t *testing.T) {
	model, frequencies := readModel(t, "normal-3"), []float64{1.5, 3, 6, 12}
	for i, layers := range modes.HVSensitivity(model, 5, frequencies) {
		var thickness, velocity, density float64
		for _, d := range layers {
			thickness, velocity, density = thickness+d.Thickness, velocity+d.Vp+d.Vs, density+d.Density
		}
		hv := modes.HV(nil, model, 5, []float64{frequencies[i] * math.Exp(-1e-5), frequencies[i] * math.Exp(1e-5)})
		testkit.Near(t, "by thickness", thickness, math.Log(hv[1]/hv[0])/2e-5, 1e-4)
		testkit.Near(t, "by velocity", velocity, -thickness, 1e-4)
		if !(math.Abs(density) < 1e-5) {
			t.Errorf("by density: %g", density)
		}
	}
}

func TestFitVsRecoversAGround(t *testing.T) {
	truth := readModel(t, "reversal-3")
	var observations []modes.Observation
	for key, wave := range map[string]modes.Wave{"reversal-3 rayleigh": modes.RayleighWave, "reversal-3 love": modes.LoveWave} {
		for _, row := range readTable(t, "modes.csv", 2)[key] {
			if row[0] < 3 {
				observations = append(observations, modes.Observation{Wave: wave, Mode: int(row[0]), Frequency: row[1], Velocity: row[2]})
			}
		}
	}
	start := slices.Clone(truth)
	for i, factor := range floats.Span(make([]float64, len(start)), 0.8, 1.2) {
		start[i].Vs *= factor
	}
	fit, err := modes.FitVs(start, observations)
	testkit.Must(t, err)
	for i, l := range fit.Model {
		testkit.Near(t, fmt.Sprint("Vs of layer ", i), l.Vs, truth[i].Vs, 1e-4)
	}
	if !fit.Converged || fit.Absent > 0 || fit.Misfit > 1e-3 || !(fit.Deviation[0] < 1 && fit.Deviation[3] > 20) {
		t.Errorf("got %+v; the top layer should be well fixed and the thin one not", fit)
	}
	_, err = modes.FitVs(start, observations[:2])
	testkit.Fails(t, err, "too few")
}
