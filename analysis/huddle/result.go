package huddle

import (
	"math"
	"math/cmplx"
	"slices"

	"tsuji/analysis"
	"tsuji/analysis/internal/screen"
)

const (
	minWindows   = 10
	minCoherence = 0.9
	// Where coherence is below reliable, the response is bridged from its neighbours.
	reliable = 0.8
	// Geophones agree well above their natural frequency. A larger phase from 15 to
	// 30 Hz is travel time, and calibrating it away would erase the waves.
	maxHighPhase = 0.5
)

// Result calibrates from what has been added so far. A component in which any
// channel fails is left out whole.
func (a *Analyser) Result() Calibration {
	c := Calibration{Findings: analysis.Findings{}, Windows: a.groups[0].windows, Frequency: slices.Clone(a.frequencies), Channels: []Channel{}}
	for _, g := range a.groups {
		if g.windows < minWindows {
			c.Findings.Add("huddle_too_short", "The %c channels have been sound together for %d windows, and need %d. "+
				"Record longer, stand back, and check that each gives a signal.", g.component, g.windows, minWindows).Value = float64(g.windows)
			continue
		}
		channels := a.calibrate(g, &c.Findings)
		c.Channels = append(c.Channels, channels...)
		c.Usable = c.Usable || g.component == 'Z' && channels != nil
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
	return a.typical(3, 20, func(f int) float64 {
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

func (a *Analyser) calibrate(g *group, findings *analysis.Findings) []Channel {
	reference, before := a.reference(g), len(*findings)
	channels := make([]Channel, len(g.channels))
	for i, source := range g.channels {
		name := a.members[source.member].Name
		channels[i] = Channel{Station: name, Component: string(g.component), Coherence: a.coherence(g, i, reference)}
		if !(channels[i].Coherence >= minCoherence) {
			findings.Add("huddle_incoherent", "%s %c does not move with the others: its coherence is %.2f. "+
				"Plant the sensors firmly, touching one another, with their arrows parallel.", name, g.component, channels[i].Coherence).Station = name
		} else if highPhase := a.measure(&channels[i], g, i, reference); highPhase > maxHighPhase {
			findings.Add("huddle_apart", "%s %c is out of phase with the others at high frequency. "+
				"It does not stand beside them, or is loose, or its clock is wrong.", name, g.component).Station = name
		}
	}
	if len(*findings) > before {
		return nil
	}
	a.centre(channels)
	for _, ch := range channels {
		if ch.Reversed {
			findings.Add("huddle_reversed", "%s %s is reversed, and the calibration corrects it. Calibrate again if you rewire it.", ch.Station, ch.Component).Station = ch.Station
		}
	}
	return channels
}

// measure fills in a channel's response against the reference, and returns its
// largest phase at high frequency.
func (a *Analyser) measure(ch *Channel, g *group, i, reference int) (highPhase float64) {
	ch.Reversed = a.typical(10, 20, func(f int) float64 {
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
		frequencies, amplitudes, phases = append(frequencies, frequency), append(amplitudes, cmplx.Abs(ratio)), append(phases, cmplx.Phase(ratio))
		if frequency >= 15 && frequency <= 30 {
			highPhase = max(highPhase, math.Abs(cmplx.Phase(ratio)))
		}
	}
	amplitude, phase := polyline(frequencies, amplitudes), polyline(frequencies, phases)
	for _, f := range a.frequencies {
		ch.Amplitude, ch.Phase = append(ch.Amplitude, amplitude.Predict(f)), append(ch.Phase, phase.Predict(f))
	}
	return highPhase
}

// centre refers the responses to their mean, and polarity to the majority.
func (a *Analyser) centre(channels []Channel) {
	n, reversed := float64(len(channels)), 0
	for f := range a.frequencies {
		var logAmplitude, phase float64
		for _, ch := range channels {
			logAmplitude, phase = logAmplitude+math.Log(ch.Amplitude[f])/n, phase+ch.Phase[f]/n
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
		ch.Gain = a.typical(3, 20, func(f int) float64 { return ch.Amplitude[f] })
	}
}
