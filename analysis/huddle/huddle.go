// Package huddle calibrates sensors against one another from a recording made
// with all of them side by side, where they share one ground motion.
//
// Two geophones of one type differ by milliseconds around their natural
// frequency, far more than any clock does, and an array takes that for travel time.
package huddle

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"tsuji/analysis"
	"tsuji/analysis/internal/framing"
	"tsuji/analysis/internal/screen"
	"tsuji/dsp"
)

// These are chosen.
const (
	windowSeconds, overlap = 10.24, 0.5
	// Responses are smooth, so they are averaged widely, at few frequencies.
	smoothingWidth = 30
	frequencyCount = 64
	// The frequencies and the sampling rate are in hertz.
	lowestFrequency, highestFrequency = 0.5, 50
	minRate                           = 50
)

// A Member is a sensor in a huddle. Components has a letter for each of its
// channels; channels with the same letter are compared.
type Member struct{ Name, Components string }

// An Analyser accumulates a huddle's cross-spectra. It is not safe for concurrent use.
type Analyser struct {
	members     []Member
	rate        float64
	excluded    []analysis.Span
	frequencies []float64
	windower    *dsp.Windower
	transform   *dsp.Transform
	smoother    *dsp.Smoother
	groups      []*group
	scratch     []complex128
}

// A group is the channels of one component.
type group struct {
	component byte
	channels  []channel
	cross     [][][]complex128 // by channel, by that or an earlier channel, by frequency
	windows   int
}

type channel struct {
	member, index int // index counts through all members' channels
	screen        *screen.Channel
	spectrum      []complex128
}

// New returns an Analyser for members whose channels come in order, sampled together at rate.
func New(members []Member, rate float64) (*Analyser, error) {
	length, step, err := framing.Samples(windowSeconds, overlap, rate)
	if err != nil {
		return nil, err
	}
	a := &Analyser{
		members: members, rate: rate, transform: dsp.NewTransform(dsp.Tukey(length, 1), rate),
		frequencies: floats.LogSpan(make([]float64, frequencyCount), lowestFrequency, min(highestFrequency, framing.UsableBand*rate)),
	}
	a.smoother = dsp.NewSmoother(dsp.Smoothing{Kernel: dsp.KonnoOhmachi, Width: smoothingWidth}, a.transform.Spacing(), a.transform.Bins(), a.frequencies)
	var total int
	for _, component := range []byte("ZNE12") {
		g := &group{component: component}
		total = 0
		for m, member := range members {
			if i := strings.IndexByte(member.Components, component); i >= 0 {
				g.channels = append(g.channels, channel{member: m, index: total + i, screen: screen.NewChannel(rate, false)})
			}
			total += len(member.Components)
		}
		if len(g.channels) >= 2 {
			g.reset()
			a.groups = append(a.groups, g)
		}
	}
	if len(a.groups) == 0 || a.groups[0].component != 'Z' {
		return nil, errors.New("a huddle needs at least two vertical sensors")
	}
	if rate < minRate {
		return nil, fmt.Errorf("a huddle needs at least %d samples a second", minRate)
	}
	a.windower = dsp.NewWindower(total, length, step)
	return a, nil
}

func (g *group) reset() {
	g.windows = 0
	g.cross = make([][][]complex128, len(g.channels))
	for i := range g.cross {
		for range i + 1 {
			g.cross[i] = append(g.cross[i], make([]complex128, frequencyCount))
		}
	}
}

// Exclude leaves out every window that touches one of the spans, in place of any
// that were given before. It must come before Add.
func (a *Analyser) Exclude(spans []analysis.Span) error {
	if err := framing.CheckSpans(spans); err != nil {
		return err
	}
	a.excluded = slices.Clone(spans)
	return nil
}

// Add takes a block of all channels whose first sample has the given index in
// the record. Gaps are NaN or jumps of the index.
func (a *Analyser) Add(index int64, block [][]float64) {
	a.windower.Push(index, block, func(start int64, window [][]float64) {
		if from, to := framing.Seconds(start, len(window[0]), a.rate); framing.Excluded(a.excluded, from, to) {
			return
		}
		for _, g := range a.groups {
			a.addWindow(g, window)
		}
	})
}

func (a *Analyser) addWindow(g *group, window [][]float64) {
	sound, logLevel := true, 0.0
	for _, c := range g.channels {
		v := c.screen.Check(window[c.index])
		if v.Recant {
			g.reset()
		}
		sound = sound && v.Fault == screen.None
		logLevel += math.Log(v.Amplitude)
	}
	if !sound {
		return
	}
	// Every window counts alike, however loud it is.
	weight := complex(math.Exp(-2*logLevel/float64(len(g.channels))), 0)
	for i := range g.channels {
		c := &g.channels[i]
		c.spectrum = a.transform.Spectrum(c.spectrum, window[c.index])
		for j, sums := range g.cross[i] {
			a.scratch = a.smoother.Cross(a.scratch, c.spectrum, g.channels[j].spectrum)
			for f, v := range a.scratch {
				sums[f] += weight * v
			}
		}
	}
	g.windows++
}
