package survey

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"tsuji/analysis"
	"tsuji/analysis/hv"
	"tsuji/analysis/spac"
	"tsuji/daq"
	"tsuji/daq/replay"
	"tsuji/waveform"
)

// Array analyses the vertical channels of the selected stations, and merges the
// set-ups if there are several.
func (in *Input) Array(sel Selection, settings spac.Settings) (*ArrayResult, error) {
	merged, _, err := in.ArrayWithSetups(sel, settings)
	return merged, err
}

func (in *Input) array(sel Selection, settings spac.Settings) (*ArrayResult, error) {
	in = in.asSensors(sel)
	stations, err := in.stations(sel)
	if err != nil {
		return nil, err
	}
	var notes analysis.Findings
	layout, err := in.layout(sel, stations, &notes)
	if err != nil {
		return nil, err
	}
	if layout == nil {
		return nil, errors.New("the sensors' places are unknown: give a layout or the legs of the L")
	}
	if len(sel.Stations) == 0 && sel.Layout != nil && len(layout) == 3 && settings.Method == spac.LSPAC {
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
	settings.Exclude = slices.Concat(in.excluded(), settings.Exclude)
	analyser, err := newArray(layout, sp.rate, settings, in.calibrationFor(sel))
	if err != nil {
		return nil, err
	}
	if err := sp.feed(analyser.Add); err != nil {
		return nil, err
	}
	result := sp.origin.array(analyser.Result(), sp.start, sp.duration())
	return &result, nil
}

// widestCorner returns the vertex of a triangle that faces its longest side.
func widestCorner(l analysis.Layout) int {
	sides := []float64{l[1].Distance(l[2]), l[0].Distance(l[2]), l[0].Distance(l[1])}
	return slices.Index(sides, slices.Max(sides))
}

// asSensors makes the assumptions that an array needs, where files say too little.
func (in *Input) asSensors(sel Selection) *Input {
	if in = in.assumingVerticals(); sel.Legs != nil && len(sel.Stations) == 0 {
		return in.oneSensorPerFile()
	}
	return in
}

// oneSensorPerFile numbers the stations of three simultaneous files that all
// bear one station name, as those of loggers left at their defaults do.
func (in *Input) oneSensorPerFile() *Input {
	if stations, err := waveform.Stations(in.traces, ""); len(in.byFile) != 3 || err != nil || len(stations) != 1 {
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
			renamed.traces = append(renamed.traces, t)
		}
	}
	return renamed
}

// HV analyses the first of the selected stations that has three components.
func (in *Input) HV(sel Selection, settings hv.Settings) (*HVResult, error) {
	in, stations, err := in.lastPart(sel)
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
	settings.Exclude = slices.Concat(in.excluded(), settings.Exclude)
	analyser, err := newHV(stations[i].Name, stations[i].Components, sp.rate, settings, in.calibrationFor(sel))
	if err != nil {
		return nil, err
	}
	if err := sp.feed(analyser.Add); err != nil {
		return nil, err
	}
	result := sp.origin.hv(analyser.Result(), sp.start, sp.duration())
	return &result, nil
}

// Replay returns a source that plays the whole of the selected stations at a
// multiple of real time, or as fast as it is read if speed is 0.
func (in *Input) Replay(sel Selection, speed float64) (daq.Source, error) {
	if in.parts == nil {
		in = in.asSensors(sel)
	}
	in, stations, err := in.lastPart(sel)
	if err != nil {
		return nil, err
	}
	if in, err = in.loaded(); err != nil {
		return nil, err
	}
	var notes analysis.Findings
	layout, err := in.layout(sel, stations, &notes)
	if err != nil {
		return nil, err
	}
	var ids []waveform.ID
	for _, s := range stations {
		ids = append(ids, s.Channels...)
	}
	sp, err := in.span(Selection{}, ids, notes)
	if err != nil {
		return nil, err
	}
	return replay.New(sp.aligned, replay.Options{Stations: stations, Layout: layout, Findings: sp.origin.findings, Speed: speed}), nil
}
