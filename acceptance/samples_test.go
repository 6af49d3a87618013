//go:build acceptance

package acceptance

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"tsuji/analysis"
	"tsuji/internal/fileio"
	"tsuji/internal/testkit"
	"tsuji/survey/inputs"
	"tsuji/survey/results"
	"tsuji/waveform"
	"tsuji/waveform/files"
)

func readWhole(t *testing.T, path string) []waveform.Trace {
	traces, warnings, err := files.Read(path)
	if err != nil || warnings != nil {
		t.Fatal(err, warnings)
	}
	return traces
}

// TestSampleFilesInOrder covers the formats whose lists give each file's leading traces.
func TestSampleFilesInOrder(t *testing.T) {
	values, checked := regexp.MustCompile(`\bn=(\d+) first=([^, ]+)\S* last=(\S+) sum=(\S+)`), 0
	for _, format := range []string{"saf", "seg2", "win"} {
		list := reference(t, "formats/"+format+"/SOURCE.txt")[0]
		var traces []waveform.Trace
		for _, line := range readLines(t, list) {
			if name, _, ok := strings.Cut(line, "  <- "); ok && !strings.HasSuffix(name, ".DAT") {
				traces = readWhole(t, filepath.Join(filepath.Dir(list), name))
			} else if want := values.FindStringSubmatch(line); want != nil {
				x := traces[0].Samples
				for i, got := range []float64{float64(len(x)), x[0], x[len(x)-1], floats.Sum(x)} {
					testkit.Near(t, line, got, number(t, want[i+1]), 1e-8)
				}
				if _, stamp, ok := strings.Cut(line, "BCD start="); ok && traces[0].Start.Format("060102150405") != stamp[:12] {
					t.Errorf("%s starts at %v", line, traces[0].Start)
				}
				traces, checked = traces[1:], checked+1
			}
		}
	}
	if checked != 27 {
		t.Errorf("%d traces were checked", checked)
	}
}

func TestSEG2ScaleMatchesTheMakersExports(t *testing.T) {
	for name, factor := range map[string]float64{"20130107_103041000.CET.3c.cont.0": 1000, "20180307_031245000.0": 1} {
		traces := readWhole(t, reference(t, "formats/seg2/"+name+".seg2")[0])
		for c, want := range readColumns(t, reference(t, "formats/seg2/"+name+".DAT")[0]) {
			got := traces[c].Scaled().Samples
			if floats.Scale(factor, got); !floats.EqualApprox(got, want, 1e-5) {
				t.Errorf("%s: trace %d differs", name, c+1)
			}
		}
	}
}

func TestMiniSEED3MatchesTheFDSNSampleBySample(t *testing.T) {
	for _, path := range reference(t, "formats/miniseed3/fdsn/*sinusoid*.json") {
		var want []struct {
			StartTime  time.Time
			SampleRate float64
			Data       []float64
		}
		data, err := os.ReadFile(path)
		testkit.Must(t, err)
		testkit.Must(t, json.Unmarshal(data, &want))
		got := readWhole(t, strings.TrimSuffix(path, "json")+"mseed3")[0]
		if !got.Start.Equal(want[0].StartTime) || got.Rate != want[0].SampleRate || !floats.EqualApprox(got.Samples, want[0].Data, 1e-15) {
			t.Errorf("%s differs", path)
		}
	}
}

func TestGeopsyCurves(t *testing.T) {
	read := func(path string) []analysis.Curve {
		curves, err := fileio.Parse(path, analysis.ReadCurves)
		testkit.Must(t, err)
		return curves
	}
	want := read(reference(t, "formats/geopsy/dispersion/swinvert_tar1.csv")[0])[0].Points
	for _, path := range reference(t, "formats/geopsy/dispersion/*.target") {
		got, err := read(path)[0].Velocities()
		testkit.Must(t, err)
		for i, p := range want {
			testkit.Near(t, path, got[i].Value, p.Value, 1e-9)
			testkit.Near(t, path, got[i].Deviation, p.Deviation, 0.003) // Dinver's own conversion to slowness
		}
	}
	for _, path := range reference(t, "formats/geopsy/hv/*.hv") {
		c, columns := read(path)[0], readColumns(t, path)
		if last := len(c.Points) - 1; c.Kind != analysis.HVCurve || c.Horizontal != "" || last+1 != len(columns[0]) || c.Points[last].Value != columns[1][last] {
			t.Errorf("%s: %d points of kind %q", path, last+1, c.Kind)
		}
	}
	for name, count := range map[string]int{"tar1_ln3_v342_m100_dc.txt": 200, "tar12_ln7_v342_m100_dc.txt": 600, "test_dc_mod2_ray2_lov2_shrt.txt": 8} {
		if got := len(read(reference(t, "formats/geopsy/dispersion/"+name)[0])); got != count {
			t.Errorf("%s: %d curves, want %d", name, got, count)
		}
	}
}

func TestObsPyReadsConversionsToTheSample(t *testing.T) {
	for _, pattern := range []string{"win/10030302.0[01]", "saf/*.saf", "miniseed2/obspy/gaps.mseed", "miniseed3/fdsn/*float32.mseed3"} {
		paths := reference(t, "formats/"+pattern)
		if strings.HasPrefix(pattern, "win") { // one channel is scaled, and one stays in counts
			paths = append(paths, testkit.File(t, "table", []byte("a100 1 0 N.TSTH U 6 27 170.5 m/s 1 0.7 0 1e-7\n")))
		}
		in, err := inputs.Load(paths...)
		testkit.Must(t, err)
		for _, format := range []string{"mseed", "sac"} {
			dir := t.TempDir()
			tsuji[any](t, "convert --format "+format+" --out "+dir, paths...)
			theirs := readWithObsPy(t, filepath.Join(dir, "*"))
			for _, ours := range testkit.Got(t, in.Traces) {
				if !slices.ContainsFunc(theirs, func(got waveform.Trace) bool {
					return got.Start.Sub(ours.Start).Abs() <= time.Microsecond && math.Abs(got.Rate/ours.Rate-1) < 1e-7 &&
						slices.EqualFunc(got.Samples, ours.Scaled().Samples, func(a, b float64) bool { return a == b || format == "sac" && a == float64(float32(b)) })
				}) {
					t.Errorf("%s as %s: ObsPy does not find %v", pattern, format, ours.ID)
				}
			}
		}
	}
}

func TestFieldDataGiveTheSameHVInEveryWrittenFormat(t *testing.T) {
	want := tsuji[results.HVResult](t, "hv", reference(t, "stn11-hv/*.mseed")...)
	folders := reference(t, "formats/sac/field-be")
	for _, format := range []string{"mseed", "sac", "saf", "csv"} {
		folders = append(folders, t.TempDir())
		tsuji[any](t, "convert --format "+format+" --out "+folders[len(folders)-1], folders[0])
	}
	for _, folder := range folders {
		if got := tsuji[results.HVResult](t, "hv", folder); !slices.Equal(got.Curve, want.Curve) {
			t.Errorf("%s: a peak of %v, want %v", folder, got.Peak, want.Peak)
		}
	}
}
