// Package ads1256 drives an ADS1256 with a 7.68 MHz crystal, after TI's datasheet SBAS288K.
package ads1256

import (
	"errors"
	"fmt"
	"math/bits"
	"time"

	"periph.io/x/conn/v3/gpio"
	"periph.io/x/conn/v3/physic"
	"periph.io/x/conn/v3/spi"

	"tsuji/daq/internal/pi"
	"tsuji/internal/board"
	"tsuji/internal/catalogue"
)

// Speed is half the chip's limit. Half a clock period then covers the pause
// (t11) after a register write, so SYNC can follow in the same transfer, and
// no conversion of any length can mix two inputs.
const Speed = 960 * physic.KiloHertz

// Common is the number of the input AINCOM.
const Common = 8

const (
	commandWake      = 0x00
	commandReadData  = 0x01
	commandRead      = 0x10
	commandWrite     = 0x50
	commandCalibrate = 0xF0
	commandSync      = 0xFC

	registerMux = 1
	identity    = 3
	bufferOn    = 0x02
	statusReady = 0x01

	answerDelay   = 7 * time.Microsecond // t6
	syncDelay     = 4 * time.Microsecond // t11 after SYNC
	deselectDelay = 2 * time.Microsecond // t10
)

// A Rate is a setting of the chip's filter.
type Rate struct {
	PerSecond int
	code      byte
	// Settling is the time from WAKEUP to the first result.
	Settling time.Duration
}

// Rates lists, from the slowest, those that can give a channel 200 conversions a second.
var Rates = []Rate{
	{500, 0x92, 2180 * time.Microsecond}, {1000, 0xA1, 1180 * time.Microsecond}, {2000, 0xB0, 680 * time.Microsecond},
	{3750, 0xC0, 440 * time.Microsecond}, {7500, 0xD0, 310 * time.Microsecond}, {15000, 0xE0, 250 * time.Microsecond},
}

// Period returns the time between the results that follow the first.
func (r Rate) Period() time.Duration { return time.Second / time.Duration(r.PerSecond) }

// A Pair is a setting of the multiplexer.
type Pair byte

// Between returns the Pair that measures one input against another.
func Between(positive, negative int) Pair { return Pair(positive<<4 | negative) }

// Settings are what all inputs share.
type Settings struct {
	Rate   Rate
	Gain   int
	Buffer bool
}

// A Dev is one chip. Converting allocates nothing.
type Dev struct {
	name       string
	clock      board.Board
	conn       spi.Conn
	chipSelect board.Output
	want       [4]byte // STATUS, MUX, ADCON and DRATE
	out, in    [6]byte
	err        error // the first of the present exchange
}

// New returns a driver.
func New(name string, clock board.Board, conn spi.Conn, chipSelect board.Output) *Dev {
	return &Dev{name: name, clock: clock, conn: conn, chipSelect: chipSelect}
}

func (d *Dev) begin() { d.err = d.chipSelect.Out(gpio.Low) }

// send transfers bytes, and returns those that came back.
func (d *Dev) send(b ...byte) []byte {
	n := copy(d.out[:], b)
	if d.err == nil {
		d.err = d.conn.Tx(d.out[:n], d.in[:n])
	}
	return d.in[:n]
}

func (d *Dev) end() error {
	d.clock.Sleep(deselectDelay)
	if err := errors.Join(d.err, d.chipSelect.Out(gpio.High)); err != nil {
		return fmt.Errorf("%s: %w", d.name, err)
	}
	return nil
}

// registers reads the first four, and checks the identity in them.
func (d *Dev) registers() (got [4]byte, err error) {
	d.begin()
	d.send(commandRead, 3)
	d.clock.Sleep(answerDelay)
	copy(got[:], d.send(0, 0, 0, 0))
	switch err = d.end(); {
	case err != nil:
	case pi.Undriven(d.in[:4]):
		err = catalogue.Error(catalogue.BoardSilent{Chip: d.name})
	case got[0]>>4 != identity:
		err = catalogue.Error(catalogue.NoADS1256{Chip: d.name, Identity: int(got[0] >> 4), Expected: identity})
	}
	got[0] &^= statusReady
	return got, err
}

// Identify checks that an ADS1256 answers.
func (d *Dev) Identify() error {
	_, err := d.registers()
	return err
}

// Configure sets the registers, reads them back, and has the chip calibrate itself.
func (d *Dev) Configure(s Settings) error {
	// The clock output is left off, since it only adds noise.
	d.want = [4]byte{identity << 4, byte(Between(0, Common)), byte(bits.TrailingZeros(uint(s.Gain))), s.Rate.code}
	if s.Buffer {
		d.want[0] |= bufferOn
	}
	d.begin()
	d.send(commandWrite, 3, d.want[0]&bufferOn, d.want[1], d.want[2], d.want[3])
	if err := d.end(); err != nil {
		return err
	}
	if err := d.Verify(); err != nil {
		return err
	}
	d.begin()
	d.send(commandCalibrate)
	err := d.end()
	d.clock.Sleep(5*s.Rate.Period() + 5*time.Millisecond) // it takes about three periods
	return err
}

// Verify checks that the chip still holds its settings. Samples have no CRC,
// so this alone shows a reset or a dead bus.
func (d *Dev) Verify() error {
	got, err := d.registers()
	if err == nil && got != d.want {
		return catalogue.Error(catalogue.SettingsLost{Chip: d.name, Held: fmt.Sprintf("% X", got), Written: fmt.Sprintf("% X", d.want)})
	}
	return err
}

// A Switch is the outcome of changing inputs.
type Switch struct {
	// Counts is the last result of the pair that was converted before.
	Counts int32
	// Began is before that pair's conversions were stopped. The new pair's started
	// between Waking and Woken. By Ended, Counts had been read.
	Began, Waking, Woken, Ended time.Duration
}

// Switch starts converting a pair, and meanwhile reads the result of the one before.
func (d *Dev) Switch(next Pair) (s Switch, err error) {
	d.want[registerMux] = byte(next)
	d.begin()
	s.Began = d.clock.Now()
	d.send(commandWrite|registerMux, 0, byte(next), commandSync)
	d.clock.Sleep(syncDelay)
	s.Waking = d.clock.Now()
	d.send(commandWake, commandReadData)
	s.Woken = d.clock.Now()
	d.clock.Sleep(answerDelay)
	s.Counts = pi.Int24(d.send(0, 0, 0))
	s.Ended = d.clock.Now()
	return s, d.end()
}
