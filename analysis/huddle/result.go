package huddle

import (
	"math"
	"math/cmplx"
	"slices"

	"tsuji/analysis"
	"tsuji/analysis/internal/screen"
	"tsuji/internal/catalogue"
)

// The limits of a usable huddle. All are chosen, and frequencies are in hertz.
const (
	minWindows = 10
	// A channel needs a median coherence of minCoherence from typicalFrom to typicalTo, where its gain is read too.
	minCoherence           = 0.9
	typicalFrom, typicalTo = 3, 20
	// Polarity is read well above the natural frequency of a geophone.
	polarityFrom, polarityTo = 10, 20
	// Where coherence is below reliable, the response is bridged from its neighbours.
	reliable = 0.8
	// Geophones agree well above their natural frequency. A larger phase than maxHighPhase,
	// in radians, from highFrom to highTo is travel time. Calibrating it away would erase the waves.
	maxHighPhase     = 0.5
	highFrom, highTo = 15, 30
)

// Result calibrates from what has been added so far. A component in which any
// channel fails is left out whole.
func (a *Analyser) Result() Calibration {
	c := Calibration{Findings: analysis.Findings{}, Windows: a.groups[0].windows, Frequency: slices.Clone(a.frequencies), Channels: []Channel{}}
	for _, g := range a.groups {
		channels, findings := a.calibrate(g)
		c.Channels = append(c.Channels, channels...)
		c.Findings = append(c.Findings, findings...)
		if g.component == 'Z' {
			c.Usable = findings.Grade(channels != nil) != analysis.None
		}
	}
	return c
}

// compare returns channel i over channel j, and their coherence, at frequency
// index f. Taking the size from the auto-spectra keeps noise from shrinking it.
func (g *group) compare(i, j, f int) (ratio complex128, coherence float64) {
	cross := g.cross[max(i, j)][min(i, j)][f]
	if i < j {
		cross = cmplx.Conj(cross)
	}
	own, other := real(g.cross[i][i][f]), real(g.cross[j][j][f])
	return cmplx.Rect(math.Sqrt(own/other), cmplx.Phase(cross)), cmplx.Abs(cross) / math.Sqrt(own*other)
}

// typical returns the median of a value over a band.
func (a *Analyser) typical(low, high float64, value func(f int) float64) float64 {
	var values []float64
	for f, frequency := range a.frequencies {
		if frequency >= low && frequency <= high {
			values = append(values, value(f))
		}
	}
	return screen.Median(values)
}

func (a *Analyser) coherence(g *group, i, j int) float64 {
	return a.typical(typicalFrom, typicalTo, func(f int) float64 {
		_, coherence := g.compare(i, j, f)
		return coherence
	})
}

// reference returns the channel that agrees best with the others.
func (a *Analyser) reference(g *group) int {
	scores := make([]float64, len(g.channels))
	for i := range scores {
		for j := range scores {
			scores[i] += a.coherence(g, i, j)
		}
	}
	return slices.Index(scores, slices.Max(scores))
}

// calibrate returns one component's channels, or none if a finding is fatal to it.
func (a *Analyser) calibrate(g *group) (channels []Channel, findings analysis.Findings) {
	component := string(g.component)
	if g.windows < minWindows {
		findings.Note(catalogue.HuddleTooShort{Component: component, Value: g.windows, Needed: minWindows})
		return nil, findings
	}
	reference := a.reference(g)
	for i, source := range g.channels {
		ch := Channel{Station: a.members[source.member].Name, Component: component, Coherence: a.coherence(g, i, reference)}
		if !(ch.Coherence >= minCoherence) {
			findings.Note(catalogue.HuddleIncoherent{Station: ch.Station, Component: component, Coherence: ch.Coherence})
		} else if highPhase := a.measure(&ch, g, i, reference); highPhase > maxHighPhase {
			findings.Note(catalogue.HuddleApart{Station: ch.Station, Component: component})
		}
		channels = append(channels, ch)
	}
	if findings.Grade(true) == analysis.None {
		return nil, findings
	}
	a.centre(channels)
	for _, ch := range channels {
		if ch.Reversed {
			findings.Note(catalogue.HuddleReversed{Station: ch.Station, Component: component})
		}
	}
	return channels, findings
}

// measure fills in a channel's response against the reference, and returns its
// largest phase at high frequency.
func (a *Analyser) measure(ch *Channel, g *group, i, reference int) (highPhase float64) {
	ch.Reversed = a.typical(polarityFrom, polarityTo, func(f int) float64 {
		ratio, _ := g.compare(i, reference, f)
		return real(ratio)
	}) < 0
	var frequencies, amplitudes, phases []float64
	for f, frequency := range a.frequencies {
		ratio, coherence := g.compare(i, reference, f)
		if ch.Reversed {
			ratio = -ratio
		}
		if coherence < reliable {
			continue
		}
		frequencies = append(frequencies, frequency)
		amplitudes = append(amplitudes, cmplx.Abs(ratio))
		phases = append(phases, cmplx.Phase(ratio))
		if frequency >= highFrom && frequency <= highTo {
			highPhase = max(highPhase, math.Abs(cmplx.Phase(ratio)))
		}
	}
	amplitude, phase := polyline(frequencies, amplitudes), polyline(frequencies, phases)
	for _, f := range a.frequencies {
		ch.Amplitude = append(ch.Amplitude, amplitude.Predict(f))
		ch.Phase = append(ch.Phase, phase.Predict(f))
	}
	return highPhase
}

// centre refers the responses to their mean, and polarity to the majority.
func (a *Analyser) centre(channels []Channel) {
	n, reversed := float64(len(channels)), 0
	for f := range a.frequencies {
		var logAmplitude, phase float64
		for _, ch := range channels {
			logAmplitude += math.Log(ch.Amplitude[f]) / n
			phase += ch.Phase[f] / n
		}
		for _, ch := range channels {
			ch.Amplitude[f] /= math.Exp(logAmplitude)
			ch.Phase[f] -= phase
		}
	}
	for _, ch := range channels {
		if ch.Reversed {
			reversed++
		}
	}
	for i := range channels {
		ch := &channels[i]
		ch.Reversed = ch.Reversed != (2*reversed > len(channels))
		ch.Gain = a.typical(typicalFrom, typicalTo, func(f int) float64 { return ch.Amplitude[f] })
	}
}
