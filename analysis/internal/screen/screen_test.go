package screen

import (
	"math"
	"slices"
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
	testkit.Says(t, testkit.Finds(t, findings, "clipped").Message, "A was clipped", "from 0 to 80 s, from 120 to 140 s")
}

// report screens windows of 20 s, one after another.
func report(windows ...[]float64) (findings analysis.Findings) {
	c, ledger := NewChannel(rate, false), Ledger{Station: "A"}
	for w, x := range windows {
		ledger.Note(c.Check(x), float64(20*w), float64(20*w+20))
	}
	ledger.Report(&findings, new([]analysis.Stretch))
	return findings
}

func unchanged(_ int, v float64) float64 { return v }

func TestAFindingListsUpToThreeStretches(t *testing.T) {
	for code, spoil := range map[string]func(int, float64) float64{
		"gap":          func(int, float64) float64 { return math.NaN() },
		"dead_channel": func(int, float64) float64 { return 17 },
		"clipped":      func(_ int, v float64) float64 { return min(v, 2000) },
	} {
		for i, want := range []string{
			" from 20 to 40 s; 1 of 2 windows are left out.",
			" from 20 to 40 s, from 60 to 80 s; 2 of 4 windows are left out.",
			" from 20 to 40 s, from 60 to 80 s, from 100 to 120 s; 3 of 6 windows are left out.",
			" from 20 to 40 s, from 60 to 80 s, from 100 to 120 s, and later; 4 of 8 windows are left out.",
		} {
			findings := report(slices.Repeat([][]float64{window(1, unchanged), window(2, spoil)}, i+1)...)
			testkit.Says(t, testkit.Finds(t, findings, code).Message, "A ", want)
		}
	}
}

func TestWindowsOnARailAreListedThoughTheNextHasAGap(t *testing.T) {
	ledger := Ledger{Station: "A"}
	ledger.Note(Verdict{}, 0, 20)
	ledger.Note(Verdict{Fault: Gap, Recant: true}, 20, 40) // as when one component leaves a rail and another lacks samples
	var findings analysis.Findings
	ledger.Report(&findings, new([]analysis.Stretch))
	testkit.Says(t, testkit.Finds(t, findings, "clipped").Message, "from 0 to 20 s")
	testkit.Says(t, testkit.Finds(t, findings, "gap").Message, "from 20 to 40 s")
}

// tone returns a window of a sine near 10 Hz with an RMS of 1, changed sample by sample.
func tone(change func(i int, v float64) float64) []float64 {
	x := make([]float64, 2000)
	for i := range x {
		x[i] = change(i, math.Sqrt2*math.Sin(2*math.Pi*10.1234*float64(i)/rate))
	}
	return x
}

// burst multiplies two seconds of a window.
func burst(factor float64) func(int, float64) float64 {
	return func(i int, v float64) float64 {
		if i >= 500 && i < 700 {
			return factor * v
		}
		return v
	}
}

func TestTheLimitsOfTheScreen(t *testing.T) {
	passesAfter := func(before, change func(int, float64) float64) bool {
		c := NewChannel(rate, false)
		c.Check(tone(before))
		return c.Check(tone(change)).Fault == None
	}
	raised := func(level float64) func(int, float64) float64 {
		return func(_ int, v float64) float64 { return v + level }
	}
	testkit.Limit(t, "burst", 3.9, 4.1, func(x float64) bool { return passesAfter(unchanged, burst(x)) })
	testkit.Limit(t, "surge", 7.9, 8.1, func(x float64) bool { return passesAfter(unchanged, func(_ int, v float64) float64 { return x * v }) })
	testkit.Limit(t, "jump over the RMS", 990.0, 1010.0, func(x float64) bool { return passesAfter(unchanged, raised(x)) })
	testkit.Limit(t, "level over the last", 9.9, 10.1, func(x float64) bool { return passesAfter(raised(1000), raised(1000*x)) })
	testkit.Limit(t, "equal samples", 99, 100, func(n int) bool {
		return passesAfter(unchanged, func(i int, v float64) float64 {
			if i >= 500 && i < 500+n {
				return 0
			}
			return v
		})
	})
	testkit.Limit(t, "samples at the limit", 4, 5, func(n int) bool {
		return passesAfter(unchanged, func(i int, v float64) float64 {
			if i%100 == 0 && i/100 < n {
				return 2
			}
			return v
		})
	})
	testkit.Limit(t, "fall beside the others", 4.99, 5.01, func(x float64) bool {
		shares := make([]Recent, 3)
		for range 3 {
			Compare([]Verdict{{Amplitude: 1}, {Amplitude: 1}, {Amplitude: 1}}, shares, 2)
		}
		verdicts := []Verdict{{Amplitude: 1}, {Amplitude: 1}, {Amplitude: 1 / x}}
		Compare(verdicts, shares, 2)
		return verdicts[2].Fault == None
	})
	testkit.Limit(t, "disturbed windows of 30", 10, 11, func(n int) bool {
		return !report(slices.Concat(slices.Repeat([][]float64{tone(unchanged)}, 30-n), slices.Repeat([][]float64{tone(burst(9))}, n))...).Has("transients")
	})
}
