package seg2_test

import (
	"encoding/binary"
	"math"
	"slices"
	"testing"
	"time"

	"tsuji/internal/testkit"
	"tsuji/waveform/internal/fuzzing"
	"tsuji/waveform/seg2"
)

type trace struct {
	code    byte
	count   uint32
	samples any
	strings []string
}

func build(order binary.ByteOrder, traces ...trace) []byte {
	pack := func(parts ...any) (b []byte) {
		for _, part := range parts {
			b, _ = binary.Append(b, order, part)
		}
		return b
	}
	packStrings := func(list ...string) (b []byte) {
		for _, s := range list {
			b = append(b, pack(uint16(len(s)+3), []byte(s), byte(0))...)
		}
		return append(b, 0, 0)
	}
	n := uint16(len(traces))
	b := pack([]uint16{0x3a55, 1, 4 * n, n}, byte(1), make([]byte, 23+4*n), packStrings("ACQUISITION_DATE 7/MAR/2018", "ACQUISITION_TIME  3:12:45", "STATION_NAME hill"))
	for i, t := range traces {
		order.PutUint32(b[32+4*i:], uint32(len(b)))
		text, samples := packStrings(append(t.strings, "SAMPLE_INTERVAL 0.002")...), pack(t.samples)
		b = append(b, pack([]uint16{0x4422, uint16(32 + len(text))}, uint32(len(samples)), t.count, t.code, make([]byte, 19), text, samples)...)
	}
	return b
}

var everyCode = []trace{
	{1, 4, []int16{1, -2, 12, -64}, []string{"DELAY -0.5", "DESCALING_FACTOR 2.5E-003"}},
	{2, 4, []int32{1, -2, 12, -64}, nil},
	{3, 4, []int16{0x4210, 1, ^1, 3, ^4}, []string{"CHANNEL_NUMBER 17"}},
	{4, 4, []float32{1, -2, 12, -64}, []string{"REGISTRATION_DIRECTION Z"}},
	{5, 4, []float64{1, -2, 12, -64}, []string{"REGISTRATION_DIRECTION Z"}},
}

func TestEveryCodeInBothByteOrders(t *testing.T) {
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		traces, warnings, err := seg2.Decode(build(order, everyCode...))
		testkit.Must(t, err)
		for i, name := range []string{"1", "2", "17", "hill.Z", "hill-2.Z"} {
			if got := traces[i]; got.String() != name || got.Rate != 500 || !slices.Equal(got.Samples, []float64{1, -2, 12, -64}) {
				t.Errorf("%s: got %v, %v", name, got.ID, got.Samples)
			}
		}
		if got := traces[0]; warnings != nil || got.Scale != 0.0025 || !got.Start.Equal(time.Date(2018, 3, 7, 3, 12, 44, 5e8, time.UTC)) {
			t.Errorf("scale %g from %v, %q", got.Scale, got.Start, warnings)
		}
	}
}

func TestDamage(t *testing.T) {
	data := build(binary.LittleEndian, everyCode...)
	traces, warnings, err := seg2.Decode(data[:len(data)-9])
	testkit.Must(t, err)
	if !slices.Equal(traces[4].Samples, []float64{1, -2}) {
		t.Errorf("got %v", traces[4].Samples)
	}
	testkit.Says(t, warnings[0], "trace 5 of 5", "after 2 of its 4")
	_, warnings, _ = seg2.Decode(build(binary.BigEndian, trace{2, math.MaxUint32, []int32{1}, nil}))
	testkit.Says(t, warnings[0], "after 1 of")
	_, _, err = seg2.Decode(build(binary.BigEndian, trace{9, 1, []int32{1}, nil}))
	testkit.Fails(t, err, "code, 9")
}

func TestSkewsThatDifferAreSaid(t *testing.T) {
	skewed := func(skew string) trace { return trace{2, 1, []int32{1}, []string{"SKEW " + skew}} }
	if _, warnings, err := seg2.Decode(build(binary.LittleEndian, skewed("-0.000625"), skewed("-0.000625"))); err != nil || warnings != nil {
		t.Errorf("a shared skew: %v, %q", err, warnings)
	}
	_, warnings, err := seg2.Decode(build(binary.LittleEndian, skewed("0"), skewed("0.001")))
	testkit.Must(t, err)
	testkit.Says(t, warnings[0], "SKEW runs from 0 to 0.001 s")
}

func FuzzDecode(f *testing.F) {
	fuzzing.Decoder(f, seg2.Decode, build(binary.LittleEndian, everyCode...), build(binary.BigEndian, everyCode[2]))
}
