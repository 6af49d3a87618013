package config

import (
	"errors"
	"fmt"
	"time"

	"tsuji/analysis"
	"tsuji/analysis/ground"
	"tsuji/daq"
	"tsuji/daq/sim"
	"tsuji/internal/fileio"
	"tsuji/survey/inputs"
	"tsuji/survey/setups"
	"tsuji/synth"
)

// Sim describes a simulated site.
type Sim struct {
	// Model is a model file. Without one, the seed makes a ground with the given Vs30.
	Model      string    `toml:"model"`
	Vs30       float64   `toml:"vs30"`
	Layout     string    `toml:"layout"`
	Seed       uint64    `toml:"seed"`
	Directions []float64 `toml:"directions"`
	Incoherent float64   `toml:"incoherent"`
	Traffic    float64   `toml:"traffic"`
	Footsteps  float64   `toml:"footsteps"`
	AllModes   bool      `toml:"all_modes"`
	HigherMode float64   `toml:"higher_mode"`
	Mismatch   float64   `toml:"mismatch"`
	Speed      float64   `toml:"speed"`
	Start      time.Time `toml:"-"`
}

// DefaultSim returns a quiet site with noise from all sides, in real time.
func DefaultSim() Sim { return Sim{Vs30: 220, Seed: 1, Incoherent: 0.005, Speed: 1} }

// Ground returns the simulated ground.
func (s Sim) Ground() (ground.Model, error) {
	if s.Model != "" {
		return fileio.Parse(s.Model, ground.Read)
	}
	if !(s.Vs30 >= 50 && s.Vs30 <= 3000) {
		return nil, fmt.Errorf("a Vs30 of %g m/s: it must be from 50 to 3000", s.Vs30)
	}
	return synth.Ground(s.Vs30, s.Seed), nil
}

// NewSource builds the simulation.
func (s Sim) NewSource() (daq.Source, error) {
	model, groundErr := s.Ground()
	layout, layoutErr := ReadLayout(s.Layout)
	if err := errors.Join(groundErr, layoutErr, checkSpeed(s.Speed)); err != nil {
		return nil, err
	}
	return sim.New(sim.Options{Mismatch: s.Mismatch, Speed: s.Speed, Start: s.Start, Site: synth.Config{
		Model: model, Layout: layout, Seed: s.Seed, AllModes: s.AllModes, HigherMode: s.HigherMode,
		Directions: s.Directions, Incoherent: s.Incoherent, Traffic: s.Traffic, Footsteps: s.Footsteps,
	}})
}

// Replay describes recordings to be played as if they were live.
type Replay struct {
	Files      []string     `toml:"files"`
	Layout     string       `toml:"layout"`
	Stations   []string     `toml:"stations"`
	Channel    string       `toml:"channel"`
	Speed      float64      `toml:"speed"`
	Rate       float64      `toml:"rate"`
	Components []string     `toml:"components"`
	Legs       *setups.Legs `toml:"-"`
}

// NewSource reads the files.
func (r Replay) NewSource() (daq.Source, error) {
	if len(r.Files) == 0 {
		return nil, errors.New("there are no files to replay")
	}
	layout, err := ReadLayout(r.Layout)
	if err = errors.Join(err, checkSpeed(r.Speed)); err != nil {
		return nil, err
	}
	in, err := inputs.Reading{Rate: r.Rate, Components: r.Components}.Load(r.Files...)
	if err != nil {
		return nil, err
	}
	return in.Replay(inputs.Selection{Stations: r.Stations, Channel: r.Channel, Layout: layout, Legs: r.Legs}, r.Speed)
}

// ReadLayout reads a layout file, or returns nil if the path is empty.
func ReadLayout(path string) (analysis.Layout, error) {
	if path == "" {
		return nil, nil
	}
	return fileio.Parse(path, analysis.ReadLayout)
}

func checkSpeed(speed float64) error {
	if speed != 0 && !(speed >= 0.01 && speed <= 1e6) {
		return fmt.Errorf("a speed of %g: it must be a multiple of real time from 0.01 up, or 0 for no limit", speed)
	}
	return nil
}
