package sac_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"tsuji/internal/testkit"
	"tsuji/waveform"
	"tsuji/waveform/internal/fuzzing"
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

func asText(count int, body string) []byte {
	undefined := strings.Repeat("    -12345", 5) + "\n"
	return fmt.Appendf(nil, "0.01 0 0 0 0\n1.5 0 0 0 0\n%s2020 61 12 34 56\n250 6 0 0 %d\n%s1 0 0 0 0\n%s1 0 0 0 0\nSTA     an event\n%s-12345  -12345  HHZ\nUT\n%s",
		strings.Repeat(undefined, 12), count, undefined, strings.Repeat(undefined, 3), strings.Repeat("-12345\n", 5), body)
}

func TestText(t *testing.T) {
	data := bytes.ReplaceAll(asText(3, "  1.0 -2.5e+00\n 3"), []byte("\n"), []byte("\r\n"))
	traces, warnings, err := sac.Decode(data)
	testkit.Must(t, err)
	if got := traces[0]; !sac.Recognise(data) || warnings != nil || got.String() != "UT.STA.HHZ" || got.Rate != 100 ||
		!got.Start.Equal(time.Date(2020, 3, 1, 12, 34, 57, 750e6, time.UTC)) || !slices.Equal(got.Samples, []float64{1, -2.5, 3}) {
		t.Errorf("got %v, %v, %q", got.ID, got.Samples, warnings)
	}
	_, warnings, _ = sac.Decode(asText(2e9, "1 NaN 3 4."))
	testkit.Says(t, warnings[0], "after 3 of its 2000000000")
	_, _, err = sac.Decode(asText(3, "1\n2 x\n"))
	testkit.Fails(t, err, `line 32: "x"`)
}

func TestWrite(t *testing.T) {
	want := waveform.Trace{
		ID:    waveform.ID{Network: "UT", Station: "EIGHTLET", Location: "00", Channel: "HHZ"},
		Start: time.Date(2021, 12, 31, 23, 59, 59, 999999e3, time.UTC), Rate: 128, Samples: []float64{1 << 24, -0.5, 7},
	}
	var buffer bytes.Buffer
	testkit.Must(t, sac.Write(&buffer, &want))
	if got, _, err := sac.Decode(buffer.Bytes()); err != nil || !reflect.DeepEqual(got[0], want) {
		t.Errorf("got %v, %v", got, err)
	}
	want.Station += "S"
	testkit.Fails(t, sac.Write(&buffer, &want), "EIGHTLETS")
}

func FuzzDecode(f *testing.F) {
	fuzzing.Decoder(f, sac.Decode, build(binary.LittleEndian, nil, 1, 2, 3), asText(3, "1 2 3\n"))
}
