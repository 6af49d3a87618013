//go:build acceptance

package acceptance

import (
	"errors"
	"math"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"tsuji/internal/testkit"
	"tsuji/survey/inputs"
	"tsuji/survey/results"
	"tsuji/waveform"
	"tsuji/waveform/files"
)

var decoded = regexp.MustCompile(`start=(\S+?)Z? .*\bn=(\d+) first=([^, ]+)\S* last=(\S+) sum=(\S+)`)

var sampleFilesClaim = newClaim("The sample miniSEED 2, miniSEED 3 and binary SAC files of ObsPy and libmseed decode to their listed values, legacy encodings aside. " +
	"That is # traces.")

// TestSampleFiles compares each sample file with what other decoders made of it.
func TestSampleFiles(t *testing.T) {
	refused := map[string]string{"CDSN": "CDSN", "DWWSSN": "DWWSSN", "GEOSCOPE": "GEOSCOPE", "SRO": "SRO"}
	checked := 0
	for _, format := range []string{"miniseed2", "miniseed3", "sac"} {
		list := reference(t, "formats/"+format+"/SOURCE.txt")[0]
		var name string
		var traces []waveform.Trace
		var err error
		for _, line := range readLines(t, list) {
			if file, _, ok := strings.Cut(line, "  <- "); ok {
				var warnings []string
				if name = file; strings.HasSuffix(name, ".json") {
					continue
				}
				if traces, warnings, err = files.Read(filepath.Join(filepath.Dir(list), name)); len(warnings) > 0 {
					t.Errorf("%q", warnings)
				}
				for part, reason := range refused {
					if strings.Contains(name, part) {
						testkit.Fails(t, err, reason)
						name = ""
					}
				}
				if name != "" && err != nil && !errors.Is(err, files.ErrNoSamples) {
					t.Error(err)
				}
			} else if want := decoded.FindStringSubmatch(line); want != nil && name != "" {
				if checked++; !slices.ContainsFunc(traces, func(trace waveform.Trace) bool { return matches(t, trace, want) }) {
					t.Errorf("%s has no trace with %s", name, want[0])
				}
			}
		}
	}
	sampleFilesClaim.check(t, checked)
	if checked < 108 {
		t.Errorf("only %d traces were checked", checked)
	}
}

func matches(t *testing.T, trace waveform.Trace, want []string) bool {
	start, err := time.Parse("2006-01-02T15:04:05", strings.Replace(want[1], "undefined", "1970-01-01T00:00:10", 1))
	testkit.Must(t, err)
	near := func(got float64, text string) bool {
		return math.Abs(got-number(t, text)) <= 1e-8*math.Abs(got)+1e-12
	}
	x := trace.Samples
	return trace.Start.Sub(start).Abs() <= time.Microsecond && near(float64(len(x)), want[2]) &&
		near(x[0], want[3]) && near(x[len(x)-1], want[4]) && near(floats.Sum(x), want[5])
}

type recorded struct {
	Folder string
	Result results.Result
}

func readWithObsPy(t *testing.T, path string) []waveform.Trace {
	return runJSON[[]waveform.Trace](t, "python3", "obspy_traces.py", path)
}

func TestObsPyReadsASurveyToTheSample(t *testing.T) {
	for _, args := range [][]string{
		{"--sim", "--footsteps", "3"},
		slices.Concat([]string{"--replay"}, reference(t, "formats/miniseed2/obspy/gaps.mseed")),
		slices.Concat([]string{"--replay"}, reference(t, "formats/sac/obspy/LMOW.BHE.SAC")),
	} {
		folder := tsuji[recorded](t, "record --speed 0 --data "+t.TempDir(), args...).Folder
		in, err := inputs.Load(folder)
		testkit.Must(t, err)
		ours := testkit.Got(t, in.Traces)
		if theirs := readWithObsPy(t, filepath.Join(folder, "setup-1.mseed")); !reflect.DeepEqual(theirs, ours) {
			t.Errorf("%v: ObsPy reads %d traces that differ from these %d", args, len(theirs), len(ours))
		}
	}
}

func TestAReplayOfFieldDataIsKeptWholeAndAnalysedAlike(t *testing.T) {
	args := wghs(t)
	live := tsuji[recorded](t, "record --speed 0 --stations STN20,STN17,STN18 --data "+t.TempDir(), slices.Concat(args[:2], []string{"--replay"}, args[2:])...)
	checkC40(t, "live", live.Result.Array)
	if again := tsuji[results.ArrayResult](t, "array", live.Folder); !reflect.DeepEqual(again, live.Result.Array) {
		t.Errorf("the folder gives %v, and the live survey gave %v", again.C40, live.Result.Array.C40)
	}
	stored := readWithObsPy(t, filepath.Join(live.Folder, "setup-1.mseed"))
	for _, original := range readWithObsPy(t, reference(t, "wghs/*STN17*")[0]) {
		if !slices.ContainsFunc(stored, func(s waveform.Trace) bool { return s.Station == "STN17" && slices.Equal(s.Samples, original.Samples) }) {
			t.Errorf("%v was changed", original.ID)
		}
	}
}
