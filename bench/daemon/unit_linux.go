package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"periph.io/x/conn/v3/gpio"
	"periph.io/x/conn/v3/physic"
	"periph.io/x/conn/v3/spi"

	"tsuji/daq/cabled"
	"tsuji/internal/board"
	"tsuji/internal/chipmodel"
	"tsuji/internal/daemon/trial"
)

// edgesDescriptor is the pipe through which the daemon's process is sent its edges.
const edgesDescriptor = 3

var chipRate = cabled.DefaultConfig().ChipRate

// serve is the daemon's process. It prints its address, and runs until its input ends.
func serve(dir string) error {
	ticks, err := board.NewQueue(edgesDescriptor)
	if err != nil {
		return err
	}
	model := chipmodel.NewBoard()
	model.Impatient = true
	unit, err := trial.Start(trial.Options{Dir: dir, ChipRate: chipRate, Board: model, Wrapped: pacedBoard{model, ticks}})
	if err != nil {
		return err
	}
	fmt.Println(unit.Address)
	_, err = io.Copy(io.Discard, os.Stdin)
	return errors.Join(err, unit.Stop())
}

// A pacedBoard holds the model to real time. Before each conversion the driver sleeps and is woken
// as on a Raspberry Pi, by the same code, with a pipe from another process in place of the GPIO line.
type pacedBoard struct {
	*chipmodel.Board
	ticks board.Edges
}

func (b pacedBoard) Falling(name string) (board.Edges, error) {
	for stale := true; stale; {
		_, stale = b.ticks.Next(0)
	}
	edges, err := b.Board.Falling(name)
	return &pacedEdges{Edges: edges, ticks: b.ticks}, err
}

type pacedEdges struct {
	board.Edges
	ticks board.Edges
	// owed counts the conversions that a busy machine has made late. The model catches up with them.
	owed int
}

func (e *pacedEdges) Next(timeout time.Duration) (time.Duration, bool) {
	if timeout == 0 || e.owed == 0 {
		if _, ok := e.ticks.Next(timeout); ok {
			e.owed++
		}
	}
	if timeout > 0 {
		e.owed = max(0, e.owed-1)
	}
	return e.Edges.Next(timeout)
}

// modelShare returns the share of a core that the chip models take by themselves. They are read as
// the driver reads them, but flat out. Their caches are then warm, so this errs on the low side.
func modelShare(seconds int) (float64, error) {
	const resetRate = 4000 // conversions a second of a chip that no driver has set
	ground, err := trial.Ground()
	if err != nil {
		return 0, err
	}
	model, c := chipmodel.NewBoard(), cabled.DefaultConfig()
	for _, chip := range model.WireCabled(&c, ground) {
		chip.Clock *= float64(chipRate) / resetRate
	}
	port, _ := model.SPI("/dev/spidev0.0") // a new board refuses nothing
	conn, _ := port.Connect(physic.Frequency(c.SPISpeed)*physic.Hertz, spi.Mode1, 8)
	drdy, _ := model.Falling(c.DRDY)
	var selects []board.Output
	for _, chip := range c.Chips {
		line, _ := model.Output(chip.Select)
		selects = append(selects, line)
	}
	out, in, before := make([]byte, 18), make([]byte, 18), processorTime(os.Getpid())
	for range seconds * chipRate {
		if _, ok := drdy.Next(time.Second); !ok {
			return 0, errors.New("the model has stopped")
		}
		for _, line := range selects {
			err = errors.Join(err, line.Out(gpio.Low), conn.Tx(out, in), line.Out(gpio.High))
		}
	}
	return (processorTime(os.Getpid()) - before).Seconds() / float64(seconds), err
}
