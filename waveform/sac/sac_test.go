package sac_test

import (
	"encoding/binary"
	"math"
	"slices"
	"testing"
	"time"

	"tsuji/internal/testkit"
	"tsuji/waveform"
	"tsuji/waveform/sac"
)

func build(order binary.ByteOrder, change map[int]int32, samples ...float32) []byte {
	floats, integers := slices.Repeat([]float32{-12345}, 70), slices.Repeat([]int32{-12345}, 40)
	floats[0], floats[5] = 0.01, 1.5
	copy(integers, []int32{2020, 61, 12, 34, 56, 250, 6})
	integers[9], integers[15], integers[35] = int32(len(samples)), 1, 1
	for word, v := range change {
		integers[word-70] = v
	}
	text := slices.Repeat([]byte("-12345  "), 24)
	copy(text, "STA\x00junk")
	copy(text[160:], "HHZ     ")
	var b []byte
	for _, part := range []any{floats, integers, text, samples} {
		b, _ = binary.Append(b, order, part)
	}
	return b
}

func TestBothByteOrders(t *testing.T) {
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		traces, warnings, err := sac.Decode(build(order, nil, 1, -2.5, 3))
		testkit.Must(t, err)
		got := traces[0]
		if warnings != nil || got.ID != (waveform.ID{Station: "STA", Channel: "HHZ"}) || got.Rate != 100 ||
			!got.Start.Equal(time.Date(2020, 3, 1, 12, 34, 57, 750e6, time.UTC)) || !slices.Equal(got.Samples, []float64{1, -2.5, 3}) {
			t.Errorf("%v: got %v, %q", order, got, warnings)
		}
	}
}

func TestFaults(t *testing.T) {
	traces, warnings, err := sac.Decode(build(binary.BigEndian, map[int]int32{79: math.MaxInt32}, 1, float32(math.NaN()), 3))
	testkit.Must(t, err)
	if len(traces) != 2 || len(warnings) != 1 {
		t.Fatalf("%d traces, %q", len(traces), warnings)
	}
	testkit.Says(t, warnings[0], "ends after 3 of")

	_, _, err = sac.Decode(build(binary.BigEndian, map[int]int32{85: 2}, 1))
	testkit.Fails(t, err, "not an evenly sampled time series")
	_, _, err = sac.Decode(build(binary.BigEndian, map[int]int32{79: -4}, 1))
	testkit.Fails(t, err, "NPTS is -4")
}

func FuzzDecode(f *testing.F) {
	f.Add(build(binary.LittleEndian, nil, 1, 2, 3))
	f.Fuzz(func(t *testing.T, data []byte) {
		traces, _, _ := sac.Decode(data)
		for _, trace := range traces {
			if len(trace.Samples) > len(data)/4 || !(trace.Rate > 0) {
				t.Errorf("%d samples at %g Hz from %d bytes", len(trace.Samples), trace.Rate, len(data))
			}
		}
	})
}
