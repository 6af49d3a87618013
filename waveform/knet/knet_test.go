package knet_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"tsuji/internal/testkit"
	"tsuji/waveform"
	"tsuji/waveform/internal/fuzzing"
	"tsuji/waveform/knet"
)

// The mean is 1000 counts and the peak 400 counts, which is 0.2 gal.
const sample = `Origin Time       2020/01/02 03:04:00
Station Code      TSTH01
Station Height(m) -80
Record Time       2020/01/02 03:04:25
Sampling Freq(Hz) 5Hz
Duration Time(s)  2
Dir.              2
Scale Factor      2000(gal)/4000000
Max. Acc. (gal)   0.200
Memo.             
    1000     1400      600     1001      999     1000     1000     1000 
    1100      900 
`

func TestDecode(t *testing.T) {
	want := []float64{1000, 1400, 600, 1001, 999, 1000, 1000, 1000, 1100, 900}
	for _, text := range []string{sample, "\ufeff" + strings.ReplaceAll(sample, "\n", "\r\n"), strings.TrimSpace(sample)} {
		traces, warnings, err := knet.Decode([]byte(text))
		testkit.Must(t, err)
		got := traces[0]
		if !knet.Recognise([]byte(text)) || warnings != nil || got.String() != "TSTH01.1.EW1" || got.Rate != 5 || got.Scale != 0.0005 ||
			!got.Start.Equal(time.Date(2020, 1, 1, 18, 4, 10, 0, time.UTC)) || !slices.Equal(got.Samples, want) {
			t.Errorf("got %v, %+v, %v", got.ID, got.Samples, warnings)
		}
		aligned, err := waveform.Align(traces, []waveform.ID{got.ID})
		testkit.Must(t, err)
		for _, block := range aligned.Blocks(0, 10, 10) {
			testkit.Near(t, "an aligned sample in gal", block[0][1], 0.7, 1e-12)
		}
		testkit.Near(t, "a scaled sample in gal", got.Scaled().Samples[1], 0.7, 1e-12)
	}
}

func TestDamage(t *testing.T) {
	traces, warnings, err := knet.Decode([]byte(sample[:strings.Index(sample, "1100")+2]))
	testkit.Must(t, err)
	if len(traces[0].Samples) != 8 {
		t.Errorf("got %v, want the eight whole samples", traces[0].Samples)
	}
	testkit.Says(t, warnings[0], "8 of its 10")
	_, warnings, _ = knet.Decode([]byte(strings.Replace(sample, "0.200", "0.400", 1)))
	testkit.Says(t, warnings[0], "0.200 gal", "0.4")
	for _, c := range [][3]string{{"/4000000", "/0", "Scale Factor"}, {"5Hz", "Hz", "Sampling"}, {"1100", "11x0", "line 12"}} {
		_, _, err = knet.Decode([]byte(strings.Replace(sample, c[0], c[1], 1)))
		testkit.Fails(t, err, c[2])
	}
}

func FuzzDecode(f *testing.F) { fuzzing.Decoder(f, knet.Decode, []byte(sample)) }
