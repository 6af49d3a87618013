package dsp

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"tsuji/internal/testkit"
)

func decimate(from, n int, x func(i int) float64) (y []float64, delay int) {
	d := NewDecimator(from, 200)
	for i := range n {
		if v, ok := d.Push(x(i)); ok {
			y = append(y, v)
		}
	}
	return y, d.Delay()
}

func TestDecimatorKeepsTheBandAndItsPhase(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		from := rapid.SampledFrom([]int{200, 250, 375, 400, 500, 1000, 4000}).Draw(t, "from")
		f := rapid.Float64Range(0, 80).Draw(t, "frequency")
		wave := func(seconds float64) float64 { return 1e3 + math.Sin(2*math.Pi*f*seconds+1) }
		y, delay := decimate(from, from, func(i int) float64 { return wave(float64(i) / float64(from)) })
		if want := 200 - 2*delay*200/from; len(y) < want-1 || len(y) > want+1 {
			t.Fatalf("%d outputs, want about %d", len(y), want)
		}
		for k, v := range y {
			if want := wave(float64(delay)/float64(from) + float64(k)/200); math.Abs(v-want) > 1e-4 {
				t.Fatalf("output %d is %.6f, want %.6f", k, v, want)
			}
		}
	})
}

func TestDecimatorRemovesWhatWouldAlias(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		from := rapid.SampledFrom([]int{250, 400, 500, 1000, 4000}).Draw(t, "from")
		f := rapid.Float64Range(100, float64(from)/2).Draw(t, "frequency")
		y, _ := decimate(from, from, func(i int) float64 { return math.Cos(2 * math.Pi * f * float64(i) / float64(from)) })
		for _, v := range y {
			if math.Abs(v) > 1e-4 { // 80 dB
				t.Fatalf("%g is left", v)
			}
		}
	})
}

func TestDecimatorNeverBridgesAGap(t *testing.T) {
	const lost = 1003
	y, delay := decimate(1000, 2000, func(i int) float64 {
		if i == lost {
			return math.NaN()
		}
		return 1
	})
	for k, v := range y {
		if reached := 5*k <= lost && lost <= 5*k+2*delay; math.IsNaN(v) != reached {
			t.Errorf("output %d is %g", k, v)
		}
	}
}
