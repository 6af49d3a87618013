package recording

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"

	"tsuji/daq"
	"tsuji/internal/catalogue"
	"tsuji/survey/setups"
	"tsuji/waveform"
	"tsuji/waveform/mseed"
)

var stationCode = regexp.MustCompile(`^[A-Za-z0-9]{1,5}$`)

// newSensors gives a source's sensors their miniSEED codes. Names serve as
// station codes if all of them can.
func newSensors(d daq.Description) []setups.Sensor {
	network := waveform.LocalNetwork
	if d.Simulated {
		network = waveform.SimulatedNetwork
	}
	band := "EH" // short period, 80 Hz or more
	if d.Rate < 80 {
		band = "SH"
	}
	numbered := slices.ContainsFunc(d.Sensors, func(s daq.Sensor) bool { return !stationCode.MatchString(s.Name) })
	sensors := make([]setups.Sensor, len(d.Sensors))
	for i, s := range d.Sensors {
		sensors[i] = setups.Sensor{Sensor: s, Network: network, Station: s.Name}
		if numbered {
			sensors[i].Station = fmt.Sprintf("T%d", i)
		}
		for _, component := range s.Components {
			sensors[i].Channels = append(sensors[i].Channels, band+string(component))
		}
	}
	return sensors
}

// A disk is the file that a recording goes to.
type disk interface {
	io.WriteCloser
	Sync() error
	// Full reports whether only the reserve is left.
	Full() bool
}

// An archive appends blocks to a miniSEED file, a second at a time.
type archive struct {
	setup   setups.Setup
	ids     []waveform.ID
	file    disk
	buffer  *bufio.Writer
	records *mseed.Writer
	pending daq.Block
}

func newArchive(file disk, setup setups.Setup, fractional bool) *archive {
	a := &archive{setup: setup, ids: setup.IDs(), file: file, buffer: bufio.NewWriterSize(file, 32<<10)}
	a.pending.Samples = make([][]float64, len(a.ids))
	kind := mseed.Counts
	if fractional {
		kind = mseed.Floats
	}
	a.records = mseed.NewWriter(a.buffer, kind)
	return a
}

func (a *archive) add(block daq.Block) error {
	if block.Index != a.pending.End() {
		if err := a.flush(); err != nil {
			return err
		}
		a.pending.Index = block.Index
	}
	for c, samples := range block.Samples {
		a.pending.Samples[c] = append(a.pending.Samples[c], samples...)
	}
	if float64(len(a.pending.Samples[0])) >= a.setup.Rate {
		return a.flush()
	}
	return nil
}

// sync makes what has been written durable, and fails once the disk is full. If the
// source has stalled, it first writes the part of a second that is in hand.
func (a *archive) sync(stalled bool) error {
	if stalled {
		if err := a.flush(); err != nil {
			return err
		}
	}
	if err := a.file.Sync(); err != nil {
		return err
	}
	if a.file.Full() {
		return errors.Join(catalogue.Error(catalogue.DiskFull{}), a.flush())
	}
	return nil
}

// flush hands all samples to the operating system.
func (a *archive) flush() error {
	start := a.setup.Start.Add(waveform.Seconds(float64(a.pending.Index) / a.setup.Rate))
	a.pending.Index = a.pending.End()
	for c, samples := range a.pending.Samples {
		a.pending.Samples[c] = samples[:0]
		trace := waveform.Trace{ID: a.ids[c], Start: start, Rate: a.setup.Rate, Samples: samples}
		for _, run := range trace.Finite() {
			if err := a.records.Write(&run); err != nil {
				return err
			}
		}
	}
	return a.buffer.Flush()
}
