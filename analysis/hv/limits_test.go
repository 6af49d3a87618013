package hv

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"tsuji/analysis"
	"tsuji/internal/testkit"
)

// These tests hand exact values to each decision, as no random record could. Every
// limit is written out on both sides, so that a change of its constant fails here.

// A summary is what a record has come to. Its curves are by frequency over f0.
type summary struct {
	f0, window, seconds float64
	windows             int
	horizontal          Horizontal
	ratio, spread       func(x float64) float64
	peakDeviation       float64 // over f0
}

func constant(v float64) func(float64) float64 { return func(float64) float64 { return v } }

// spike returns a curve that is high at one frequency, and low at the others.
func spike(at, high, low float64) func(float64) float64 {
	return func(x float64) float64 {
		if math.Abs(math.Log(x/at)) < 0.0005 {
			return high
		}
		return low
	}
}

// judge returns the peak and the verdicts of a flawless summary, after a change.
func judge(change func(*summary)) (r Result) {
	s := summary{f0: 4, window: 200, seconds: 1e4, windows: 2, horizontal: Squared, ratio: spike(1, 5, 1), spread: constant(1.2)}
	change(&s)
	a := Analyser{settings: DefaultSettings()}
	a.settings.Window, a.settings.Horizontal = s.window, s.horizontal
	a.sums.seconds = s.seconds
	deviation := s.peakDeviation * s.f0
	a.sums.peak = moments{count: 2, squares: []float64{deviation * deviation}}
	a.sums.logRatio.count = s.windows
	var mean []float64
	for step := -1500; step <= 1500; step++ {
		x := math.Exp(0.001 * float64(step))
		a.frequencies = append(a.frequencies, x*s.f0)
		mean = append(mean, s.ratio(x))
		logSpread := math.Log(s.spread(x))
		a.sums.logRatio.squares = append(a.sums.logRatio.squares, logSpread*logSpread)
	}
	a.pickPeak(&r, mean)
	return r
}

// criterion fails the test unless a criterion passes at one value and fails at another.
func criterion(t *testing.T, code string, passing, failing float64, set func(s *summary, v float64)) {
	t.Helper()
	testkit.Limit(t, code, passing, failing, func(v float64) bool {
		verdicts := judge(func(s *summary) { set(s, v) }).SESAME
		return testkit.Finds(t, slices.Concat(verdicts.Reliability, verdicts.Clarity), code).Pass
	})
}

func TestTheLimitsOfAReliableCurve(t *testing.T) {
	criterion(t, "window_length", 10.01, 9.99, func(s *summary, cycles float64) { s.window = cycles / s.f0 })
	criterion(t, "cycles", 200.1, 199.9, func(s *summary, cycles float64) { s.seconds = cycles / s.f0 })
	criterion(t, "spread", 1.99, 2.01, func(s *summary, v float64) { s.f0, s.spread = 0.501, constant(v) })
	criterion(t, "spread", 2.99, 3.01, func(s *summary, v float64) { s.f0, s.spread = 0.499, constant(v) })
	criterion(t, "spread", 2.01, 1.99, func(s *summary, x float64) { s.spread = spike(x, 2.5, 1.2) })
	criterion(t, "spread", 0.497, 0.503, func(s *summary, x float64) { s.spread = spike(x, 2.5, 1.2) })
	testkit.Limit(t, "windows", 2, 1, func(n int) bool { return judge(func(s *summary) { s.windows = n }).SESAME.Reliable })
}

func TestTheLimitsOfAClearPeak(t *testing.T) {
	troughAt := func(s *summary, at float64) {
		s.ratio = func(x float64) float64 { return spike(1, 5, 3)(x) - spike(at, 2, 0)(x) }
	}
	criterion(t, "trough_below", 0.251, 0.249, troughAt)
	criterion(t, "trough_above", 3.99, 4.01, troughAt)
	for _, code := range []string{"trough_below", "trough_above"} {
		criterion(t, code, 0.499, 0.501, func(s *summary, share float64) { s.ratio = spike(1, 5, 5*share) })
	}
	criterion(t, "amplitude", 2.01, 1.99, func(s *summary, a0 float64) { s.ratio = spike(1, a0, 0.5) })
	criterion(t, "amplitude", 2.83, 2.82, func(s *summary, a0 float64) { s.horizontal, s.ratio = Vector, spike(1, a0, 0.5) })
	criterion(t, "peak_stability", 1.049, 1.051, func(s *summary, x float64) { s.spread = spike(x, 9, 1.2) })
	for _, row := range []struct{ from, to, epsilon, theta float64 }{
		{0.11, 0.199, 0.25, 3}, {0.201, 0.499, 0.2, 2.5}, {0.501, 0.999, 0.15, 2}, {1.001, 1.999, 0.1, 1.78}, {2.001, 15, 0.05, 1.58},
	} {
		for _, f0 := range []float64{row.from, row.to} {
			t.Run(fmt.Sprint(f0, " Hz"), func(t *testing.T) {
				criterion(t, "frequency_spread", row.epsilon-0.001, row.epsilon+0.001, func(s *summary, v float64) { s.f0, s.peakDeviation = f0, v })
				criterion(t, "amplitude_spread", row.theta-0.001, row.theta+0.001, func(s *summary, v float64) { s.f0, s.spread = f0, constant(v) })
			})
		}
	}
	testkit.Limit(t, "criteria that fail", 1, 2, func(n int) bool {
		return judge(func(s *summary) {
			s.peakDeviation = 1
			if n == 2 {
				s.spread = constant(1.9)
			}
		}).SESAME.Clear
	})
}

func TestTheLimitsOfAPeak(t *testing.T) {
	hasPeak := func(top, floor float64) bool {
		return judge(func(s *summary) { s.ratio = spike(1, top, floor) }).Peak != nil
	}
	testkit.Limit(t, "amplitude", 1.501, 1.499, func(top float64) bool { return hasPeak(top, 1) })
	testkit.Limit(t, "prominence", 1.251, 1.249, func(x float64) bool { return hasPeak(3*x, 3) })
	testkit.Limit(t, "f0 under a Parzen window of 0.5 Hz", 1.001, 0.999, func(f0 float64) bool {
		return !judge(func(s *summary) { s.f0 = f0 }).Findings.Has("coarse_smoothing")
	})
	testkit.Limit(t, "a line over its surroundings", 3.49, 3.51, func(height float64) bool {
		spectrum := slices.Repeat([]float64{1}, 41)
		spectrum[20] = height
		_, lines := withoutLines(spectrum, func(int) bool { return true })
		return len(lines) == 0
	})
}

func TestTheLimitsOfBalancedComponents(t *testing.T) {
	balanced := func(imbalance float64, curve ...float64) bool {
		a := Analyser{sums: sums{logAmplitude: [3]float64{0, math.Log(imbalance), 0}}}
		return a.balanced(&Result{Windows: analysis.Windows{Kept: 1}}, curve)
	}
	testkit.Limit(t, "imbalance", 19.9, 20.1, func(x float64) bool { return balanced(x, 1, 1, 1) })
	testkit.Limit(t, "median ratio", 9.9, 10.1, func(x float64) bool { return balanced(1, 1, x, x) })
	testkit.Limit(t, "highest ratio", 79.9, 80.1, func(x float64) bool { return balanced(1, 1, x, 1) })
}
