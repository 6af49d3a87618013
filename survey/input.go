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

// An Input is recorded data, ready for analysis: some files, or survey folders.
type Input struct {
	// Traces has one entry for each unbroken run of a channel.
	Traces []waveform.Trace

	origin origin
	byFile [][]waveform.Trace
	// An Input of surveys has a part for each set-up. Such a part has the rest.
	parts       []*Input
	setup       *Setup
	calibration *Calibration
}

// Load reads recording files, or the set-ups of one or more survey folders.
func Load(paths ...string) (*Input, error) {
	in := &Input{}
	for _, path := range paths {
		read := in.readFile
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			read = in.readSurvey
		}
		if err := read(path); err != nil {
			return nil, err
		}
		if in.parts != nil && in.byFile != nil {
			return nil, fmt.Errorf("%s: give survey folders or files, not both", path)
		}
	}
	if in.parts == nil {
		in.Traces = waveform.Join(slices.Concat(in.byFile...))
	}
	return in, nil
}

func (in *Input) readSurvey(dir string) error {
	s, err := Open(dir)
	if err != nil {
		return err
	}
	for _, setup := range s.Setups {
		part, err := s.load(setup)
		if err != nil {
			return err
		}
		in.parts, in.Traces = append(in.parts, part), append(in.Traces, part.Traces...)
		in.origin.simulated = in.origin.simulated || part.origin.simulated
		in.origin.findings = append(in.origin.findings, part.origin.findings...)
	}
	return nil
}

// recordLength is that of the miniSEED records of a survey.
const recordLength = 512

func (s *Survey) load(setup Setup) (in *Input, err error) {
	in = &Input{origin: s.origin(setup), setup: &setup}
	if setup.Calibration != "" {
		if in.calibration, err = ReadCalibration(filepath.Join(s.Dir, setup.Calibration)); err != nil {
			in.calibration = nil
			in.origin.findings.Add("calibration_ignored", "The survey's calibration is not used: %v.", err)
		}
	}
	err = in.readFile(filepath.Join(s.Dir, setup.File))
	if err != nil && (errors.Is(err, os.ErrNotExist) || s.fileSize(setup.File) >= recordLength) {
		return nil, err
	}
	in.Traces, in.byFile = slices.Concat(in.byFile...), nil
	return in, nil
}

func (in *Input) readFile(path string) error {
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
