package screen

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"tsuji/analysis"
	"tsuji/internal/testkit"
)

const rate, length = 100, 2048

func window(seed uint64, change func(i int, v float64) float64) []float64 {
	x := testkit.Noise(seed, length, 1000)
	for i, v := range x {
		x[i] = change(i, math.Round(v))
	}
	return x
}

func TestFaults(t *testing.T) {
	during := func(from, to int, change func(float64) float64) func(int, float64) float64 {
		return func(i int, v float64) float64 {
			if i >= from && i < to {
				return change(v)
			}
			return v
		}
	}
	for name, c := range map[string]struct {
		change func(int, float64) float64
		want   Fault
	}{
		"one missing sample": {during(9, 10, func(float64) float64 { return math.NaN() }), Gap},
		"constant":           {func(int, float64) float64 { return 17 }, Dead},
		"a gap of zeros":     {during(500, 700, func(float64) float64 { return 0 }), Dead},
		"clipped":            {func(_ int, v float64) float64 { return min(v, 2000) }, Clipped},
		"a footstep":         {during(500, 520, func(v float64) float64 { return 15 * v }), Transient},
		"a footstep on surf": {func(i int, v float64) float64 {
			return 3e4*math.Sin(float64(i)/100) + during(500, 520, func(v float64) float64 { return 15 * v })(i, v)
		}, Transient},
	} {
		if got := NewChannel(rate, false).Check(window(1, c.change)).Fault; got != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestOrdinaryNoisePassesAtAnyGainAndOffset(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		gain := rapid.SampledFrom([]float64{0.002, 0.01, 1, 1000}).Draw(t, "gain")
		offset := rapid.SampledFrom([]float64{0, -5000, 1 << 23}).Draw(t, "offset")
		drift := rapid.Float64Range(-5, 5).Draw(t, "drift") * gain
		seed := rapid.Uint64().Draw(t, "seed")
		c := NewChannel(rate, false)
		for w := range 5 {
			x := window(seed+uint64(w), func(i int, v float64) float64 { return math.Round(offset + gain*v + drift*float64(w*length+i)) })
			if v := c.Check(x); v.Fault != None {
				t.Fatalf("window %d: %v", w, v.Fault)
			}
		}
	})
}

func TestANoisyRailIsFoundBeforeAndAfterSoundData(t *testing.T) {
	c, ledger := NewChannel(rate, false), Ledger{Station: "A"}
	for w, level := range []float64{-5e6, 5e6, 5e6, 9e3, 9e3, 9e3, 5e6, 9e3} {
		ledger.Note(c.Check(window(uint64(w), func(_ int, v float64) float64 { return v + level })), float64(20*w), float64(20*w+20))
	}
	var findings analysis.Findings
	var rejected []analysis.Stretch
	ledger.Report(&findings, &rejected)
	if ledger.Windows() != (analysis.Windows{Kept: 3, Rejected: 5}) || len(findings) != 1 {
		t.Fatalf("%+v, %v", ledger.Windows(), findings)
	}
	testkit.Says(t, findings[0].Message, "A was clipped", "from 0 to 80 s, from 120 to 140 s")
}
