// Package trial puts the daemon to work for tests and benchmarks: nine channels through
// the cabled rig's chip models, clients that ask for what the page asks for, clients that
// stall, and a comparison of what was stored with what the chips were given.
package trial

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"tsuji/analysis"
	"tsuji/cmd/internal/config"
	"tsuji/cmd/internal/daemon"
	"tsuji/daq"
	"tsuji/internal/board"
	"tsuji/internal/chipmodel"
	"tsuji/synth"
	"tsuji/webui"
)

const (
	gain          = 32
	voltsPerCount = 1.2 / gain / (1 << 23)
	// loopSeconds outlasts a survey, and is a prime so that no grid of windows or blocks divides it.
	loopSeconds = 331
)

// Ground returns the simulated motion at the inputs, of an L with legs of 10 m.
func Ground() (chipmodel.Signal, error) {
	generator, err := synth.New(synth.Config{
		Model: synth.Ground(200, 1), Seed: 1, Incoherent: 0.005, AllModes: true,
		Layout: analysis.Layout{{Name: "A"}, {Name: "B", X: 10}, {Name: "C", Y: 10}},
	})
	if err != nil {
		return nil, err
	}
	return chipmodel.Loop(generator.Read, synth.Rate, loopSeconds, voltsPerCount), nil
}

// modelCalendar dates recordings by the chip models' virtual time.
type modelCalendar struct{}

func (modelCalendar) Date(t time.Duration) (time.Time, daq.Clock) {
	return chipmodel.Epoch.Add(t), daq.Clock{Source: "sim", DateCertain: true}
}

func (modelCalendar) Location() *daq.Location { return nil }

// Options describe a Unit.
type Options struct {
	// Dir gets the configuration file, and the folder "surveys".
	Dir string
	// ChipRate is in conversions a second.
	ChipRate int
	// Board has no chips yet. Wrapped, if set, stands between it and the driver.
	Board   *chipmodel.Board
	Wrapped board.Board
}

// A Unit is the daemon as serve assembles it from a configuration file, but for the board.
type Unit struct {
	*daemon.Daemon
	// Address is its host and port, on loopback.
	Address string
	Ground  chipmodel.Signal
	// Stop closes any running survey, and ends the daemon.
	Stop func() error
}

// Start runs a Unit.
func Start(o Options) (u *Unit, err error) {
	u = &Unit{}
	c, err := configure(o)
	if err == nil {
		u.Ground, err = Ground()
	}
	if err != nil {
		return nil, err
	}
	bank := chipmodel.Bank{Clock: c.Cabled.Clock, Sync: c.Cabled.Sync, DRDY: c.Cabled.DRDY}
	for _, chip := range c.Cabled.Chips {
		bank.Places = append(bank.Places, chipmodel.Place(chip))
	}
	o.Board.AddBank(bank, u.Ground)
	c.Cabled.Board = o.Board
	if o.Wrapped != nil {
		c.Cabled.Board = o.Wrapped
	}
	c.Calendar = modelCalendar{}
	source, err := c.NewSource()
	if err == nil {
		u.Daemon, err = daemon.Configured(c, source, c.Data)
	}
	if err != nil {
		return nil, err
	}
	listener, err := webui.Options{}.Listen(c.Listen)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancel(context.Background())
	ended := make(chan error, 1)
	go func() { ended <- u.Serve(ctx, listener, webui.Options{}, io.Discard) }()
	u.Address, u.Stop = listener.Addr().String(), func() error {
		cancel()
		return <-ended
	}
	return u, nil
}

func configure(o Options) (*config.Config, error) {
	text := fmt.Appendf(nil, "listen = '127.0.0.1:0'\nsource = 'cabled'\n[cabled]\nchip_rate = %d\n", o.ChipRate)
	for i, name := range "ABC" {
		text = fmt.Appendf(text, "[[sensor]]\nname = '%c'\ninputs = [%d, %d, %d]\ngain = %d\n", name, 3*i, 3*i+1, 3*i+2, gain)
	}
	path := filepath.Join(o.Dir, "unit.toml")
	writeErr := os.WriteFile(path, text, 0o600)
	c, err := config.Load(path)
	return c, errors.Join(writeErr, err)
}
