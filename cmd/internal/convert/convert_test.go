package convert

import (
	"slices"
	"testing"
	"time"

	"tsuji/internal/testkit"
	"tsuji/waveform"
)

// station returns a second of three components that every format can hold as they are.
func station() (traces []waveform.Trace) {
	for _, component := range "ZNE" {
		traces = append(traces, waveform.Trace{
			ID:    waveform.ID{Station: "A", Channel: "HH" + string(component)},
			Start: time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC), Rate: 100, Samples: slices.Repeat([]float64{1, 2}, 50),
		})
	}
	return traces
}

func TestNothingIsNotedIfNothingChanges(t *testing.T) {
	for _, format := range Formats {
		files, notes, err := Plan(station(), format)
		if err != nil || len(files) == 0 || len(notes) > 0 {
			t.Errorf("%s gives %d files, the notes %v and the error %v", format, len(files), notes, err)
		}
	}
}

func TestEachChangeIsNoted(t *testing.T) {
	drift := func(traces []waveform.Trace) {
		next := traces[0]
		next.Start = next.End().Add(2 * time.Millisecond)
		traces[0].Extend(&next)
	}
	for _, c := range []struct {
		format              string
		change              func([]waveform.Trace)
		code, station, says string
	}{
		{"mseed", func(s []waveform.Trace) { s[0].Scale, s[0].Unit = 2, "gal" }, "scaled", "", "A.HHZ are now in gal."},
		{"mseed", func(s []waveform.Trace) { s[0].Scale = 2 }, "scaled", "", "in physical units."},
		{"mseed", func(s []waveform.Trace) { s[0].Station = "CORNER" }, "renamed", "", `"CORNER", which becomes T1.`},
		{"sac", func(s []waveform.Trace) { s[0].Samples[0] = 0.1 }, "rounded", "", "seven digits"},
		{"sac", drift, "rounded", "", "drift by 2.0 ms"},
		{"csv", func(s []waveform.Trace) { s[1].Start = s[1].Start.Add(3 * time.Millisecond) }, "resampled", "", "at 100 Hz"},
		{"saf", func(s []waveform.Trace) { s[2].Samples = s[2].Samples[:80] }, "trimmed", "A", "components of A have samples"},
		{"saf", func(s []waveform.Trace) { s[1].Channel, s[2].Channel = "HH1", "HH2" }, "renamed", "A", "become N and E"},
	} {
		traces := station()
		c.change(traces)
		_, notes, err := Plan(traces, c.format)
		testkit.Must(t, err)
		note := testkit.Finds(t, notes, c.code)
		testkit.Says(t, note.Message, c.says)
		if len(notes) != 1 || note.Station != c.station {
			t.Errorf("the notes are %+v, want only %s", notes, c.code)
		}
	}
}

func TestSAFLeavesOutALoneVertical(t *testing.T) {
	lone := station()[0]
	lone.Station = "B"
	files, notes, err := Plan(append(station(), lone), "saf")
	testkit.Must(t, err)
	testkit.Says(t, testkit.Finds(t, notes, "left_out").Message, lone.String())
	if len(files) != 1 {
		t.Errorf("there are %d files", len(files))
	}
}
