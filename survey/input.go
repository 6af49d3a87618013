package survey

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"tsuji/analysis"
	"tsuji/waveform"
	"tsuji/waveform/files"
)

// An Input is recorded data, ready for analysis: some files, or a survey folder.
type Input struct {
	// Traces has one entry for each unbroken run of a channel.
	Traces []waveform.Trace

	origin origin
	setup  *Setup             // if it is a survey
	byFile [][]waveform.Trace // if it is not
}

// Load reads recording files, or one survey folder.
func Load(paths ...string) (*Input, error) {
	in := &Input{}
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			if len(paths) > 1 {
				return nil, fmt.Errorf("%s is a folder: give one survey folder alone, or files", path)
			}
			s, err := Open(path)
			if err != nil {
				return nil, err
			}
			return s.load()
		}
		if err := in.read(path); err != nil {
			return nil, err
		}
	}
	in.Traces = waveform.Join(slices.Concat(in.byFile...))
	return in, nil
}

func (s *Survey) load() (*Input, error) {
	setup := s.Setups[0]
	in := &Input{origin: s.origin(setup), setup: &setup}
	if err := in.read(filepath.Join(s.Dir, setup.File)); err != nil && !errors.Is(err, files.ErrNoSamples) {
		return nil, err
	}
	in.Traces, in.byFile = slices.Concat(in.byFile...), nil
	return in, nil
}

func (in *Input) read(path string) error {
	traces, warnings, err := files.Read(path)
	if err != nil {
		return err
	}
	for _, w := range warnings {
		in.origin.findings.Add("damaged_file", "%s.", w)
	}
	for _, t := range traces {
		in.origin.simulated = in.origin.simulated || t.Network == waveform.SimulatedNetwork
	}
	in.byFile = append(in.byFile, traces)
	return nil
}

// Findings returns what is worth knowing about the data as they were read.
func (in *Input) Findings() analysis.Findings { return in.origin.before(nil) }
