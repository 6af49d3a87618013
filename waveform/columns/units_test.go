package columns_test

import (
	"testing"

	"tsuji/waveform/columns"
)

// checkRates gives each text a fallback rate of 7 Hz, and compares the rate that is read.
func checkRates(t *testing.T, cases map[string]float64) {
	t.Helper()
	for text, want := range cases {
		if traces, _, err := columns.Decode([]byte(text), 7); err != nil {
			t.Errorf("%.60q: %v", text, err)
		} else if traces[0].Rate != want {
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
