package config

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/pelletier/go-toml/v2"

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
	Street     bool      `toml:"street"`
	Speed      float64   `toml:"speed"`
	Start      time.Time `toml:"-"`
}

// DefaultSim returns a quiet site with noise from all sides, in real time.
func DefaultSim() Sim { return Sim{Vs30: 220, Seed: 1, Incoherent: 0.005, Speed: 1} }

// What a street has unless it is told otherwise. Both are chosen.
const (
	StreetTraffic  = 4 // vehicles a minute
	StreetMismatch = 0.02
)

// WithStreet returns the site with a street's traffic, modes and geophones, if it is
// one. given reports whether the user has set a key, which then stays as it is.
func (s Sim) WithStreet(given func(key string) bool) Sim {
	if !s.Street {
		return s
	}
	if !given("traffic") {
		s.Traffic = StreetTraffic
	}
	if !given("all_modes") {
		s.AllModes = true
	}
	if !given("mismatch") {
		s.Mismatch = StreetMismatch
	}
	return s
}

// simKeys returns a test of whether a file, which has been decoded before, sets a key of [sim].
func simKeys(text string) func(key string) bool {
	var file struct{ Sim map[string]any }
	_ = toml.Unmarshal([]byte(text), &file) // it is known to be sound
	keys := slices.Collect(maps.Keys(file.Sim))
	return func(key string) bool {
		return slices.ContainsFunc(keys, func(set string) bool { return strings.EqualFold(set, key) })
	}
}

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
		Directions: s.Directions, Incoherent: s.Incoherent, Traffic: s.Traffic, Footsteps: s.Footsteps, Street: s.Street,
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
