package dsp_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"tsuji/dsp"
	"tsuji/internal/testkit"
)

func sine(n int, cyclesPerSample, first, step float64) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = math.Sin(2*math.Pi*cyclesPerSample*(first+float64(i)*step) + 0.3)
	}
	return x
}

func TestDetrendIgnoresAnyAddedLine(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		x := rapid.SliceOfN(rapid.Float64Range(-1, 1), 1, 200).Draw(t, "x")
		offset, slope := rapid.Float64Range(-1e6, 1e6).Draw(t, "offset"), rapid.Float64Range(-100, 100).Draw(t, "slope")
		y := slices.Clone(x)
		for i := range y {
			y[i] += offset + slope*float64(i)
		}
		dsp.Detrend(x)
		dsp.Detrend(y)
		if d := floats.Distance(x, y, math.Inf(1)); d > 1e-7 {
			t.Fatalf("differ by %g", d)
		}
	})
}

func TestTukey(t *testing.T) {
	for fraction, want := range map[float64][]float64{
		0:    {1, 1, 1, 1, 1, 1, 1, 1, 1},
		0.75: {0, 0.25, 0.75, 1, 1, 1, 0.75, 0.25, 0},
		1:    {0, 0.14644661, 0.5, 0.85355339, 1, 0.85355339, 0.5, 0.14644661, 0},
	} {
		if got := dsp.Tukey(9, fraction); !floats.EqualApprox(got, want, 1e-8) {
			t.Errorf("fraction %g: got %v", fraction, got)
		}
	}
}

func TestSpectrumIsAPowerDensity(t *testing.T) {
	for _, n := range []int{4096, 5999} {
		transform := dsp.NewTransform(dsp.Tukey(n, 1), 200)
		var power, moment float64
		for i, z := range transform.Spectrum(nil, sine(n, 13.3/200, 0, 1)) {
			power += dsp.Power(z) * transform.Spacing()
			moment += dsp.Power(z) * transform.Spacing() * float64(i) * transform.Spacing()
		}
		testkit.Near(t, "power", power, 0.5, 1e-4)
		testkit.Near(t, "frequency", moment/power, 13.3, 1e-4)
	}
}

func TestCrossSpectrumPhaseIsTheDelay(t *testing.T) {
	transform := dsp.NewTransform(dsp.Tukey(4096, 1), 200)
	early := transform.Spectrum(nil, sine(4096, 5.0/200, 0, 1))
	late := transform.Spectrum(nil, sine(4096, 5.0/200, -3, 1))
	smoother := dsp.NewSmoother(dsp.Smoothing{Kernel: dsp.Parzen, Width: 0.5}, transform.Spacing(), transform.Bins(), []float64{5})
	testkit.Near(t, "phase", cmplx.Phase(smoother.Cross(nil, early, late)[0]), 2*math.Pi*5*3/200, 1e-5)
}

func TestKernelsFollowTheirFormulas(t *testing.T) {
	const spacing = 0.001
	impulse := make([]float64, 10001)
	impulse[5000] = 1 / spacing
	centres := []float64{5, 5.1, 4.7}

	parzen := dsp.NewSmoother(dsp.Smoothing{Kernel: dsp.Parzen, Width: 0.5}, spacing, len(impulse), centres).Smooth(nil, impulse)
	u := 280 / (151 * 0.5)
	// The side lobes, which are cut off, hold 0.3 % of the area.
	testkit.Near(t, "Parzen peak", parzen[0], 0.75*u, 0.004)
	x := math.Pi * u * 0.3 / 2
	testkit.Near(t, "Parzen flank", parzen[2]/parzen[0], math.Pow(math.Sin(x)/x, 4), 1e-6)

	ko := dsp.NewSmoother(dsp.Smoothing{Kernel: dsp.KonnoOhmachi, Width: 40}, spacing, len(impulse), centres).Smooth(nil, impulse)
	x = 40 * math.Log10(5/5.1)
	testkit.Near(t, "Konno-Ohmachi flank", ko[1]*5.1/(ko[0]*5), math.Pow(math.Sin(x)/x, 4), 1e-5)
}

func TestSmoothingKeepsAConstant(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		s := dsp.Smoothing{
			Kernel: rapid.SampledFrom([]dsp.Kernel{dsp.Parzen, dsp.KonnoOhmachi}).Draw(t, "kernel"),
			Width:  math.Pow(10, rapid.Float64Range(-3, 3).Draw(t, "log width")),
		}
		x := slices.Repeat([]float64{7}, 101)
		x[0] = 1e9
		centre := rapid.Float64Range(0.01, 50).Draw(t, "centre")
		if got := dsp.NewSmoother(s, 0.5, len(x), []float64{centre}).Smooth(nil, x)[0]; !(math.Abs(got-7) < 1e-9) {
			t.Fatalf("got %g", got)
		}
	})
}

func TestSmoothingText(t *testing.T) {
	var s dsp.Smoothing
	if err := s.UnmarshalText([]byte("KO:40")); err != nil || s != (dsp.Smoothing{Kernel: dsp.KonnoOhmachi, Width: 40}) {
		t.Errorf("got %v, %v", s, err)
	}
	for _, bad := range []string{"", "ko", "ko:0", "ko:NaN", "ko:inf", "box:3"} {
		if s.UnmarshalText([]byte(bad)) == nil {
			t.Errorf("accepted %q", bad)
		}
	}
}

func TestResampleKeepsThePassBand(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		step := rapid.SampledFrom([]float64{0.4, 1, 1.0002, 1.25, 2, 5}).Draw(t, "step")
		first := 200 + rapid.Float64Range(0, 1).Draw(t, "delay")
		f := rapid.Float64Range(0, 0.4).Draw(t, "frequency") / max(step, 1)
		got := make([]float64, 50)
		dsp.Resample(got, sine(700, f, 0, 1), first, step)
		if d := floats.Distance(got, sine(50, f, first, step), math.Inf(1)); d > 1e-4 {
			t.Fatalf("error %g", d)
		}
	})
}

func TestResampleRemovesWhatWouldAlias(t *testing.T) {
	for f := 0.1; f < 0.5; f += 0.013 {
		got := make([]float64, 50)
		dsp.Resample(got, sine(700, f, 0, 1), 200.3, 5)
		if peak := floats.Norm(got, math.Inf(1)); peak > 1e-4 {
			t.Errorf("%.3f cycles per sample come through at %g", f, peak)
		}
	}
}

func TestWindowsDoNotDependOnBlocks(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		length := rapid.IntRange(1, 20).Draw(t, "length")
		step := rapid.IntRange(1, length).Draw(t, "step")
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		var stream []float64
		var got, want []string
		windower := dsp.NewWindower(1, length, step)
		for i := range 30 {
			if i > 0 && random.IntN(4) == 0 {
				stream = append(stream, slices.Repeat([]float64{math.NaN()}, random.IntN(90))...)
			}
			index := len(stream)
			for range 1 + random.IntN(25) {
				stream = append(stream, float64(len(stream)))
			}
			windower.Push(int64(index+7), [][]float64{stream[index:]}, func(start int64, w [][]float64) {
				got = append(got, fmt.Sprint(start-7, w[0]))
			})
		}
		for start := 0; start+length <= len(stream); start += step {
			if w := stream[start : start+length]; slices.ContainsFunc(w, func(v float64) bool { return !math.IsNaN(v) }) {
				want = append(want, fmt.Sprint(start, w))
			}
		}
		if !slices.Equal(got, want) {
			t.Fatalf("got %v\nwant %v", got, want)
		}
	})
}

func TestSmoothingFollowsTheKernelsFormula(t *testing.T) {
	const spacing, bins = 0.02, 2001
	x, y := testkit.Noise(1, bins, 1), testkit.Noise(2, bins, 1)
	floats.AddConst(10, y)
	for _, count := range []int{7, 90, 1500} { // few centres go a row at a time, and many in tiles
		centres := floats.LogSpan(make([]float64, count), 0.5, 40)
		for s, argument := range map[dsp.Smoothing]func(centre, f float64) float64{
			{Kernel: dsp.Parzen, Width: 0.5}:      func(centre, f float64) float64 { return 140 * math.Pi * (f - centre) / (151 * 0.5) },
			{Kernel: dsp.KonnoOhmachi, Width: 40}: func(centre, f float64) float64 { return 40 * math.Log10(f/centre) },
		} {
			smoother := dsp.NewSmoother(s, spacing, bins, centres)
			smoothed, ratios := smoother.Smooth(nil, x), smoother.Ratio(nil, x, y)
			for i, centre := range centres {
				var sumX, sumY, total float64
				for bin := 1; bin < bins; bin++ {
					if a := argument(centre, float64(bin)*spacing) + 1e-300; math.Abs(a) < math.Pi {
						w := math.Pow(math.Sin(a)/a, 4)
						sumX, sumY, total = sumX+w*x[bin], sumY+w*y[bin], total+w
					}
				}
				testkit.Near(t, fmt.Sprint(s, " at ", centre), smoothed[i], sumX/total, 1e-9)
				testkit.Near(t, "the ratio", ratios[i], sumX/sumY, 1e-9)
			}
		}
	}
}
