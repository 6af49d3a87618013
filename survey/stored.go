package survey

import (
	"errors"
	"os"
	"path/filepath"
	"slices"

	"tsuji/survey/internal/tape"
	"tsuji/waveform"
	"tsuji/waveform/files"
)

// recordLength is that of the miniSEED records of a survey.
const recordLength = 512

func (in *Input) readSurvey(dir string) error {
	s, err := Open(dir)
	if err != nil {
		return err
	}
	for _, setup := range s.Setups {
		part, err := s.input(setup)
		if err != nil {
			return err
		}
		in.parts = append(in.parts, part)
		in.origin.simulated = in.origin.simulated || part.origin.simulated
		in.origin.findings = append(in.origin.findings, part.origin.findings...)
	}
	return nil
}

// input returns a set-up's recording. As a rule its samples stay on the disk.
func (s *Survey) input(setup Setup) (in *Input, err error) {
	in = &Input{origin: s.origin(setup), setup: &setup, file: filepath.Join(s.Dir, setup.File)}
	if setup.Calibration != "" {
		if in.calibration, err = ReadCalibration(filepath.Join(s.Dir, setup.Calibration)); err != nil {
			in.calibration = nil
			in.origin.findings.Add("calibration_ignored", "The survey's calibration is not used: %v.", err)
		}
	}
	if in.tape = tape.Open(in.file, tape.Grid{Channels: setup.ids(), Start: setup.Start, Rate: setup.Rate}); in.tape != nil {
		in.add(nil, in.tape.Warnings)
		in.origin.simulated = in.origin.simulated ||
			slices.ContainsFunc(setup.Sensors, func(s Sensor) bool { return s.Network == waveform.SimulatedNetwork })
		return in, nil
	}
	traces, warnings, err := files.Read(in.file)
	if err != nil && (errors.Is(err, os.ErrNotExist) || s.fileSize(setup.File) >= recordLength) {
		return nil, err
	}
	in.add(traces, warnings)
	in.traces, in.byFile = traces, nil
	return in, nil
}

// loaded returns a set-up, or files, with the samples in memory.
func (in *Input) loaded() (*Input, error) {
	if in.tape == nil {
		return in, nil
	}
	traces, err := in.tape.Load()
	whole := *in
	whole.traces, whole.tape = traces, nil
	return &whole, err
}
