package monitor

import (
	"context"
	"slices"

	"tsuji/daq"
)

// A watch is the trigger and the memory of one stream.
type watch struct {
	*Monitor
	description daq.Description
	stream      daq.Stream
	trigger     *trigger
	memory      []daq.Block
	current     *capture
	until       int64 // the index at which the current capture ends
}

func (w *watch) samples(seconds float64) int64 { return int64(seconds * w.description.Rate) }

func (w *watch) add(ctx context.Context, block daq.Block) {
	w.remember(block)
	fired := w.trigger.add(block)
	if fired {
		w.until = block.End() + w.samples(w.config.PostEvent)
	}
	wanted := fired || block.Index < w.until
	if w.current != nil && (!wanted || block.End()-w.current.first > w.samples(w.config.Longest)) {
		w.end()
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
	w.advance(func(s *Status) { s.State, s.Ratios, s.SourceError = state, w.trigger.appendRatios(s.Ratios[:0]), "" })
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

func (w *watch) end() {
	if w.current != nil {
		w.current.end()
		w.current = nil
	}
}
