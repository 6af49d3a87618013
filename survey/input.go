package survey

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	"tsuji/analysis"
	"tsuji/survey/internal/tape"
	"tsuji/waveform"
	"tsuji/waveform/files"
)

// An Input is recorded data, ready for analysis: some files, or survey folders.
type Input struct {
	traces []waveform.Trace
	origin origin
	byFile [][]waveform.Trace
	paths  []string // of the files that were read
	// An Input of surveys has a part for each set-up. Such a part has the rest.
	parts       []*Input
	setup       *Setup
	calibration *Calibration
	file        string
	tape        *tape.Tape // stands in for the traces, unless the file has been rearranged
}

// Load reads recording files and folders of them, or the set-ups of one or more survey folders.
func Load(paths ...string) (*Input, error) { return Reading{}.Load(paths...) }

// Load is like the function [Load], with what r supplies.
func (r Reading) Load(paths ...string) (*Input, error) {
	in := &Input{}
	var read []files.File
	for _, path := range paths {
		more, err := in.readPath(path, r.Rate)
		if err != nil {
			return nil, err
		}
		if read = append(read, more...); in.parts != nil && read != nil {
			return nil, fmt.Errorf("%s: give survey folders or files, not both", path)
		}
	}
	if in.parts != nil {
		if len(r.Components) > 0 {
			return nil, errors.New("a survey names its own components, and takes no others")
		}
		return in, nil
	}
	for _, f := range read {
		in.paths = append(in.paths, f.Path)
	}
	recordings, err := files.Name(read, r.Components)
	if err != nil {
		return nil, err
	}
	for _, f := range recordings {
		in.add(f.Traces, f.Warnings)
	}
	in.traces = waveform.Join(slices.Concat(in.byFile...))
	if len(recordings) > 1 && in.traces[0].Start.Equal(time.Unix(0, 0)) {
		in.origin.findings.Add("start_assumed", "The files give no start time, so they are taken to have started together.")
	}
	return in, nil
}

// readPath returns a file or those of a folder, or takes in a survey.
func (in *Input) readPath(path string, rate float64) ([]files.File, error) {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		f, err := files.Open(path, rate)
		return []files.File{f}, err
	}
	if isSurvey(path) {
		return nil, in.readSurvey(path)
	}
	return in.readFolder(path, rate)
}

func (in *Input) add(traces []waveform.Trace, warnings []string) {
	for _, w := range warnings {
		in.origin.findings.Add("damaged_file", "%s.", w)
	}
	for _, t := range traces {
		in.origin.simulated = in.origin.simulated || t.Network == waveform.SimulatedNetwork
	}
	in.byFile = append(in.byFile, traces)
}

// Traces returns one entry for each unbroken run of a channel. For surveys it
// loads the whole of every recording, which an analysis has no need to do.
func (in *Input) Traces() ([]waveform.Trace, error) {
	traces := in.traces
	for _, part := range in.parts {
		whole, err := part.loaded()
		if err != nil {
			return nil, err
		}
		traces = append(traces, whole.traces...)
	}
	return traces, nil
}

// Findings returns what is worth knowing about the data as they were read.
func (in *Input) Findings() analysis.Findings { return in.origin.before(nil) }

// chosenParts returns the selected set-ups. Files are one set-up.
func (in *Input) chosenParts(sel Selection) ([]*Input, error) {
	parts := in.parts
	if parts == nil {
		parts = []*Input{in}
	}
	if sel.Setup == 0 {
		return parts, nil
	}
	if sel.Setup < 0 || sel.Setup > len(parts) {
		return nil, fmt.Errorf("there is no set-up %d: they run from 1 to %d", sel.Setup, len(parts))
	}
	return parts[sel.Setup-1:][:1], nil
}

// lastPart returns the last of the selected set-ups, and its selected stations.
func (in *Input) lastPart(sel Selection) (*Input, []waveform.Station, error) {
	parts, err := in.chosenParts(sel)
	if err != nil {
		return nil, nil, err
	}
	last := parts[len(parts)-1]
	stations, err := last.stations(sel)
	return last, stations, err
}

func (in *Input) excluded() []analysis.Span {
	if in.setup == nil {
		return nil
	}
	return in.setup.Exclude
}

func (in *Input) calibrationFor(sel Selection) *Calibration {
	if sel.Calibration != nil {
		return sel.Calibration
	}
	return in.calibration
}
