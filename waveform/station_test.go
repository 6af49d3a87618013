package waveform_test

import (
	"strings"
	"testing"

	"tsuji/internal/testkit"
	"tsuji/waveform"
)

// channels makes traces from codes such as "UT.STN20..HHZ". Codes with an L band are slow.
func channels(codes ...string) (traces []waveform.Trace) {
	for _, code := range codes {
		p := strings.Split(code, ".")
		t := waveform.Trace{ID: waveform.ID{Network: p[0], Station: p[1], Location: p[2], Channel: p[3]}, Rate: 100}
		if strings.HasPrefix(t.Channel, "L") {
			t.Rate = 1
		}
		traces = append(traces, t)
	}
	return traces
}

func TestStations(t *testing.T) {
	stations, err := waveform.Stations(channels(".B..LHZ", ".B..HH2", ".B..HHZ", ".B..VMZ", ".B..HH1", "N.A.00.ew", "N.A.00.UD", "N.A.10.Z"), "")
	testkit.Must(t, err)
	var got []string
	for _, s := range stations {
		got = append(got, s.Name, s.Components, s.Channels[0].Channel)
	}
	if want := "B Z12 HHZ N.A.00 ZE UD N.A.10 Z Z"; strings.Join(got, " ") != want {
		t.Errorf("got %q, want %q", got, want)
	}

	_, err = waveform.Stations(channels(".A..HHZ", ".A..HNZ"), "")
	testkit.Fails(t, err, "two instruments", "HHZ and HNZ")
	if stations, err = waveform.Stations(channels(".A..HHZ", ".A..HNZ"), "hn"); err != nil || stations[0].Channels[0].Channel != "HNZ" {
		t.Errorf("got %v, %v", stations, err)
	}
}

func TestStationNames(t *testing.T) {
	for _, code := range []string{"UT.STN20..Z", ".UT_STN20..Z", ".STN20..Z", "XX.STN20..Z"} {
		stations, err := waveform.Stations(channels(code), "")
		testkit.Must(t, err)
		for name, want := range map[string]bool{"STN20": true, "UT_STN20": true, "ut.stn20": true, "STN2": false, "UT": false, "": false} {
			if stations[0].Is(name) != want {
				t.Errorf("%s is %q: want %v", code, name, want)
			}
		}
	}
}
