package inputs

import (
	"errors"

	"tsuji/daq"
	"tsuji/daq/replay"
)

// Replay returns a source that plays the whole of the selected stations at a
// multiple of real time, or as fast as it is read if speed is 0. Of several
// set-ups it plays the last that is not left out.
func (in *Input) Replay(sel Selection, speed float64) (daq.Source, error) {
	parts, err := in.chosenParts(sel)
	if err != nil {
		return nil, err
	}
	for len(parts) > 1 && parts[len(parts)-1].leftOut() {
		parts = parts[:len(parts)-1]
	}
	c, err := parts[len(parts)-1].everything(sel)
	if err != nil {
		return nil, err
	}
	whole, err := c.WithFindings(c.notes).Loaded()
	if err != nil {
		return nil, err
	}
	span, err := whole.Span(c.channels(), 0, 0)
	if err != nil {
		return nil, err
	}
	if span.Duration() == 0 {
		return nil, errors.New("there are no samples")
	}
	return replay.New(span.Aligned, replay.Options{Stations: c.stations, Layout: c.layout, Findings: span.Origin.Findings, Speed: speed}), nil
}
