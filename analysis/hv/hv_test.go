package hv_test

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"tsuji/analysis/hv"
	"tsuji/dsp"
	"tsuji/internal/testkit"
)

const rate, samples = 100, 60000

func white() [][]float64 {
	return [][]float64{testkit.Noise(1, samples, 1), testkit.Noise(2, samples, 1), testkit.Noise(3, samples, 1)}
}

// resonant returns white noise whose horizontals have passed a resonator, and that filter's gain.
func resonant(f0 float64) (block [][]float64, gain func(f float64) float64) {
	pole := cmplx.Rect(math.Exp(-0.1*2*math.Pi*f0/rate), 2*math.Pi*f0/rate)
	a1, a2 := 2*real(pole), -dsp.Power(pole)
	block = white()
	for _, x := range block[1:] {
		for i := 2; i < len(x); i++ {
			x[i] = (1-a1-a2)*x[i] + a1*x[i-1] + a2*x[i-2]
		}
		x[0], x[1] = 0, 0
	}
	return block, func(f float64) float64 {
		z := cmplx.Rect(1, -2*math.Pi*f/rate)
		return (1 - a1 - a2) / cmplx.Abs(1-complex(a1, 0)*z-complex(a2, 0)*z*z)
	}
}

func analyse(t *testing.T, block [][]float64, change func(*hv.Settings)) hv.Result {
	settings := hv.DefaultSettings()
	if change != nil {
		change(&settings)
	}
	a, err := hv.New("A", rate, settings)
	testkit.Must(t, err)
	a.Add(0, block)
	return a.Result()
}

func peakOf(t *testing.T, r hv.Result) hv.Peak {
	t.Helper()
	if r.Peak == nil {
		t.Fatalf("no peak: %v", r.Findings)
	}
	return *r.Peak
}

func TestAResonatorsGainIsRecovered(t *testing.T) {
	block, gain := resonant(4)
	r := analyse(t, block, func(s *hv.Settings) { s.Horizontal = hv.Geometric })
	testkit.Near(t, "f0", peakOf(t, r).Frequency, 4, 0.04)
	// For Rayleigh-distributed amplitudes, E√(N·E) / E(Z) = Γ(5/4)² / Γ(3/2).
	bias := math.Pow(math.Gamma(1.25), 2) / math.Gamma(1.5)
	for _, p := range r.Curve {
		if p.Frequency > 1 && p.Frequency < 15 {
			testkit.Near(t, "ratio", p.Ratio, bias*gain(p.Frequency), 0.17)
		}
	}
	if !r.SESAME.Reliable || !r.SESAME.Clear || len(r.Findings) > 0 {
		t.Errorf("%+v, %v", r.SESAME, r.Findings)
	}
}

func TestConventions(t *testing.T) {
	z := testkit.Noise(1, samples, 1)
	block := [][]float64{z, floats.ScaleTo(make([]float64, samples), 3, z), floats.ScaleTo(make([]float64, samples), -4, z)}
	for convention, want := range map[hv.Horizontal]float64{hv.Squared: math.Sqrt(12.5), hv.Geometric: math.Sqrt(12), hv.Vector: 5} {
		for _, p := range analyse(t, block, func(s *hv.Settings) { s.Horizontal = convention }).Curve {
			testkit.Near(t, string(convention), p.Low, want, 1e-9)
			testkit.Near(t, string(convention), p.High, want, 1e-9)
		}
	}
}

func TestSESAMENumbers(t *testing.T) {
	block, _ := resonant(1.5)
	for c := range block {
		block[c] = block[c][:12000]
	}
	r := analyse(t, block, func(s *hv.Settings) { s.Window, s.Reject = 40, hv.RejectNone })
	peak := peakOf(t, r)
	at := r.Curve[slices.IndexFunc(r.Curve, func(p hv.Ratio) bool { return p.Frequency == peak.Frequency })]
	want := map[string][2]float64{
		"window_length":    {peak.Frequency, 0.25},
		"cycles":           {120 * peak.Frequency, 200},
		"amplitude":        {peak.Amplitude, 2},
		"frequency_spread": {r.WindowPeaks.Deviation, 0.1 * peak.Frequency},
		"amplitude_spread": {at.High / at.Ratio, 1.78},
	}
	criteria := slices.Concat(r.SESAME.Reliability, r.SESAME.Clarity)
	for _, c := range criteria {
		if w, ok := want[c.Code]; ok {
			testkit.Near(t, c.Code, c.Value, w[0], 1e-9)
			testkit.Near(t, c.Code+" limit", c.Limit, w[1], 1e-9)
			delete(want, c.Code)
		}
	}
	if len(want) > 0 || len(criteria) != 9 || r.SESAME.Reliable || !r.Findings.Has("unreliable_curve") {
		t.Errorf("%+v, %v", r.SESAME, r.Findings)
	}
}

func addLine(block [][]float64, f, size float64) [][]float64 {
	for _, x := range block[1:] {
		for i := range x {
			x[i] += size * math.Sin(2*math.Pi*f*float64(i)/rate)
		}
	}
	return block
}

func TestWhatIsNoPeak(t *testing.T) {
	high, _ := resonant(30)
	broken, _ := resonant(4)
	floats.Scale(0.001, broken[0])
	short := white()
	for code, block := range map[string][][]float64{
		"no_peak":             white(),
		"machine_line":        addLine(addLine(white(), 1.3, 0.5), 12.43, 3),
		"peak_outside_search": high,
		"weak_component":      broken,
		"too_few_windows":     {short[0][:500], short[1][:500], short[2][:500]},
		"dead_channel":        {short[0], short[1], make([]float64, samples)},
	} {
		if r := analyse(t, block, nil); r.Peak != nil || r.SESAME != nil || !r.Findings.Has(code) {
			t.Errorf("%s: peak %v, findings %v", code, r.Peak, r.Findings)
		}
	}
	testkit.Near(t, "f0 in a wider band", peakOf(t, analyse(t, high, func(s *hv.Settings) { s.Search[1] = 40 })).Frequency, 30, 0.08)
}

func TestAMachineDoesNotHideTheGround(t *testing.T) {
	block, _ := resonant(4)
	r := analyse(t, addLine(block, 12.43, 3), nil)
	testkit.Near(t, "f0", peakOf(t, r).Frequency, 4, 0.04)
}

func TestRejection(t *testing.T) {
	block := white()
	block[1][3000] = 500
	block[0][9000] = math.NaN()
	for reject, want := range map[hv.Reject]int{hv.RejectAuto: 2, hv.RejectNone: 1} {
		if r := analyse(t, block, func(s *hv.Settings) { s.Reject, s.Overlap = reject, 0 }); r.Windows.Rejected != want {
			t.Errorf("%s: %+v", reject, r.Windows)
		}
	}
}

func TestTheCurvesFrequenciesDoNotChooseThePeak(t *testing.T) {
	block, _ := resonant(4)
	r := analyse(t, block, func(s *hv.Settings) { s.Frequencies = []float64{0.5, 3, 10} })
	testkit.Near(t, "f0", peakOf(t, r).Frequency, 4, 0.04)
	if len(r.Curve) != 3 || r.Curve[1].Frequency != 3 {
		t.Errorf("curve %v", r.Curve)
	}
}

func TestAVerticalThatFallsSilentIsLeftOut(t *testing.T) {
	block, _ := resonant(4)
	want := peakOf(t, analyse(t, block, nil)).Amplitude
	floats.Scale(0.003, block[0][samples/2:])
	r := analyse(t, block, nil)
	testkit.Near(t, "amplitude", peakOf(t, r).Amplitude, want, 0.1)
	if !r.Findings.Has("dead_channel") {
		t.Errorf("findings %v", r.Findings)
	}
}

func TestFindingsBesideAPeak(t *testing.T) {
	sharp, _ := resonant(4)
	// Under noise of their own, the horizontals only just show the resonance.
	blunt := white()
	floats.AddScaled(blunt[1], 0.3, sharp[2])
	floats.AddScaled(blunt[2], 0.3, sharp[1])
	for code, r := range map[string]hv.Result{
		"band_limited":     analyse(t, sharp, func(s *hv.Settings) { s.Frequencies = []float64{0.01, 1, 20, 80} }),
		"coarse_smoothing": analyse(t, sharp, func(s *hv.Settings) { s.Smoothing.Width = 2.5 }),
		"unclear_peak":     analyse(t, blunt, nil),
	} {
		if r.Peak == nil || !r.Findings.Has(code) {
			t.Errorf("%s: peak %v, findings %v", code, r.Peak, r.Findings)
		}
	}
}

func TestTheWeakComponentIsNamed(t *testing.T) {
	for c, name := range []string{"The vertical component of A", "The first horizontal component of A", "The second horizontal component of A"} {
		block := [][]float64{testkit.Noise(1, 5000, 1), testkit.Noise(2, 5000, 1), testkit.Noise(3, 5000, 1)}
		floats.Scale(0.01, block[c])
		testkit.Says(t, testkit.Finds(t, analyse(t, block, nil).Findings, "weak_component").Message, name)
	}
}

func TestAComponentMayBeFiveTimesAsLoudAsUsual(t *testing.T) {
	x := testkit.Noise(1, 6*2048, 1)
	testkit.Limit(t, "amplitude over the usual", 4.95, 5.05, func(factor float64) bool {
		louder := slices.Clone(x)
		floats.Scale(factor, louder[4*2048:])
		return analyse(t, [][]float64{x, louder, x}, func(s *hv.Settings) { s.Overlap = 0 }).Windows.Rejected == 0
	})
}
