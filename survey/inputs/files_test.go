package inputs_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"tsuji/analysis"
	"tsuji/analysis/huddle"
	"tsuji/analysis/hv"
	"tsuji/analysis/spac"
	"tsuji/internal/testkit"
	"tsuji/survey/inputs"
	"tsuji/survey/results"
	"tsuji/survey/setups"
	"tsuji/waveform"
	"tsuji/waveform/mseed"
)

var legs = &setups.Legs{A: 10, B: 10, Angle: 90}

// station returns a miniSEED file with so many seconds of noise on three components.
func station(t *testing.T, name string, seconds int) []byte {
	var file bytes.Buffer
	writer := mseed.NewWriter(&file, mseed.Floats)
	for i, channel := range []string{"EHZ", "EHN", "EHE"} {
		testkit.Must(t, writer.Write(&waveform.Trace{
			ID: waveform.ID{Network: "XX", Station: name, Channel: channel}, Start: time.Unix(1.7e9, 0), Rate: 100,
			Samples: testkit.Noise(uint64(name[0])+uint64(100*i), 100*seconds, 50),
		}))
	}
	return file.Bytes()
}

func folderOf(t *testing.T, files map[string][]byte) string {
	dir := t.TempDir()
	for name, content := range files {
		testkit.Must(t, os.WriteFile(filepath.Join(dir, name), content, 0o600))
	}
	return dir
}

func TestWhatIsAssumedOfFilesIsSaid(t *testing.T) {
	cut := station(t, "C", 30)
	files := map[string][]byte{"a.mseed": station(t, "A", 30), "b.mseed": station(t, "B", 25), "c.mseed": cut[:len(cut)-100]}
	for i := range 12 {
		files[fmt.Sprintf("photo-%d.jpg", i)] = []byte{0xff, 0xd8, 0xff, 0}
	}
	in := load(t, folderOf(t, files))
	array, err := in.Array(inputs.Selection{Legs: legs}, spac.DefaultSettings())
	testkit.Must(t, err)
	testkit.Says(t, testkit.Finds(t, array.Findings, "damaged_file").Message, "c.mseed")
	testkit.Says(t, testkit.Finds(t, array.Findings, "file_skipped").In("ja"), "読み込まなかった", "photo-0.jpg")
	corner, trimmed := testkit.Finds(t, array.Findings, "corner_assumed"), testkit.Finds(t, array.Findings, "trimmed")
	if corner.Station != "A" || trimmed.Station != "B" || array.Duration != 25 || in.Findings()[10].Value != 2 {
		t.Errorf("%g s, with %v", array.Duration, array.Findings)
	}
	ratio, err := in.HV(inputs.Selection{}, hv.DefaultSettings())
	testkit.Must(t, err)
	testkit.Says(t, testkit.Finds(t, ratio.Findings, "several_stations").Message, "H/V of A", "A, B, C")
}

func TestBareColumnsAreVerticalsThatStartTogether(t *testing.T) {
	files := map[string][]byte{}
	for i, name := range []string{"o.txt", "p.txt", "q.txt"} {
		for _, v := range testkit.Noise(uint64(i), 3000, 50) {
			files[name] = fmt.Appendf(files[name], "%.0f\n", v)
		}
	}
	in, err := inputs.Reading{Rate: 100}.Load(folderOf(t, files))
	testkit.Must(t, err)
	array, err := in.Array(inputs.Selection{Legs: legs}, spac.DefaultSettings())
	testkit.Must(t, err)
	testkit.Finds(t, array.Findings, "vertical_assumed")
	testkit.Finds(t, array.Findings, "start_assumed")
}

func TestASelectionThatDoesNotFitIsRefusedWithItsCode(t *testing.T) {
	in := load(t, folderOf(t, map[string][]byte{"a.mseed": station(t, "A", 2), "b.mseed": station(t, "B", 2), "c.mseed": station(t, "C", 2)}))
	other := &results.Calibration{Calibration: huddle.Calibration{Channels: []huddle.Channel{{Station: "X", Component: "Z"}}}}
	for code, sel := range map[string]inputs.Selection{
		"places_unknown":     {},
		"not_in_layout":      {Layout: analysis.Layout{{Name: "A"}, {Name: "B", X: 10}, {Name: "D", Y: 10}}},
		"no_such_station":    {Legs: legs, Stations: []string{"A", "B", "D"}},
		"not_three_sensors":  {Legs: legs, Stations: []string{"A", "B"}},
		"no_such_setup":      {Legs: legs, Setup: 2},
		"no_triangle":        {Legs: &setups.Legs{A: 10, B: 10, Third: 21}},
		"angle_and_third":    {Legs: &setups.Legs{A: 10, B: 10, Angle: 90, Third: 14}},
		"not_in_calibration": {Legs: legs, Calibration: other},
	} {
		if _, err := in.Array(sel, spac.DefaultSettings()); err == nil || analysis.Explain(err).Code != code {
			t.Errorf("got %v, want %s", err, code)
		}
	}
}

func TestADeliveryNeverNamesItsScratchFolder(t *testing.T) {
	cut := station(t, "A", 30)
	scratch := folderOf(t, map[string][]byte{"a.mseed": cut[:len(cut)-100], "notes.bin": {0, 1, 2}})
	result, err := inputs.Delivery{Paths: []string{filepath.Join(scratch, "a.mseed")}}.Import(t.Context(), filepath.Join(t.TempDir(), "new"), scratch)
	testkit.Must(t, err)
	testkit.Finds(t, result.Array.Findings, "no_array")
	damage := testkit.Finds(t, result.Array.Findings, "damaged_file")
	_, err = inputs.Delivery{Paths: []string{filepath.Join(scratch, "notes.bin")}}.Import(t.Context(), filepath.Join(t.TempDir(), "new"), scratch)
	if !errors.Is(err, inputs.ErrBadFiles) || analysis.Explain(err).Code != "bad_files" {
		t.Fatalf("got %v", err)
	}
	for text, name := range map[string]string{damage.Message: "a.mseed", damage.In("ja"): "a.mseed", err.Error(): "notes.bin"} {
		if strings.Contains(text, scratch) || !strings.Contains(text, name) {
			t.Errorf("%q should name %s alone", text, name)
		}
	}
}
