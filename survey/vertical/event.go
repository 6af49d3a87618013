package vertical

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"gonum.org/v1/gonum/floats"

	"tsuji/analysis"
	"tsuji/analysis/borehole"
	"tsuji/internal/catalogue"
	"tsuji/waveform"
)

// longest is the most seconds that an earthquake's records may share.
const longest = 3 * 3600

// add makes an event of a group.
func (in *Input) add(g group, sel Selection) error {
	samples, start, rate, err := g.align()
	if err != nil {
		return err
	}
	in.matchUnits(g, samples)
	e := borehole.Event{Rate: rate, Span: sel.Span}
	if from, to, gaps := fillGaps(samples, rate, sel.Span); gaps {
		e.Span = analysis.Span{From: float64(from) / rate, To: float64(to) / rate}
		if to <= from {
			return fmt.Errorf("%s: the records have only gaps in the time that they share", g[0].name())
		}
		in.findings.Note(catalogue.EarthquakeGaps{Record: g[0].name(), From: e.Span.From, To: e.Span.To})
	}
	directions := g.directions(sel)
	for _, depth := range g.depths() {
		r, err := in.record(g, samples, depth, directions)
		if err != nil {
			return err
		}
		e.Records = append(e.Records, r)
	}
	in.events, in.starts = append(in.events, e), append(in.starts, start)
	return nil
}

// align puts the channels on one time grid, at the lowest of their rates.
func (g group) align() (samples [][]float64, start time.Time, rate float64, err error) {
	var traces []waveform.Trace
	var ids []waveform.ID
	for i, c := range g {
		// Sensors of one site often bear the same codes, so the file's name stands in.
		ids = append(ids, waveform.ID{Station: c.name(), Location: strconv.Itoa(i), Channel: string(c.letter)})
		for _, t := range c.traces {
			t.ID = ids[i]
			traces = append(traces, t)
		}
		if unit, first := c.traces[0].Unit, g[0].traces[0].Unit; unit != first && unit != "" && first != "" {
			return nil, start, 0, fmt.Errorf("%s is in %s and %s in %s: the units must be the same", g[0].name(), first, c.name(), unit)
		}
	}
	aligned, err := waveform.Align(traces, ids)
	if err != nil {
		return nil, start, 0, err
	}
	if seconds := float64(aligned.Length) / aligned.Rate; seconds > longest {
		return nil, start, 0, fmt.Errorf("%s: the records last %.0f s: cut the earthquake out of them", g[0].name(), seconds)
	}
	for range g {
		samples = append(samples, slices.Repeat([]float64{math.NaN()}, int(aligned.Length)))
	}
	for at, block := range aligned.Blocks(0, aligned.Length, 4096) {
		for c := range block {
			copy(samples[c][at:], block[c])
		}
	}
	return samples, aligned.Start, aligned.Rate, nil
}

// matchUnits takes out differences of gain and sensitivity that a survey knows of.
func (in *Input) matchUnits(g group, samples [][]float64) {
	first := g[0].response
	volts := !slices.ContainsFunc(g, func(c channel) bool { return c.response.VoltsPerCount == 0 })
	speed := !slices.ContainsFunc(g, func(c channel) bool { return c.response.Sensitivity == 0 })
	for i, c := range g {
		if volts {
			floats.Scale(c.response.VoltsPerCount/first.VoltsPerCount, samples[i])
		}
		if speed {
			floats.Scale(first.Sensitivity/c.response.Sensitivity, samples[i])
		}
		if c.response.NaturalFrequency != first.NaturalFrequency || c.response.Damping != first.Damping {
			in.findings.Note(catalogue.SensorsDiffer{})
		}
	}
}

// fillGaps returns the longest run within a span that all channels have, and reports whether
// the span has gaps. It overwrites each gap with a neighbouring sample.
func fillGaps(samples [][]float64, rate float64, span analysis.Span) (from, to int, gaps bool) {
	run := -1
	for i := range samples[0] {
		if t := float64(i) / rate; t < span.From || span.To > 0 && t >= span.To {
			continue
		}
		if slices.ContainsFunc(samples, func(x []float64) bool { return math.IsNaN(x[i]) }) {
			run, gaps = -1, true
			continue
		}
		if run < 0 {
			run = i
		}
		if i+1-run > to-from {
			from, to = run, i+1
		}
	}
	for _, x := range samples {
		for i := range x {
			if math.IsNaN(x[i]) {
				x[i] = x[from]
			}
		}
	}
	return from, to, gaps
}

// azimuth returns the direction in which a channel is positive.
func (c channel) azimuth() float64 {
	if c.Azimuth == nil {
		return 90 * float64(c.axis())
	}
	return *c.Azimuth + 90*float64(c.axis())
}

// directions returns the azimuths of motion to use. A sensor with one component decides.
func (g group) directions(sel Selection) []float64 {
	if sel.Direction != nil {
		return []float64{*sel.Direction}
	}
	for _, c := range g {
		if g.find(c.Depth, 1-c.axis()) < 0 && c.letter != '?' {
			return []float64{c.azimuth()}
		}
	}
	if slices.ContainsFunc(g, func(c channel) bool { return c.letter == '?' }) {
		return []float64{0}
	}
	return []float64{0, 90}
}

// record turns the sensor at a depth to the directions.
func (in *Input) record(g group, samples [][]float64, depth float64, directions []float64) (borehole.Record, error) {
	first := g[max(g.find(depth, 0), g.find(depth, 1))]
	r := borehole.Record{Name: first.name(), Depth: depth}
	if (first.letter == '1' || first.letter == '2') && first.Azimuth == nil {
		in.findings.Note(catalogue.AzimuthAssumed{Value: depth})
	}
	for _, direction := range directions {
		x, covered := make([]float64, len(samples[0])), 0.0
		for i, c := range g {
			share := math.Cos((direction - c.azimuth()) * math.Pi / 180)
			if c.letter == '?' && c.Azimuth == nil {
				share = 1
			}
			if c.Depth == depth && math.Abs(share) > 1e-9 {
				floats.AddScaled(x, share, samples[i])
				covered += share * share
			}
		}
		if covered < 0.99 { // within 6°
			return r, fmt.Errorf("%s points to %g°, and the motion towards %g° is needed: give the same component of every sensor, or both horizontals", r.Name, first.azimuth(), direction)
		}
		r.Components = append(r.Components, x)
	}
	return r, nil
}
