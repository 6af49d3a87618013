package survey

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"tsuji/analysis"
	"tsuji/analysis/hv"
	"tsuji/analysis/spac"
	"tsuji/daq"
	"tsuji/daq/replay"
	"tsuji/waveform"
)

// Array analyses the vertical channels of the selected stations.
func (in *Input) Array(sel Selection, settings spac.Settings) (*ArrayResult, error) {
	if sel.Legs != nil && len(sel.Stations) == 0 {
		in = in.oneSensorPerFile()
	}
	stations, err := in.stations(sel)
	if err != nil {
		return nil, err
	}
	layout, err := in.layout(sel, stations)
	if err != nil {
		return nil, err
	}
	if layout == nil {
		return nil, errors.New("the sensors' places are unknown: give a layout or the legs of the L")
	}
	var notes analysis.Findings
	if len(sel.Stations) == 0 && sel.Legs != nil && in.setup == nil {
		notes.Add("corner_assumed", "%s is taken as the corner, and %s and %s as the ends of the legs. If that is wrong, name the stations, corner first.",
			layout[0].Name, layout[1].Name, layout[2].Name)
	} else if len(sel.Stations) == 0 && sel.Layout != nil && len(layout) == 3 && settings.Method == spac.LSPAC {
		i := widestCorner(layout)
		layout[0], layout[i], stations[0], stations[i] = layout[i], layout[0], stations[i], stations[0]
	}
	var ids []waveform.ID
	for _, s := range stations {
		if !strings.HasPrefix(s.Components, "Z") {
			return nil, fmt.Errorf("station %s has no vertical channel", s.Name)
		}
		ids = append(ids, s.Channels[0])
	}
	sp, err := in.span(sel, ids, notes)
	if err != nil {
		return nil, err
	}
	analyser, err := spac.New(layout, sp.Rate, settings)
	if err != nil {
		return nil, err
	}
	sp.feed(analyser.Add)
	result := sp.origin.array(analyser.Result(), sp.Start, sp.duration())
	return &result, nil
}

// widestCorner returns the vertex of a triangle that faces its longest side.
func widestCorner(l analysis.Layout) int {
	sides := []float64{l[1].Distance(l[2]), l[0].Distance(l[2]), l[0].Distance(l[1])}
	return slices.Index(sides, slices.Max(sides))
}

// oneSensorPerFile numbers the stations of three simultaneous files that all
// bear one station name, as those of loggers left at their defaults do.
func (in *Input) oneSensorPerFile() *Input {
	if stations, err := waveform.Stations(in.Traces, ""); len(in.byFile) != 3 || err != nil || len(stations) != 1 {
		return in
	}
	renamed := &Input{origin: in.origin}
	first := in.byFile[0][0]
	for i, traces := range in.byFile {
		if !slices.ContainsFunc(traces, func(t waveform.Trace) bool {
			return t.ID == first.ID && t.Start.Before(first.End()) && first.Start.Before(t.End())
		}) {
			return in
		}
		for _, t := range traces {
			t.Station += fmt.Sprintf("#%d", i+1)
			renamed.Traces = append(renamed.Traces, t)
		}
	}
	return renamed
}

// HV analyses the first of the selected stations that has three components.
func (in *Input) HV(sel Selection, settings hv.Settings) (*HVResult, error) {
	stations, err := in.stations(sel)
	if err != nil {
		return nil, err
	}
	i := slices.IndexFunc(stations, func(s waveform.Station) bool { return isTriaxial(s.Components) })
	if i < 0 {
		return nil, fmt.Errorf("H/V needs a vertical and two horizontal components, and station %s has only %s",
			stations[0].Name, strings.Join(strings.Split(stations[0].Components, ""), ", "))
	}
	var notes analysis.Findings
	if len(stations) > 1 {
		notes.Add("several_stations", "This is the H/V of %s. The records hold %s; name one to choose it.", stations[i].Name, listNames(stations))
	}
	sp, err := in.span(sel, stations[i].Channels, notes)
	if err != nil {
		return nil, err
	}
	analyser, err := hv.New(stations[i].Name, sp.Rate, settings)
	if err != nil {
		return nil, err
	}
	sp.feed(analyser.Add)
	result := sp.origin.hv(analyser.Result(), sp.Start, sp.duration())
	return &result, nil
}

// Replay returns a source that plays the whole of the selected stations at a
// multiple of real time, or as fast as it is read if speed is 0.
func (in *Input) Replay(sel Selection, speed float64) (daq.Source, error) {
	stations, err := in.stations(sel)
	if err != nil {
		return nil, err
	}
	layout, err := in.layout(sel, stations)
	if err != nil {
		return nil, err
	}
	var ids []waveform.ID
	for _, s := range stations {
		ids = append(ids, s.Channels...)
	}
	sp, err := in.span(Selection{}, ids, nil)
	if err != nil {
		return nil, err
	}
	return replay.New(sp.Aligned, replay.Options{Stations: stations, Layout: layout, Findings: sp.origin.findings, Speed: speed}), nil
}

// A span is a stretch of aligned channels.
type span struct {
	*waveform.Aligned
	from, to int64
	origin   origin
}

func (in *Input) span(sel Selection, ids []waveform.ID, notes analysis.Findings) (sp span, err error) {
	if in.setup != nil {
		sp.Aligned, err = waveform.AlignFrom(in.Traces, ids, in.setup.Start)
	} else {
		sp.Aligned, err = waveform.Align(in.Traces, ids)
	}
	if err != nil {
		return sp, err
	}
	whole := float64(sp.Length) / sp.Rate
	to := whole
	if sel.To != 0 {
		to = min(sel.To, whole)
	}
	if !(sel.From >= 0 && sel.From < to) {
		return sp, fmt.Errorf("there is nothing from %g to %g s: the records share %g s", sel.From, to, whole)
	}
	sp.from, sp.to = int64(math.Round(sel.From*sp.Rate)), int64(math.Round(to*sp.Rate))

	end := sp.Start.Add(waveform.Seconds(whole))
	if i := slices.IndexFunc(in.Traces, func(t waveform.Trace) bool {
		return slices.Contains(ids, t.ID) && max(sp.Start.Sub(t.Start), t.End().Sub(end)).Seconds() > 1
	}); i >= 0 {
		notes.Add("trimmed", "The records start or end at different times, and are trimmed to the %.0f s that they share.", whole)
	}
	sp.origin = origin{in.origin.simulated, slices.Concat(in.origin.findings, notes)}
	return sp, nil
}

func (sp span) duration() float64 { return float64(sp.to-sp.from) / sp.Rate }

func (sp span) feed(add func(int64, [][]float64)) {
	for index, block := range sp.Blocks(sp.from, sp.to, blockLength) {
		add(index, block)
	}
}
