// Package rigtest connects the real drivers of the SPI rigs to the chip models, for tests.
package rigtest

import (
	"time"

	"tsuji/daq"
	"tsuji/daq/cabled"
	"tsuji/daq/waveshare"
	"tsuji/internal/chipmodel"
)

// A Board is a modelled board that is also a rig's daq.Calendar.
type Board struct{ *chipmodel.Board }

// NewBoard returns one without chips.
func NewBoard() Board { return Board{chipmodel.NewBoard()} }

// Date implements daq.Calendar.
func (Board) Date(t time.Duration) (time.Time, daq.Clock) {
	return chipmodel.Epoch.Add(t), daq.Clock{Source: "sim", DateCertain: true}
}

// Location implements daq.Calendar.
func (Board) Location() *daq.Location { return nil }

// WireCabled adds the chips of a configuration, wired as it says, and points it at the board.
func (b Board) WireCabled(c *cabled.Config, signal chipmodel.Signal) []*chipmodel.ADS131 {
	c.Board = b
	bank := chipmodel.Bank{Clock: c.Clock, Sync: c.Sync, DRDY: c.DRDY}
	for _, chip := range c.Chips {
		bank.Places = append(bank.Places, chipmodel.Place(chip))
	}
	return b.AddBank(bank, signal)
}

// WireWaveshare adds the chip of a configuration, wired as it says, and points it at the board.
func (b Board) WireWaveshare(c *waveshare.Config, signal chipmodel.Signal) *chipmodel.ADS1256 {
	c.Board = b
	chip := b.AddADS1256()
	chip.Socket = chipmodel.Socket{Port: c.SPI, Select: c.Select}
	chip.ResetLine = c.Reset
	chip.DRDY = c.DRDY
	chip.Signal = signal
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
