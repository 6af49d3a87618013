package trial

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"

	"tsuji/internal/chipmodel"
	"tsuji/survey/setups"
	"tsuji/survey/storage"
	"tsuji/waveform"
	"tsuji/waveform/mseed"
)

// tolerance is the most by which a sample may differ from the ground at its time, in counts. The
// filters and the time stamps account for that much. A sample out of its place is off by far more.
const tolerance = 8

// A Comparison holds a recording against the ground.
type Comparison struct {
	// Samples counts those of all channels.
	Samples int64
	// Worst is the largest error, and RMS that of the ground, in counts.
	Worst, RMS float64
}

// Verify reads a survey of a Unit back from its folder. It is an error unless each of its nine channels
// has every sample of so many seconds, once and in order, and each is the ground's motion at its time.
func Verify(dir string, ground chipmodel.Signal, seconds float64) (Comparison, error) {
	s, err := storage.Open(dir)
	if err != nil {
		return Comparison{}, err
	}
	v := verifier{ground: ground, setup: s.Setups[0]}
	if s.State != storage.Complete || len(v.setup.Findings) > 0 {
		return v.Comparison, fmt.Errorf("the survey is %s, with the findings %v", s.State, v.setup.Findings)
	}
	if err := v.read(filepath.Join(dir, v.setup.File)); err != nil {
		return v.Comparison, err
	}
	for input, n := range v.counts {
		if want := int64(math.Round(seconds * v.setup.Rate)); n != want {
			return v.Comparison, fmt.Errorf("input %d has %d samples of %d", input, n, want)
		}
		v.Samples += n
	}
	v.RMS = math.Sqrt(v.power / float64(v.Samples))
	return v.Comparison, nil
}

type verifier struct {
	Comparison
	ground chipmodel.Signal
	setup  setups.Setup
	counts [9]int64 // by input
	power  float64
}

// read takes whole records at a time, since a day does not fit in memory.
func (v *verifier) read(path string) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = f.Close() }() // it was only read
	for buffer := make([]byte, 1<<20); ; {
		n, err := io.ReadFull(f, buffer)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil && !errors.Is(err, io.ErrUnexpectedEOF) {
			return err
		}
		traces, warnings, err := mseed.Decode(buffer[:n])
		if err != nil || len(warnings) > 0 {
			return errors.Join(fmt.Errorf("%s is damaged: %q", path, warnings), err)
		}
		for i := range traces {
			if err := v.compare(&traces[i]); err != nil {
				return err
			}
		}
	}
}

func (v *verifier) compare(trace *waveform.Trace) error {
	input := 3*strings.Index("ABC", trace.Station) + strings.Index("ZNE", trace.Channel[2:])
	first := v.counts[input]
	if at := trace.Start.Sub(v.setup.Start).Seconds() * v.setup.Rate; math.Abs(at-float64(first)) > 0.01 {
		return fmt.Errorf("%v goes on with sample %.2f in place of %d", trace.ID, at, first)
	}
	start := v.setup.Start.Sub(chipmodel.Epoch).Seconds()
	for i, got := range trace.Samples {
		want := v.ground(input, start+float64(first+int64(i))/v.setup.Rate) / voltsPerCount
		if !(math.Abs(got-want) <= tolerance) {
			return fmt.Errorf("sample %d of %v is %g, and the ground was at %.0f", first+int64(i), trace.ID, got, want)
		}
		v.Worst, v.power = max(v.Worst, math.Abs(got-want)), v.power+want*want
	}
	v.counts[input] += int64(len(trace.Samples))
	return nil
}
