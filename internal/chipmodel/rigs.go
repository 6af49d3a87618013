package chipmodel

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"tsuji/analysis"
	"tsuji/analysis/modes"
	"tsuji/daq"
	"tsuji/daq/cabled"
	"tsuji/daq/waveshare"
	"tsuji/synth"
)

// WireCabled adds the chips of a configuration, wired as it says, and points it at the board.
func (b *Board) WireCabled(c *cabled.Config, signal Signal) (chips []*ADS131) {
	c.Board = b
	first := 0
	for i, place := range c.Chips {
		channels := 4
		if strings.EqualFold(place.Model, "ADS131M08") {
			channels = 8
		}
		chip := b.AddADS131(channels, float64(c.Clock))
		chip.Socket = Socket{Port: cmp.Or(place.SPI, "/dev/spidev0.0"), Select: place.Select}
		chip.Sync, chip.Signal, chip.FirstInput = c.Sync, signal, first
		if i == 0 {
			chip.DRDY = c.DRDY
		}
		chips, first = append(chips, chip), first+channels
	}
	return chips
}

// WireWaveshare adds the chip of a configuration, wired as it says, and points it at the board.
func (b *Board) WireWaveshare(c *waveshare.Config, signal Signal) *ADS1256 {
	c.Board = b
	chip := b.AddADS1256()
	chip.Socket = Socket{Port: c.SPI, Select: c.Select}
	chip.ResetLine, chip.DRDY, chip.Signal = c.Reset, c.DRDY, signal
	return chip
}

// Wiring returns 4.5 Hz sensors with the given names, on successive inputs from 0.
func Wiring(components string, gain float64, names ...string) (wiring []daq.Wiring) {
	for i, name := range names {
		w := daq.Wiring{Sensor: daq.Sensor{Name: name, Components: components}}
		for k := range len(components) {
			w.Inputs = append(w.Inputs, i*len(components)+k)
			w.Responses = append(w.Responses, daq.Response{NaturalFrequency: 4.5, Damping: 0.6, Sensitivity: 28.8, Gain: gain})
		}
		wiring = append(wiring, w)
	}
	return wiring
}

// A Rig is a real driver on chip models that stand on simulated ground, with
// ideal sensors. It records as fast as it is read, and each recording takes the next seed.
type Rig struct {
	daq.Rig
	Board *Board
	// Chips are those of a cabled rig, and Multiplexer that of a Waveshare board.
	Chips       []*ADS131
	Multiplexer *ADS1256

	site   synth.Config
	opened uint64
	ground *ground
}

// Cabled returns the default cabled rig, with a three-component sensor at each of up to four places of the site.
func Cabled(site synth.Config) (*Rig, error) {
	r, config := &Rig{Board: NewBoard(), site: site}, cabled.DefaultConfig()
	r.Chips = r.Board.WireCabled(&config, func(input int, t float64) float64 { return r.ground.at(input, t) * 1.2 / 32 / (1 << 23) })
	var err error
	r.Rig, err = cabled.New(config, Wiring(synth.Components, 32, r.names()...), r.Board)
	return r, errors.Join(err, r.shake(site))
}

// Waveshare returns the default Waveshare rig, with a vertical sensor at each of up to eight places of the site.
func Waveshare(site synth.Config) (*Rig, error) {
	r, config := &Rig{Board: NewBoard(), site: site}, waveshare.DefaultConfig()
	r.Multiplexer = r.Board.WireWaveshare(&config, func(input int, t float64) float64 {
		return r.ground.at(input*len(synth.Components), t) * 5 / 64 / (1 << 23)
	})
	var err error
	r.Rig, err = waveshare.New(config, Wiring("Z", 64, r.names()...), r.Board)
	return r, errors.Join(err, r.shake(site))
}

func (r *Rig) names() (names []string) {
	for _, place := range r.site.Layout {
		names = append(names, place.Name)
	}
	return names
}

func (r *Rig) shake(site synth.Config) error {
	generator, err := synth.New(site)
	if err == nil {
		r.ground = &ground{generator: generator, start: r.Board.Now().Seconds()}
	}
	return err
}

// Describe implements daq.Source.
func (r *Rig) Describe() daq.Description {
	d := r.Rig.Describe()
	d.Layout = r.site.Layout
	d.TrueC40, _ = modes.C40(r.site.Model)
	return d
}

// Open implements daq.Source.
func (r *Rig) Open(ctx context.Context, layout analysis.Layout) (daq.Stream, error) {
	if len(r.Board.Held()) > 0 {
		return nil, errors.New("the simulated rig is in use")
	}
	site := r.site
	site.Seed += r.opened
	r.opened++
	if len(layout) > 0 {
		site.Layout = layout
	}
	if err := r.shake(site); err != nil {
		return nil, err
	}
	return r.Rig.Open(ctx, layout)
}
