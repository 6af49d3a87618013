package mseed_test

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"math"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"tsuji/internal/testkit"
	"tsuji/waveform"
	"tsuji/waveform/internal/fuzzing"
	"tsuji/waveform/mseed"
)

var id = waveform.ID{Network: "XX", Station: "STA", Location: "00", Channel: "EHZ"}

func encode(t rapid.TB, kind mseed.SampleType, trace waveform.Trace) []byte {
	var buffer bytes.Buffer
	if err := mseed.NewWriter(&buffer, kind).Write(&trace); err != nil {
		t.Fatal(err)
	}
	return buffer.Bytes()
}

func ramp(n int) waveform.Trace {
	trace := waveform.Trace{ID: id, Start: time.Unix(1.7e9, 0), Rate: 200}
	for i := range n {
		trace.Samples = append(trace.Samples, float64(i*i%1000))
	}
	return trace
}

func TestRoundTrip(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		kind := rapid.SampledFrom([]mseed.SampleType{mseed.Counts, mseed.Floats}).Draw(t, "type")
		want := waveform.Trace{
			ID:    id,
			Start: time.UnixMicro(rapid.Int64Range(-1e15, 2e15).Draw(t, "start")),
			Rate:  rapid.SampledFrom([]float64{200, 62.5, 0.1, 1000.0 / 3, float64(float32(99.99873))}).Draw(t, "rate"),
		}
		limit := int64(1) << rapid.IntRange(1, 31).Draw(t, "bits")
		for _, v := range rapid.SliceOfN(rapid.Int64Range(-limit, limit-1), 1, 1500).Draw(t, "samples") {
			want.Samples = append(want.Samples, float64(v)/(1+6*float64(kind)))
		}
		got, warnings, err := mseed.Decode(encode(t, kind, want))
		if err != nil || warnings != nil || len(got) != 1 {
			t.Fatalf("%d traces, %v, %v", len(got), warnings, err)
		}
		if g := got[0]; g.ID != id || !g.Start.Equal(want.Start) || g.Rate != want.Rate || !slices.Equal(g.Samples, want.Samples) {
			t.Fatalf("got %v", g)
		}
	})
}

// record builds a record from the format's description, without the Writer.
func record(order binary.AppendByteOrder, encoding byte, count uint16, data []byte) []byte {
	b := []byte("000001D STA  00EHZXX")
	b = order.AppendUint16(order.AppendUint16(b, 2020), 61)
	b = order.AppendUint16(append(b, 12, 34, 56, 0), 7890)
	b = order.AppendUint16(order.AppendUint16(order.AppendUint16(b, count), 50), 2)
	b = order.AppendUint32(append(b, 0, 0, 0, 1), 10) // a correction of 1 ms, not yet applied
	b = order.AppendUint16(order.AppendUint16(b, 64), 48)
	b = order.AppendUint16(order.AppendUint16(b, 1000), 0)
	b = append(b, encoding, order.AppendUint16(nil, 1)[1], 7, 0)
	b = append(append(b, make([]byte, 8)...), data...)
	return append(b, make([]byte, 128-len(b))...)
}

func TestEncodingsInBothByteOrders(t *testing.T) {
	want := []float64{5, 6, 4, 7, 307, 7}
	for _, order := range []interface {
		binary.ByteOrder
		binary.AppendByteOrder
	}{binary.BigEndian, binary.LittleEndian} {
		pack := func(parts ...any) (b []byte) {
			for _, part := range parts {
				b, _ = binary.Append(b, order, part)
			}
			return b
		}
		steim := pack([]uint32{1<<24 | 2<<22, 5, 7}, []int8{0, 1, -2, 3})
		for encoding, data := range map[byte][]byte{
			1:  pack([]int16{5, 6, 4, 7, 307, 7}),
			3:  pack([]int32{5, 6, 4, 7, 307, 7}),
			4:  pack([]float32{5, 6, 4, 7, 307, 7}),
			5:  pack(want),
			10: pack(steim, []int16{300, -300}),
			11: pack(steim, uint32(2<<30|300<<15|(1<<15-300))),
		} {
			got, _, err := mseed.Decode(record(order, encoding, 6, data))
			testkit.Must(t, err)
			start := time.Date(2020, 3, 1, 12, 34, 56, 790e6, time.UTC)
			if g := got[0]; g.ID != id || g.Rate != 100 || !g.Start.Equal(start) || !slices.Equal(g.Samples, want) {
				t.Errorf("%v, encoding %d: got %v", order, encoding, g)
			}
		}
	}
}

func TestNaNIsAGap(t *testing.T) {
	trace := ramp(10)
	trace.Samples[4] = math.NaN()
	got, _, err := mseed.Decode(encode(t, mseed.Floats, trace))
	testkit.Must(t, err)
	if len(got) != 2 || len(got[0].Samples) != 4 || got[1].Start.Sub(trace.Start) != 25*time.Millisecond {
		t.Errorf("got %v", got)
	}
}

func TestAFileCutAtAnyByteKeepsItsWholeRecords(t *testing.T) {
	trace := ramp(900)
	data := encode(t, mseed.Counts, trace)
	for cut := 512; cut < len(data); cut++ {
		whole, _, _ := mseed.Decode(data[:cut/512*512])
		got, warnings, err := mseed.Decode(data[:cut])
		if err != nil || len(got) != 1 || !slices.Equal(got[0].Samples, trace.Samples[:len(whole[0].Samples)]) {
			t.Fatalf("cut at %d: %d traces, %v", cut, len(got), err)
		}
		if (len(warnings) == 0) != (cut%512 == 0) {
			t.Fatalf("cut at %d: warnings %q", cut, warnings)
		}
	}
}

func TestDamageBecomesAGapAndAWarning(t *testing.T) {
	data := encode(t, mseed.Counts, ramp(2000))
	flipped := slices.Clone(data)
	flipped[512+203] ^= 1
	for name, damaged := range map[string][]byte{"a bit flipped": flipped, "bytes lost": slices.Delete(slices.Clone(data), 700, 713)} {
		got, warnings, err := mseed.Decode(damaged)
		if err != nil || len(got) != 2 || len(warnings) != 1 || !got[1].End().Equal(time.Unix(1.7e9+10, 0)) {
			t.Fatalf("%s: %d traces, %q, %v", name, len(got), warnings, err)
		}
		testkit.Says(t, warnings[0], "byte 512")
	}
}

func TestRefusals(t *testing.T) {
	_, _, err := mseed.Decode(record(binary.BigEndian, 30, 6, nil))
	testkit.Fails(t, err, "byte 0", "SRO")
	_, _, err = mseed.Decode(record(binary.BigEndian, 3, 60000, nil))
	testkit.Fails(t, err, "claims 60000 samples")

	trace := ramp(3)
	trace.Samples[1] = 0.5
	testkit.Fails(t, mseed.NewWriter(&bytes.Buffer{}, mseed.Counts).Write(&trace), "sample 1", "not a 32-bit count")
	trace.Station = "TOOLONG"
	testkit.Fails(t, mseed.NewWriter(&bytes.Buffer{}, mseed.Floats).Write(&trace), "TOOLONG", "at most 5")
}

func FuzzDecode(f *testing.F) {
	fuzzing.Decoder(f, mseed.Decode, encode(f, mseed.Counts, ramp(500)), record(binary.LittleEndian, 4, 6, nil), record3(0, 3, 1, 2, 3))
}

func BenchmarkSteim2(b *testing.B) {
	trace := ramp(1)
	trace.Samples = testkit.Noise(1, 1<<20, 100)
	for i, v := range trace.Samples {
		trace.Samples[i] = math.Round(v)
	}
	data := encode(b, mseed.Counts, trace)
	b.SetBytes(int64(len(data)))
	for b.Loop() {
		_, _, err := mseed.Decode(data)
		testkit.Must(b, err)
	}
}

// record3 makes a miniSEED 3 record of 32-bit integers, one every 2 s, that claims count of them.
func record3(second byte, count uint32, samples ...int32) []byte {
	const name, extra = "FDSN:XX_LONGNAME_00_L_H_Z", `{"a":1}`
	b := []byte("MS\x03\x00")
	for _, field := range []any{
		uint32(123456789), []uint16{2024, 60}, []byte{1, 2, second, 3}, -2.0, count, uint32(0),
		[]byte{1, byte(len(name))}, uint16(len(extra)), uint32(4 * len(samples)), []byte(name + extra), samples,
	} {
		b, _ = binary.Append(b, binary.LittleEndian, field)
	}
	binary.LittleEndian.PutUint32(b[28:], crc32.Checksum(b, crc32.MakeTable(crc32.Castagnoli)))
	return b
}

func TestVersion3(t *testing.T) {
	spoilt := record3(8, 1, 5)
	spoilt[len(spoilt)-1]++
	traces, warnings, err := mseed.Decode(slices.Concat(record3(6, 1, 4), spoilt, record3(0, 3, 1, 2, -3), record3(10, 2, 6, 7)[:75]))
	testkit.Must(t, err)
	if got := traces[0]; len(traces) != 1 || got.String() != "XX.LONGNAME.00.LHZ" || got.Rate != 0.5 ||
		!got.Start.Equal(time.Date(2024, 2, 29, 1, 2, 0, 123456789, time.UTC)) || !slices.Equal(got.Samples, []float64{1, 2, -3, 4}) {
		t.Errorf("got %v from %v: %v", got.ID, got.Start, got.Samples)
	}
	testkit.Says(t, warnings[0], "byte 76", "checksum", "1 more")
	_, _, err = mseed.Decode(record3(0, math.MaxUint32, 1))
	testkit.Fails(t, err, "room for 1")
}

func TestScanAgreesWithDecode(outer *testing.T) {
	trace := ramp(1)
	trace.Samples = testkit.Noise(1, 40_000, 100)
	long := record3(0, 70_000, make([]int32, 70_000)...) // more than is read at a time
	whole := slices.Concat(encode(outer, mseed.Floats, trace), long)
	testkit.Check(outer, func(t *rapid.T) {
		data := slices.Clone(whole)
		for range rapid.IntRange(0, 3).Draw(t, "faults") {
			at := rapid.IntRange(512, len(data)-700).Draw(t, "at")
			data = slices.Delete(data, at, at+rapid.IntRange(1, 700).Draw(t, "lost"))
		}
		want, wantWarnings, err := mseed.Decode(data)
		testkit.Must(outer, err)
		var got []waveform.Trace
		warnings, err := mseed.Scan(bytes.NewReader(data), func(record *waveform.Trace) bool {
			got = append(got, *record)
			got[len(got)-1].Samples = slices.Clone(record.Samples)
			return true
		})
		testkit.Must(outer, err)
		same := func(a, b waveform.Trace) bool {
			return a.ID == b.ID && a.Start.Equal(b.Start) && slices.Equal(a.Samples, b.Samples)
		}
		if got = waveform.Join(got); !slices.EqualFunc(got, want, same) || !slices.Equal(warnings, wantWarnings) {
			t.Fatalf("%d traces and %q, want %d and %q", len(got), warnings, len(want), wantWarnings)
		}
	})
}
