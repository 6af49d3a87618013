package invert_test

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"tsuji/analysis"
	"tsuji/analysis/ground"
	"tsuji/analysis/hv"
	"tsuji/analysis/invert"
	"tsuji/analysis/modes"
	"tsuji/internal/testkit"
)

var (
	threeLayers = ground.Model{ground.Soil(6, 140, true), ground.Soil(18, 240, true), ground.Soil(0, 600, true)}
	oneLayer    = ground.Model{ground.Soil(20, 160, true), ground.Soil(0, 500, true)}
)

func span(n int, low, high float64) []float64 { return floats.LogSpan(make([]float64, n), low, high) }

// curve has the values times log-normal noise, which it also gives as their deviation.
func curve(frequencies, values []float64, noise float64, seed uint64) (c invert.Curve) {
	for i, e := range testkit.Noise(seed, len(values), noise) {
		v := values[i] * math.Exp(e)
		c.Points = append(c.Points, analysis.CurvePoint{Frequency: frequencies[i], Value: v, Deviation: v * noise})
	}
	return c
}

func dispersion(m ground.Model, frequencies []float64, noise float64, seed uint64) invert.Data {
	return invert.Data{Dispersion: curve(frequencies, modes.PhaseVelocities(nil, m, modes.RayleighWave, 1, frequencies)[0], noise, seed)}
}

func ratios(m ground.Model, frequencies []float64) invert.Data {
	return invert.Data{HV: curve(frequencies, modes.HV(nil, m, modes.HVModes, frequencies), 0.1, 1), Horizontal: hv.Vector}
}

func scaled(m ground.Model, thickness, vs float64) ground.Model {
	m = slices.Clone(m)
	for i := range m {
		m[i].Thickness, m[i].Vs = m[i].Thickness*thickness, m[i].Vs*vs
	}
	return m
}

func run(t *testing.T, d invert.Data, s invert.Settings) *invert.Result {
	t.Helper()
	r, err := invert.Run(t.Context(), d, s, invert.Options{})
	testkit.Must(t, err)
	_, err = json.Marshal(r) // which refuses what is not finite
	testkit.Must(t, errors.Join(err, r.Model.Validate()))
	return r
}

func TestThicknessFromHVInEitherConvention(t *testing.T) {
	data, settings := ratios(oneLayer, span(20, 0.7, 7)), invert.Settings{Model: scaled(oneLayer, 1.9, 1), FreeThickness: true}
	vector := run(t, data, settings)
	testkit.Near(t, "thickness", vector.Layers[0].Thickness, 20, 0.04)
	if l := vector.Layers[0]; vector.Grade != analysis.Good || l.Vs != 160 || l.VsSD != 0 || l.Vp != oneLayer[0].Vp || !(l.ThicknessSD > 0 && l.ThicknessSD < 2) {
		t.Errorf("%s, %+v, %v", vector.Grade, l, vector.Findings)
	}
	peak := slices.MaxFunc(vector.Transfer, func(a, b invert.Gain) int { return int(math.Copysign(1, a.Ratio-b.Ratio)) })
	testkit.Near(t, "the quarter-wave resonance", peak.Frequency, 160.0/(4*20), 0.06)

	data.Horizontal = hv.Squared
	for i := range data.HV.Points {
		data.HV.Points[i].Value /= math.Sqrt2
		data.HV.Points[i].Deviation /= math.Sqrt2
	}
	squared := run(t, data, settings)
	testkit.Near(t, "thickness from the squared mean", squared.Layers[0].Thickness, vector.Layers[0].Thickness, 1e-3)
	testkit.Near(t, "the fit in its own convention", squared.HV.Points[0].Observed, data.HV.Points[0].Value, 1e-9)

	data.HV.Points[3].Value *= 6
	data.HV.Points[15].Value /= 6
	for i := range data.HV.Points {
		data.HV.Points[i].Deviation = 0
	}
	spoilt := run(t, data, settings)
	testkit.Near(t, "thickness with wild points", spoilt.Layers[0].Thickness, vector.Layers[0].Thickness, 0.01)
	if !spoilt.Findings.Has("wild_points") || spoilt.HV.Points[3].Weight > 0.1 || spoilt.Grade != analysis.Good {
		t.Errorf("%s, %v", spoilt.Grade, spoilt.Findings)
	}
}

// In a half-space the velocity is a fixed share of Vs, so the standard error is that of a mean.
func TestStandardErrorOfAMean(t *testing.T) {
	truth := ground.Model{ground.Soil(0, 300, false)}
	r := run(t, dispersion(truth, span(25, 2, 20), 0.05, 3), invert.Settings{Model: scaled(truth, 1, 0.6), FreeVs: true, WaterTable: new(0.0), Sensitivity: true})
	testkit.Near(t, "relative standard error", r.Layers[0].VsSD/r.Layers[0].Vs, 0.05/5, 0.25)
	d := r.Dispersion.Points[0].Sensitivity[0]
	testkit.Near(t, "the sensitivities to both velocities", d.Vs+d.Vp, 1, 1e-6)
}

func TestStandardErrorsMatchTheScatter(t *testing.T) {
	var scores []float64
	for seed := range uint64(16) {
		r := run(t, dispersion(oneLayer, span(12, 2, 15), 0.02, seed), invert.Settings{Model: scaled(oneLayer, 0.6, 1.4), FreeThickness: true, FreeVs: true, Seed: seed})
		l := r.Layers[0]
		scores = append(scores, (l.Thickness-20)/l.ThicknessSD, (l.Vs-160)/l.VsSD)
	}
	if mean, deviation := stat.MeanStdDev(scores, nil); math.Abs(mean) > 0.5 || deviation < 0.6 || deviation > 1.3 {
		t.Errorf("errors are %.2f ± %.2f standard errors", mean, deviation)
	}
}

func TestNoSettingsOnAnyNumberOfCores(t *testing.T) {
	data := dispersion(threeLayers, span(14, 3, 18), 0.02, 1)
	var (
		results  []*invert.Result
		progress []float64
	)
	for _, workers := range []int{1, 5} {
		progress = nil
		r, err := invert.Run(t.Context(), data, invert.Settings{Seed: 9}, invert.Options{Workers: workers, Progress: func(done float64) { progress = append(progress, done) }})
		testkit.Must(t, err)
		results = append(results, r)
	}
	r, want := results[0], threeLayers.Vs30()
	if !reflect.DeepEqual(r, results[1]) {
		t.Error("the result depends on the number of workers")
	}
	if !slices.IsSorted(progress) || progress[len(progress)-1] != 1 {
		t.Errorf("progress %v", progress)
	}
	if r.Grade != analysis.Good || r.Vs30.Low > want || r.Vs30.High < want || r.Vs30.High > 1.25*r.Vs30.Low {
		t.Errorf("%s, Vs30 %v, want %.0f: %v", r.Grade, r.Vs30, want, r.Findings)
	}
	if longest := data.Dispersion.Points[0].Value / 3; r.ResolvedDepth < 30 || r.ResolvedDepth > 0.5001*longest {
		t.Errorf("resolved to %.0f m by a wave of %.0f m", r.ResolvedDepth, longest)
	}
	for _, s := range r.Range {
		if vs := r.Model.At(s.Depth).Vs; vs < s.Low || vs > s.High {
			t.Errorf("%+v leaves out the best model's %g", s, vs)
		}
	}
}

func TestReversals(t *testing.T) {
	truth := ground.Model{ground.Soil(5, 230, true), ground.Soil(10, 140, true), ground.Soil(0, 450, true)}
	data := dispersion(truth, span(14, 3, 25), 0.01, 1)
	stated := invert.Settings{Model: ground.Model{ground.Soil(4, 180, true), ground.Soil(14, 180, true), ground.Soil(0, 400, true)}, FreeThickness: true, FreeVs: true}
	if r := run(t, data, stated); r.Layers[1].Vs > 0.8*r.Layers[0].Vs {
		t.Errorf("the reversal is not found: %+v", r.Layers)
	}
	for _, s := range []invert.Settings{stated, {}} {
		s.ForbidReversals = true
		r := run(t, data, s)
		for _, m := range append(r.Ensemble, r.Model) {
			if !slices.IsSortedFunc(m, func(a, b ground.Layer) int { return int(math.Copysign(1, a.Vs-b.Vs)) }) {
				t.Fatalf("a reversal in %v", m)
			}
		}
	}
}

func TestWaterTableSplitsALayer(t *testing.T) {
	truth := ground.Model{ground.Soil(5, 160, false), ground.Soil(15, 160, true), ground.Soil(0, 500, true)}
	r := run(t, dispersion(truth, span(12, 2, 20), 0.002, 1), invert.Settings{Model: scaled(oneLayer, 1.3, 0.8), FreeThickness: true, FreeVs: true, WaterTable: new(5.0)})
	if len(r.Layers) != 2 || len(r.Model) != 3 {
		t.Fatalf("%v", r.Model)
	}
	for i, l := range r.Model {
		testkit.Near(t, "thickness", l.Thickness, truth[i].Thickness, 0.02)
		testkit.Near(t, "Vp", l.Vp, truth[i].Vp, 0.02)
	}
}

func TestDoubtsAreSaid(t *testing.T) {
	frequencies := span(12, 3, 15)
	shaped := func(velocity func(i int, f float64) float64) (d invert.Data) {
		for i, f := range frequencies {
			d.Dispersion.Points = append(d.Dispersion.Points, analysis.CurvePoint{Frequency: f, Value: velocity(i, f)})
		}
		return d
	}
	both := invert.Settings{Model: oneLayer, FreeThickness: true, FreeVs: true}
	sound, otherC40 := dispersion(oneLayer, span(12, 2, 15), 0.01, 1), dispersion(oneLayer, span(12, 2, 15), 0.01, 1)
	otherC40.C40 = 1.3 * oneLayer.Vs30()
	for name, c := range map[string]struct {
		data     invert.Data
		settings invert.Settings
		code     string
		grade    analysis.Grade
	}{
		"a zigzag":         {shaped(func(i int, _ float64) float64 { return 150 + 150*float64(i%2) }), invert.Settings{}, "no_fit", analysis.None},
		"one wavelength":   {shaped(func(_ int, f float64) float64 { return 30 * f }), invert.Settings{}, "no_fit", analysis.None},
		"bounds far off":   {sound, invert.Settings{Model: scaled(oneLayer, 1, 2), FreeThickness: true}, "no_fit", analysis.None},
		"H/V alone":        {ratios(oneLayer, span(10, 1, 4)), both, "not_unique", analysis.None},
		"short waves only": {dispersion(oneLayer, span(6, 10, 20), 0.02, 1), invert.Settings{}, "shallow_data", analysis.Doubtful},
		"an unseen layer":  {dispersion(oneLayer, span(8, 12, 30), 0.02, 1), both, "unresolved_layer", analysis.Doubtful},
		"a tight bound":    {sound, invert.Settings{Model: scaled(oneLayer, 0.325, 1), FreeThickness: true}, "at_bound", analysis.Doubtful},
		"another C40":      {otherC40, both, "vs30_disagrees", analysis.Good},
	} {
		r := run(t, c.data, c.settings)
		if !r.Findings.Has(c.code) || r.Grade != c.grade || (r.Vs30 == nil) != (c.grade == analysis.None) {
			t.Errorf("%s: grade %s, Vs30 %v, misfit %.1f, %v", name, r.Grade, r.Vs30, r.Misfit, r.Findings)
		}
	}
}

func TestRefusals(t *testing.T) {
	sound := dispersion(oneLayer, span(5, 2, 15), 0.01, 1)
	unnamed, backward := ratios(oneLayer, span(10, 1, 4)), dispersion(oneLayer, span(5, 15, 2), 0.01, 1)
	unnamed.Horizontal = ""
	bounds := func(text string) invert.Settings {
		b, err := invert.ReadBounds(strings.NewReader("thickness_min,thickness_max,vs_min,vs_max\n" + text))
		testkit.Must(t, err)
		return invert.Settings{Bounds: b, ForbidReversals: true}
	}
	for want, c := range map[string]struct {
		data     invert.Data
		settings invert.Settings
	}{
		"neither":                      {},
		"it has 4, and needs at least": {data: dispersion(oneLayer, span(4, 2, 15), 0.01, 1)},
		"convention":                   {data: unnamed},
		"must rise":                    {data: backward},
		"too few for 5 free":           {sound, invert.Settings{Model: threeLayers, FreeThickness: true, FreeVs: true}},
		"nothing is free":              {sound, invert.Settings{Model: oneLayer}},
		"20 to 10 m, are empty":        {sound, bounds("20,10,100,200\n0,0,300,600")},
		"600 to 300 m/s, are empty":    {sound, bounds("10,20,100,200\n0,0,600,300")},
		"without reversals":            {sound, bounds("10,20,400,500\n0,0,200,300")},
		"is the half-space":            {sound, bounds("10,20,100,200\n5,9,300,600")},
		"must be in m/s":               {sound, bounds("10,20,0.1,0.2\n0,0,0.3,0.6")},
		"water table":                  {sound, invert.Settings{WaterTable: new(math.NaN())}},
	} {
		_, err := invert.Run(t.Context(), c.data, c.settings, invert.Options{})
		testkit.Fails(t, err, want)
	}
}

func TestCancelAndFault(t *testing.T) {
	data := dispersion(oneLayer, span(8, 2, 15), 0.01, 1)
	ctx, cancel := context.WithCancel(t.Context())
	calls := 0
	_, err := invert.Run(ctx, data, invert.Settings{}, invert.Options{Workers: 1, Progress: func(float64) { calls++; cancel() }})
	if !errors.Is(err, context.Canceled) || calls != 1 {
		t.Errorf("%v after %d tasks", err, calls)
	}
	_, err = invert.Run(t.Context(), data, invert.Settings{}, invert.Options{OnWorker: func() { panic("broken") }})
	testkit.Fails(t, err, "broken")
}

// Whatever the scale and the shape of a valid curve, the result is finite and its model possible.
func TestAnyCurveGivesAFiniteResult(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 6 {
		var d invert.Data
		f, c := math.Pow(10, 5*random.Float64()-3.5), math.Pow(10, 1+3*random.Float64())
		for range 5 {
			f, c = f*(1+random.Float64()), min(max(10, c*math.Exp(0.3*random.NormFloat64())), 10e3)
			d.Dispersion.Points = append(d.Dispersion.Points, analysis.CurvePoint{Frequency: f, Value: c, Deviation: c * math.Pow(10, 8*random.Float64()-6)})
		}
		run(t, d, invert.Settings{Sensitivity: true})
	}
}

// BenchmarkJoint gives the cost of an inversion with no settings, in H/V curves of 60 frequencies for a ground of four layers.
func BenchmarkJoint(b *testing.B) {
	truth := ground.Model{ground.Soil(3, 120, false), ground.Soil(9, 180, true), ground.Soil(25, 280, true), ground.Soil(0, 700, true)}
	frequencies := span(60, 0.5, 20)
	data := ratios(truth, frequencies)
	data.Dispersion = dispersion(truth, span(40, 2.5, 20), 0.02, 1).Dispersion
	var forward, inverse time.Duration
	for b.Loop() {
		const curves = 1000
		start := time.Now()
		for range curves {
			modes.HV(nil, truth, modes.HVModes, frequencies)
		}
		forward += time.Since(start) / curves
		start = time.Now()
		_, err := invert.Run(b.Context(), data, invert.Settings{}, invert.Options{Workers: 1})
		testkit.Must(b, err)
		inverse += time.Since(start)
	}
	b.ReportMetric(float64(inverse)/float64(forward), "curves/op")
}
