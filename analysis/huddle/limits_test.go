package huddle

import (
	"math/cmplx"
	"testing"

	"gonum.org/v1/gonum/floats"

	"tsuji/internal/testkit"
)

// These tests hand exact values to each decision, as no random record could. Every
// limit is written out on both sides, so that a change of its constant fails here.

// calibrationOf returns that of two sensors of equal gain. Their complex coherence is given by frequency, from 1 to 32.5 Hz in steps of 0.5 Hz.
func calibrationOf(t *testing.T, windows int, coherence func(f float64) complex128) Calibration {
	a, err := New([]Member{{"A", "Z"}, {"B", "Z"}}, 100)
	testkit.Must(t, err)
	floats.Span(a.frequencies, 1, 32.5)
	g := a.groups[0]
	g.windows = windows
	for i, f := range a.frequencies {
		g.cross[0][0][i], g.cross[1][1][i] = 1, 1
		g.cross[1][0][i] = coherence(f)
	}
	return a.Result()
}

// within returns a coherence that is perfect but for a band.
func within(from, to float64, coherence complex128) func(float64) complex128 {
	return func(f float64) complex128 {
		if f >= from && f <= to {
			return coherence
		}
		return 1
	}
}

func TestTheLimitsOfAUsableHuddle(t *testing.T) {
	usable := func(from, to float64, coherence complex128) bool {
		return calibrationOf(t, 30, within(from, to, coherence)).Usable
	}
	testkit.Limit(t, "windows", 10, 9, func(n int) bool { return calibrationOf(t, n, within(0, 0, 1)).Usable })
	testkit.Limit(t, "coherence", 0.901, 0.899, func(x float64) bool { return usable(0, 50, complex(x, 0)) })
	// The median from 3 to 20 Hz is at 11.5 Hz.
	testkit.Limit(t, "end of an incoherent band", 11, 11.5, func(f float64) bool { return usable(0, f, 0.5) })
	testkit.Limit(t, "start of an incoherent band", 12, 11.5, func(f float64) bool { return usable(f, 50, 0.5) })
	testkit.Limit(t, "phase", 0.499, 0.501, func(x float64) bool { return usable(22, 22, cmplx.Rect(1, x)) })
	testkit.Limit(t, "coherence of a wrong phase", 0.799, 0.801, func(x float64) bool { return usable(22, 22, cmplx.Rect(x, 1)) })
	testkit.Limit(t, "lowest frequency of a wrong phase", 14.5, 15, func(f float64) bool { return usable(f, f, 1i) })
	testkit.Limit(t, "highest frequency of a wrong phase", 30.5, 30, func(f float64) bool { return usable(f, f, 1i) })
}

func TestAFailedHorizontalLeavesTheHuddleUsable(t *testing.T) {
	a, err := New([]Member{{"A", "ZN"}, {"B", "ZN"}}, 100)
	testkit.Must(t, err)
	shared := testkit.Noise(1, 8000, 1)
	a.Add(0, [][]float64{shared, shared, shared, testkit.Noise(2, 8000, 1)})
	if c := a.Result(); !c.Usable || !c.Findings.Has("huddle_incoherent") || c.Response("A", 'Z') == nil || c.Response("A", 'N') != nil {
		t.Errorf("usable is %v, with %d channels and %v", c.Usable, len(c.Channels), c.Findings)
	}
}
