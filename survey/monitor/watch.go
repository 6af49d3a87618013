package monitor

import (
	"context"
	"errors"
	"io"
	"math"
	"slices"

	"tsuji/daq"
	"tsuji/internal/catalogue"
)

// A watch is the trigger and the memory of one stream.
type watch struct {
	*Monitor
	description daq.Description
	stream      daq.Stream
	trigger     *trigger
	memory      []daq.Block
	silence     *silence
	current     *capture
	shaking     bool  // the trigger is on
	until       int64 // the index at which the current capture ends
}

func (w *watch) samples(seconds float64) int64 { return int64(seconds * w.description.Rate) }

func (w *watch) add(ctx context.Context, block daq.Block) {
	w.remember(block)
	w.listenForSilence(block)
	w.shaking = w.trigger.add(block)
	if w.shaking {
		w.until = block.End() + w.samples(w.config.PostEvent)
	}
	wanted := w.shaking || block.Index < w.until
	if w.current != nil && (!wanted || block.End()-w.current.first > w.samples(w.config.Longest)) {
		w.end(io.EOF)
	}
	state := Triggered
	switch {
	case !wanted:
		state = Listening
	case w.current == nil:
		w.current = newCapture(w.description, w.stream, w.memory)
		w.begin(ctx, w.current)
	default:
		w.current.add(block)
	}
	w.advance(func(s *Status) {
		s.State = state
		s.Ratios = w.trigger.appendRatios(s.Ratios[:0])
		s.setSourceError(nil)
	})
}

// listenForSilence marks the earthquake in hand as cut short where a sensor's signal ends.
func (w *watch) listenForSilence(block daq.Block) {
	from := int64(math.MaxInt64)
	if w.current != nil {
		from = w.current.first + w.samples(w.current.trigger)
	}
	if sensor, since, found := w.silence.add(block, from); found {
		seconds := float64(since-from) / w.description.Rate
		w.current.lose(catalogue.Error(catalogue.SignalLost{Station: w.config.Sensors[sensor].Name}), seconds)
	}
}

// remember copies a block into the memory of one that has grown too old.
func (w *watch) remember(block daq.Block) {
	var used daq.Block
	old := 0
	for ; old < len(w.memory) && w.memory[old].End() <= block.Index-w.samples(w.config.PreEvent); old++ {
		used = w.memory[old]
	}
	w.memory = append(slices.Delete(w.memory, 0, old), block.CopyTo(used))
}

// interrupt ends the watch when its stream does. An earthquake in hand is cut short,
// unless the stream has come to its own end after the shaking.
func (w *watch) interrupt(ctx context.Context, cause error) {
	switch {
	case ctx.Err() != nil:
		cause = catalogue.Error(catalogue.MonitorStopped{})
	case errors.Is(cause, io.EOF) && w.shaking:
		cause = catalogue.Error(catalogue.SourceEnded{})
	}
	w.end(cause)
}

func (w *watch) end(cause error) {
	if w.current != nil {
		w.current.end(cause)
		w.current = nil
	}
}
