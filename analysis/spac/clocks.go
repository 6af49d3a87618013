package spac

import (
	"math"
	"math/cmplx"
	"sort"

	"gonum.org/v1/gonum/floats"

	"tsuji/analysis"
	"tsuji/internal/catalogue"
)

// The limits of the search for a wrong clock. All are chosen.
const (
	// maxClockLinks is the number of pairs of five sensors.
	maxClockLinks = 10
	// harmlessPhase is the largest phase, in radians at the crossing, of a delay that is not reported.
	harmlessPhase = 0.4
	// maxDelaySpread limits the range of a sensor's delays against the others, as a share of its middle.
	maxDelaySpread = 0.25
	// clockBand is where the search ends, as a multiple of the crossing's frequency.
	clockBand = 3
	// Delays are tried up to maxDelay either way, in steps of delayStep. Both are in seconds.
	maxDelay, delayStep = 0.2, 0.002
	// Undoing a delay must leave less than maxImaginaryShare of the imaginary
	// parts' power, and some real part below -minSwing.
	maxImaginaryShare, minSwing = 0.25, 0.2
)

// checkClocks names a sensor whose links all look like noise from every side
// seen through one delay. To a small array that is much like slow waves from one
// side, but a delay's phase is proportional to frequency, and dispersive waves'
// is not. In a large array, a wrong clock shows as misfit instead.
func checkClocks(links []link, sensors []Sensor, frequencies []float64, from int, crossing float64, findings *analysis.Findings) {
	if len(links) > maxClockLinks {
		return
	}
	to := sort.SearchFloat64s(frequencies, clockBand*crossing)
	delays := make([]float64, len(links))
	for i, l := range links {
		delays[i] = l.delay(frequencies, from, to)
	}
	for s, sensor := range sensors {
		// These bound how late the sensor is against each other one.
		least, most := math.Inf(1), math.Inf(-1)
		for i, l := range links {
			if !l.touches(s) {
				continue
			}
			delay := delays[i]
			if l.a == s {
				delay = -delay
			}
			least = min(least, delay)
			most = max(most, delay)
		}
		offset := math.Abs(least+most) / 2
		consistent := most-least < maxDelaySpread*offset
		if sensor.Used && consistent && 2*math.Pi*crossing*offset > harmlessPhase {
			findings.Note(catalogue.ClockOffset{Station: sensor.Name, Value: offset, Milliseconds: 1000 * offset})
		}
	}
}

// delay returns the delay of b after a that leaves the coherence real, and
// swinging through zero as J0 does, or 0 if there is none.
func (l link) delay(frequencies []float64, from, to int) float64 {
	if from >= to {
		return 0
	}
	// The coherences with the trial delay undone, and what the next step does to them.
	undone, turns := make([]complex128, to-from), make([]complex128, to-from)
	for i, f := range frequencies[from:to] {
		undone[i] = complex(l.re.values[from+i], l.im.values[from+i]) * cmplx.Rect(1, 2*math.Pi*f*maxDelay)
		turns[i] = cmplx.Rect(1, -2*math.Pi*f*delayStep)
	}
	least := maxImaginaryShare * floats.Dot(l.im.values[from:to], l.im.values[from:to])
	var best float64
	for delay := -maxDelay; delay <= maxDelay; delay += delayStep {
		var imaginary float64
		var swings bool
		for i, z := range undone {
			imaginary += imag(z) * imag(z)
			swings = swings || real(z) < -minSwing
			undone[i] = z * turns[i]
		}
		if imaginary < least && swings {
			least, best = imaginary, delay
		}
	}
	return best
}
