package columns_test

import (
	"math"
	"testing"

	"tsuji/internal/testkit"
	"tsuji/waveform/columns"
)

// checkRates gives each text a fallback rate of 7 Hz, and compares the rate that is read.
func checkRates(t *testing.T, cases map[string]float64) {
	t.Helper()
	for text, want := range cases {
		if traces, _, err := columns.Decode([]byte(text), 7); err != nil {
			t.Errorf("%.60q: %v", text, err)
		} else if math.Abs(traces[0].Rate/want-1) > 1e-6 {
			t.Errorf("%.60q: %g Hz, want %g", text, traces[0].Rate, want)
		}
	}
}

func TestUnitsOfTheRate(t *testing.T) {
	body := "\nZ,N\n" + rows("-%d,-2")
	checkRates(t, map[string]float64{
		"Sample rate: 100 S/s" + body:        100,
		"Sample rate (S/s): 100" + body:      100,
		"Sample rate: 1 kS/s" + body:         1000,
		"Sample rate: 2 ksps" + body:         2000,
		"Sample rate: 1 000 Hz" + body:       1000,
		"Sampling: 5 milliseconds" + body:    200,
		"Sample interval (msec): 0.5" + body: 2000,
		"fs=100\ns,Z\n" + rows("0.0%d,1"):    100,
	})
}

func TestOtherEntriesAreNoRate(t *testing.T) {
	body := "\nZ,N\n" + rows("-%d,-2")
	checkRates(t, map[string]float64{
		"FS: 2.5 V" + body:                              7,
		"Sampling: 30 min" + body:                       7,
		"Frequency: 4.5 Hz" + body:                      7,
		"100 sps, 3 channels" + body:                    7,
		"Range FS = 10 V\nSampling rate: 100 Hz" + body: 100,
		"Frequency: 100 Hz" + body:                      100,
		"gain=2, sps=100, min=3" + body:                 100,
		"Rate: 100, Seconds: 600" + body:                100,
		"SPS 100" + body:                                100,
	})
}

func TestUnitsOfTheTimes(t *testing.T) {
	tenths := rows("0.%d,1")
	checkRates(t, map[string]float64{
		"time (milliseconds),Z\n" + tenths:    1e4,
		"time_msec,Z\n" + tenths:              1e4,
		"time,Z\nms,mV\n" + tenths:            1e4,
		"time,Z\n[ms],[mV]\n" + tenths:        1e4,
		"time (min),Z\n" + rows("0.00%d,1"):   16.66666667,
		"time (ns),Z\n" + rows("%d0000000,1"): 100,
	})
}

func TestComponentsShareAUnit(t *testing.T) {
	_, _, err := columns.Decode([]byte("t,Z (mm/s),N (m/s)\n"+rows("0.0%d,1,2")), 0)
	testkit.Fails(t, err, "Z (mm/s)", "different units")
	checkRates(t, map[string]float64{"t,A.Z (V),B.Z (mV),B.N (north)\n" + rows("0.0%d,1,2,3"): 100})
}
