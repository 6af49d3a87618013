//go:build acceptance

package acceptance

import (
	"encoding/json"
	"flag"
	"math"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/interp"

	"tsuji/analysis"
	"tsuji/analysis/ground"
	"tsuji/analysis/hv"
	"tsuji/analysis/invert"
	"tsuji/analysis/modes"
	"tsuji/internal/testkit"
	"tsuji/survey/profile"
)

var (
	profileStep  = flag.Int("profile-step", 4, "invert every so many of the measured profiles")
	profileFirst = flag.Int("profile-first", 0, "begin with this measured profile")
	paperGrounds = flag.Int("paper-grounds", 20, "the number of grounds in the test of H/V inversion")
)

// noisyHV puts 10 % of noise on each ratio.
func noisyHV(ratios, frequencies []float64, random *rand.Rand) (c invert.Curve) {
	for i, ratio := range ratios {
		if !math.IsNaN(ratio) {
			c.Points = append(c.Points, analysis.CurvePoint{Frequency: frequencies[i], Value: ratio * math.Exp(0.1*random.NormFloat64())})
		}
	}
	return c
}

// TestThePapersInversion seeks thicknesses from H/V, with Vs known.
func TestThePapersInversion(t *testing.T) {
	var errors, shifts []float64
	held := 0
	for seed := range uint64(*paperGrounds) {
		random := rand.New(rand.NewPCG(seed, 7))
		between := func(low, high float64) float64 { return low * math.Pow(high/low, random.Float64()) }
		var truth ground.Model
		vs := between(100, 200)
		for i := range 2 + int(seed%3) {
			truth = append(truth, ground.Soil(between(3, 10)*math.Pow(1.7, float64(i)), vs, i > 0))
			vs *= between(1.25, 1.8)
		}
		truth = append(truth, ground.Soil(0, vs*between(1.1, 1.6), true))
		start := slices.Clone(truth)
		for i := range start {
			start[i].Thickness *= between(0.5, 2)
		}
		frequencies := floats.LogSpan(make([]float64, 50), 0.5, 20)
		data := invert.Data{HV: noisyHV(modes.HV(nil, truth, modes.HVModes, frequencies), frequencies, random), Horizontal: hv.Vector}
		settings := invert.Settings{Model: start, FreeThickness: true}
		r, err := invert.Run(t.Context(), data, settings, invert.Options{})
		testkit.Must(t, err)
		for i, l := range r.Layers[1:] {
			want := truth[:i+1].Depth()
			errors = append(errors, math.Abs(l.Depth/want-1))
			if math.Abs(l.Depth-want) <= max(0.2*want, 2*l.DepthSD) {
				held++
			}
		}
		if seed%4 == 0 {
			for i, at := range random.Perm(len(data.HV.Points))[:4] {
				data.HV.Points[at].Value *= []float64{5, 0.2}[i%2]
			}
			spoilt, err := invert.Run(t.Context(), data, settings, invert.Options{})
			testkit.Must(t, err)
			for i, l := range spoilt.Layers[1:] {
				shifts = append(shifts, math.Abs(l.Depth/r.Layers[i+1].Depth-1))
			}
		}
	}
	t.Logf("%d interfaces: median error %.1f %%, largest %.1f %%; %d within 20 %% or two standard errors; four wild points move them by %.1f %% (median), at most %.1f %%",
		len(errors), 100*quantile(errors, 0.5), 100*quantile(errors, 1), held, 100*quantile(shifts, 0.5), 100*quantile(shifts, 1))
	if quantile(errors, 0.5) > 0.1 || float64(held) < 0.9*float64(len(errors)) || quantile(shifts, 0.9) > 0.05 {
		t.Fail()
	}
}

// fieldCurves are what an L of 10 m would give: wavelengths of 20 to 100 m, with 2 % of noise on each
// point and 2 % more that neighbours share, and a diffuse field's H/V from 1 to 20 Hz. The C40 is read off that noisy curve.
func fieldCurves(m ground.Model, random *rand.Rand) (d invert.Data) {
	frequencies := floats.LogSpan(make([]float64, 90), 1, 40)
	shared := random.NormFloat64()
	var near []float64
	for i, c := range modes.PhaseVelocities(nil, m, modes.RayleighWave, 1, frequencies)[0] {
		shared = 0.9*shared + math.Sqrt(1-0.9*0.9)*random.NormFloat64()
		f, noise := frequencies[i], math.Exp(0.02*shared+0.02*random.NormFloat64())
		if c/f >= 20 && c/f <= 100 {
			d.Dispersion.Points = append(d.Dispersion.Points, analysis.CurvePoint{Frequency: f, Value: c * noise, Deviation: 0.028 * c * noise})
		}
		if math.Abs(math.Log(c/f/40)) < 0.15 {
			near = append(near, noise)
		}
	}
	if c40, ok := modes.C40(m); ok && len(near) > 0 {
		d.C40 = c40 * floats.Sum(near) / float64(len(near))
	}
	d.Dispersion.Shared = 0.5
	frequencies = floats.LogSpan(make([]float64, 60), 1, 20)
	d.HV, d.Horizontal = noisyHV(modes.DiffuseHV(nil, m, modes.HVModes, frequencies), frequencies, random), hv.Vector
	return d
}

// drained gives a measured profile a water table, at the first interface below a depth.
func drained(m ground.Model, depth float64) ground.Model {
	m = slices.Clone(m)
	for i, l := range m {
		m[i] = ground.Soil(l.Thickness, l.Vs, l.Thickness == 0 || m[:i].Depth()+l.Thickness/2 > depth)
	}
	return m
}

func TestJointInversionOfMeasuredProfiles(t *testing.T) {
	var errors, byC40, widths []float64
	var held, refused, inRange, depths int
	profiles := measuredProfiles(t)
	for i := *profileFirst; i < len(profiles); i += *profileStep {
		random := rand.New(rand.NewPCG(uint64(i), 30))
		truth := drained(profiles[i], 8*random.Float64())
		data := fieldCurves(truth, random)
		if data.C40 == 0 {
			continue // a half-space slower than the layers leaves no mode to measure
		}
		r, err := invert.Run(t.Context(), data, invert.Settings{}, invert.Options{})
		testkit.Must(t, err)
		want := truth.Vs30()
		byC40 = append(byC40, math.Abs(data.C40/want-1))
		if r.Vs30 == nil {
			errors, refused = append(errors, math.Inf(1)), refused+1
			continue
		}
		errors, widths = append(errors, math.Abs(r.Vs30.Value/want-1)), append(widths, r.Vs30.High/r.Vs30.Value-1)
		if r.Vs30.Low <= want && want <= r.Vs30.High {
			held++
		}
		for _, s := range r.Range {
			if vs := truth.At(s.Depth).Vs; s.Depth <= r.ResolvedDepth {
				if depths++; s.Low <= vs && vs <= s.High {
					inRange++
				}
			}
		}
	}
	n := len(errors)
	t.Logf("%d profiles, %d refused: median error of Vs30 %.1f %% (C40: %.1f %%), 90th percentile %.1f %% (%.1f %%); the interval, typically ±%.0f %%, holds %d; the range holds Vs at %.0f %% of the resolved depths",
		n, refused, 100*quantile(errors, 0.5), 100*quantile(byC40, 0.5), 100*quantile(errors, 0.9), 100*quantile(byC40, 0.9), 100*quantile(widths, 0.5), held, 100*float64(inRange)/float64(depths))
	if n < 30 || quantile(errors, 0.5) > min(0.04, quantile(byC40, 0.5)) || float64(held) < 0.85*float64(n) {
		t.Fail()
	}
}

func TestProfileOfTheRealArray(t *testing.T) {
	published := readColumns(t, reference(t, "wghs/nz_wghs_rayleigh_0.txt")[0])
	var slowness interp.PiecewiseLinear
	testkit.Must(t, slowness.Fit(published[0], published[1]))
	for name, stations := range map[string]string{"nine stations": "", "the L": "--stations STN20,STN17,STN18"} {
		data := t.TempDir()
		tsuji[any](t, "record --speed 0 "+stations, slices.Concat([]string{"--data", data}, wghs(t)[:2], []string{"--replay"}, wghs(t)[2:])...)
		manifests, _ := filepath.Glob(filepath.Join(data, "*", "survey.json"))
		// GNU time measures it, because a child of this large process would inherit its peak memory.
		peak := filepath.Join(t.TempDir(), "kilobytes")
		printed, err := exec.Command("time", "-f", "%M", "-o", peak, program, "invert", "--json", filepath.Dir(manifests[0])).Output()
		testkit.Must(t, err)
		var p profile.Profile
		testkit.Must(t, json.Unmarshal(printed, &p))

		exported := tsuji[struct{ Files []string }](t, "export --format model --out", t.TempDir(), data)
		testkit.Near(t, "Vs30 of the exported model", tsuji[struct{ Vs30 float64 }](t, "model", exported.Files[0]).Vs30, p.Model.Vs30(), 1e-6)

		frequencies, worst := floats.LogSpan(make([]float64, 30), 3.5, 8), 0.0
		for i, c := range modes.PhaseVelocities(nil, p.Model, modes.RayleighWave, 1, frequencies)[0] {
			worst = max(worst, math.Abs(c*slowness.Predict(frequencies[i])-1))
		}
		megabytes := int(number(t, readLines(t, peak)[0])) >> 10
		t.Logf("%s: Vs30 %.0f, %s, resolved to %.0f m; at most %.1f %% from the published curve; %d MB; %v", name, p.Vs30, p.Grade, p.ResolvedDepth, 100*worst, megabytes, p.Findings)
		if !(worst <= 0.1) || p.Vs30 == nil || p.HV == nil || megabytes >= 100 {
			t.Fail()
		}
	}
}
