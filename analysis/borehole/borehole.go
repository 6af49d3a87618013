// Package borehole identifies the ground from earthquakes recorded by a vertical array.
//
// [Identify] fits Vs and Q to spectral ratios, after Tsujihara and Sawada.
// [Transfer] estimates the transfer function by minimum AIC, after Kinoshita, and
// finds the part of a record that is vertical multiple reflection. Both assume
// flat layers and SH waves. docs/borehole.md gives the methods.
package borehole

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tsuji/analysis"
	"tsuji/analysis/ground"
	"tsuji/internal/catalogue"
)

// A Record is the horizontal motion of one sensor.
type Record struct {
	// Name stands for it in messages.
	Name string
	// Depth is in metres below the surface.
	Depth float64
	// Components are one direction or two, without gaps. All records of an event
	// have the same directions, length, start and unit.
	Components [][]float64
}

// An Event is one earthquake, recorded at two or more depths.
type Event struct {
	Rate    float64
	Records []Record
	// Span is the part to analyse. A To of 0 is the end. With neither, the analysis chooses.
	Span analysis.Span
}

// Both are chosen.
const (
	minSamples = 64
	// halfSpaceReach is how far a sensor may lie in the half-space, as a multiple of the
	// depth of its top. Velocity logs often end with the layer that holds the sensor.
	halfSpaceReach = 1.5
)

// CheckDepth returns an error if a model does not describe the ground down to a sensor.
func CheckDepth(m ground.Model, depth float64) error {
	switch {
	case !(depth >= 0):
		return fmt.Errorf("a depth of %g m: give metres below the surface, from 0 up", depth)
	case depth > halfSpaceReach*m.Depth():
		return fmt.Errorf("the sensor at %g m is below the model, whose layers end at %g m: check the depth, or add layers down to it", depth, m.Depth())
	}
	return nil
}

// checked returns the event with its records by depth, or what is wrong with it.
func (e Event) checked(m ground.Model) (Event, error) {
	if len(e.Records) < 2 || !(e.Rate > 0) {
		return e, errors.New("an earthquake needs a sampling rate, and records from two or more depths")
	}
	e.Records = slices.SortedStableFunc(slices.Values(e.Records), func(a, b Record) int { return cmp.Compare(a.Depth, b.Depth) })
	for i, r := range e.Records {
		if err := cmp.Or(CheckDepth(m, r.Depth), r.check(e.Records[0])); err != nil {
			return e, fmt.Errorf("%s: %w", r.Name, err)
		}
		for _, above := range e.Records[:i] {
			if above.Depth == r.Depth {
				return e, fmt.Errorf("%s and %s are both at %g m", above.Name, r.Name, r.Depth)
			} else if slices.Equal(above.Components[0], r.Components[0]) {
				return e, fmt.Errorf("%s at %g m and %s at %g m are the same record", above.Name, above.Depth, r.Name, r.Depth)
			}
		}
	}
	if from, to := e.indices(); !(e.Span.From >= 0) || to-from < minSamples {
		return e, fmt.Errorf("%s: there is too little from %g to %g s: the records share %g s", e.Records[0].Name, e.Span.From, e.seconds(to), e.seconds(e.length()))
	}
	return e, nil
}

func (r Record) check(top Record) error {
	if len(r.Components) == 0 || len(r.Components) != len(top.Components) {
		return errors.New("all sensors need the same horizontal components")
	}
	for _, x := range r.Components {
		switch sum := floats.Sum(x); {
		case len(x) != len(top.Components[0]) || len(x) < minSamples:
			return fmt.Errorf("the records must be equally long, with %d samples or more", minSamples)
		case math.IsNaN(sum) || math.IsInf(sum, 0):
			return errors.New("the record has a gap")
		case floats.Min(x) == floats.Max(x):
			return errors.New("a channel is dead: all its samples are the same")
		}
	}
	return nil
}

func (e Event) length() int { return len(e.Records[0].Components[0]) }

func (e Event) seconds(samples int) float64 { return float64(samples) / e.Rate }

func (e Event) deepest() Record { return e.Records[len(e.Records)-1] }

// indices returns the Span in samples.
func (e Event) indices() (from, to int) {
	index := func(seconds float64) int { return int(math.Round(min(max(seconds*e.Rate, 0), float64(e.length())))) }
	if e.Span.To == 0 {
		return index(e.Span.From), e.length()
	}
	return index(e.Span.From), index(e.Span.To)
}

// note adds what is worth knowing about the records themselves.
func (e Event) note(m ground.Model, findings *analysis.Findings) {
	if depth := e.deepest().Depth; depth > m.Depth()+1e-6 && !findings.Has("sensor_below_model") {
		findings.Note(catalogue.SensorBelowModel{Value: depth, ModelDepth: m.Depth()})
	}
	from, to := e.indices()
	for _, r := range e.Records {
		if slices.ContainsFunc(r.Components, func(x []float64) bool { return clipped(x[from:to]) }) {
			findings.Note(catalogue.ClippedEarthquake{Station: r.Name})
		}
	}
}

// clipped reports whether the highest or the lowest value is held again and again.
func clipped(x []float64) bool {
	const often = 4 // chosen
	low, high := floats.Min(x), floats.Max(x)
	held := 0
	for i := 1; i < len(x); i++ {
		if x[i] == x[i-1] && (x[i] == low || x[i] == high) {
			held++
		}
	}
	return held >= often
}

// above returns the layers down to a depth, with the last one cut off there.
func above(m ground.Model, depth float64) (layers []ground.Layer) {
	for i, l := range m {
		if depth < 1e-6 {
			break
		}
		if i == len(m)-1 || l.Thickness > depth {
			l.Thickness = depth
		}
		layers = append(layers, l)
		depth -= l.Thickness
	}
	return layers
}

func square(x float64) float64 { return x * x }
