package waveform_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"tsuji/internal/testkit"
	"tsuji/waveform"
)

var (
	epoch = time.Date(2024, 3, 1, 0, 0, 0, 0, time.UTC)
	a, b  = waveform.ID{Station: "A"}, waveform.ID{Station: "B"}
)

func motion(t float64) float64 { return 1e6 + math.Sin(2*math.Pi*7.3*t) + math.Cos(2*math.Pi*19*t) }

// sampled records motion from the given second on.
func sampled(id waveform.ID, start, rate float64, n int) waveform.Trace {
	t := waveform.Trace{ID: id, Start: epoch.Add(waveform.Seconds(start)), Rate: rate}
	for i := range n {
		t.Samples = append(t.Samples, motion(start+float64(i)/rate))
	}
	return t
}

func align(t rapid.TB, traces ...waveform.Trace) (*waveform.Aligned, [][]float64) {
	aligned, err := waveform.Align(waveform.Join(traces), []waveform.ID{a, b})
	if err != nil {
		t.Fatal(err)
	}
	out := make([][]float64, 2)
	for index, block := range aligned.Blocks(0, aligned.Length, 37) {
		for c := range out {
			out[c] = append(out[c], slices.Repeat([]float64{math.NaN()}, int(index)-len(out[c]))...)
			out[c] = append(out[c], block[c]...)
		}
	}
	return aligned, out
}

func worstError(aligned *waveform.Aligned, x []float64, from, to int) (worst float64) {
	for i := from; i < to; i++ {
		worst = max(worst, math.Abs(x[i]-motion(aligned.Start.Sub(epoch).Seconds()+float64(i)/aligned.Rate)))
	}
	return worst
}

func countGaps(x []float64) int {
	return len(x) - len(slices.DeleteFunc(slices.Clone(x), math.IsNaN))
}

func TestAlignAcrossOffsetsAndRates(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		offset := rapid.Float64Range(-1, 1).Draw(t, "offset")
		rate := rapid.SampledFrom([]float64{80, 100, 128, 200, 500}).Draw(t, "rate")
		aligned, out := align(t, sampled(a, 0, 100, 400), sampled(b, offset, rate, int(4*rate)))
		if span := float64(aligned.Length) / aligned.Rate; aligned.Rate != min(rate, 100) || math.Abs(span-(4-math.Abs(offset))) > 0.01 {
			t.Fatalf("%g s at %g Hz", span, aligned.Rate)
		}
		for _, x := range out {
			// 1e-3 of this signal is a timing error of about 6 µs.
			if worst := worstError(aligned, x, 40, len(x)-40); !(worst < 1e-3) || countGaps(x) > 0 {
				t.Fatalf("error %g, %d missing", worst, countGaps(x))
			}
		}
	})
}

func TestAlignKeepsGapsAndRetimesAfterThem(t *testing.T) {
	aligned, out := align(t, sampled(a, 0, 100, 1000), sampled(b, 5.0037, 100, 500), sampled(b, 0, 100, 300))
	if countGaps(out[0]) != 0 || countGaps(out[1]) != 200 || countGaps(out[1][300:500]) != 200 {
		t.Errorf("%d and %d samples are missing", countGaps(out[0]), countGaps(out[1]))
	}
	if worst := worstError(aligned, out[1], 540, 950); !(worst < 1e-3) {
		t.Errorf("error after the gap: %g", worst)
	}
}

func TestAlignFollowsATearOfPartOfASample(t *testing.T) {
	traces := []waveform.Trace{sampled(a, 0, 100, 1000), sampled(b, 0, 100, 500), sampled(b, 5.004, 100, 500)}
	if n := len(waveform.Join(traces)); n != 2 {
		t.Errorf("%d runs, want 2", n)
	}
	aligned, out := align(t, traces...)
	if worst := worstError(aligned, out[1], 540, 950); !(worst < 1e-3) || countGaps(out[1]) > 0 {
		t.Errorf("error %g, %d missing", worst, countGaps(out[1]))
	}
}

func TestAlignJumpsOverAYear(t *testing.T) {
	const year = 365 * 86400
	aligned, err := waveform.Align([]waveform.Trace{sampled(a, 0, 100, 100), sampled(a, year, 100, 100)}, []waveform.ID{a})
	testkit.Must(t, err)
	var indices []int64
	for index := range aligned.Blocks(0, aligned.Length, 100) {
		indices = append(indices, index)
	}
	if !slices.Equal(indices, []int64{0, 100 * year}) {
		t.Errorf("blocks at %v", indices)
	}
}

func TestAlignKeepsFlatTops(t *testing.T) {
	clipped := sampled(b, 0.004, 100, 1000)
	for i, v := range clipped.Samples {
		clipped.Samples[i] = min(v, 1e6+0.5)
	}
	_, out := align(t, sampled(a, 1, 100, 500), clipped)
	flat := len(slices.DeleteFunc(out[1], func(v float64) bool { return v != 1e6+0.5 }))
	if flat < 100 {
		t.Errorf("only %d samples are still on the rail", flat)
	}
}

func TestDisputedSamplesBecomeAGap(t *testing.T) {
	other := sampled(b, 4, 100, 50)
	other.Samples[3]++
	_, out := align(t, sampled(a, 0, 100, 1000), sampled(b, 0, 100, 1000), other)
	if countGaps(out[1]) != 50 || countGaps(out[1][400:450]) != 50 {
		t.Errorf("%d samples are missing", countGaps(out[1]))
	}
}

func TestAlignRefuses(t *testing.T) {
	_, err := waveform.Align([]waveform.Trace{sampled(a, 0, 100, 100), sampled(b, 60, 100, 100)}, []waveform.ID{a, b})
	testkit.Fails(t, err, "do not overlap", "A ends at 2024-03-01 00:00:01", "B begins at 2024-03-01 00:01:00")

	other := sampled(a, 0, 100, 100)
	other.Samples[0]++
	_, err = waveform.Align(waveform.Join([]waveform.Trace{sampled(a, 0, 100, 100), other}), []waveform.ID{a})
	testkit.Fails(t, err, "different recordings of A")
}

func TestJoinUndoesShufflingAndRepeats(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		whole := sampled(a, 0, 100, 300)
		var parts []waveform.Trace
		for from := 0; from < 300; from += 30 {
			to := min(300, from+30+rapid.IntRange(0, 70).Draw(t, "repeated"))
			parts = append(parts, waveform.Trace{
				ID: a, Rate: 100, Start: epoch.Add(time.Duration(from) * 10 * time.Millisecond), Samples: whole.Samples[from:to],
			})
		}
		joined := waveform.Join(rapid.Permutation(parts).Draw(t, "order"))
		if len(joined) != 1 || !slices.Equal(joined[0].Samples, whole.Samples) || !joined[0].Start.Equal(epoch) {
			t.Fatalf("%d runs", len(joined))
		}
	})
}
