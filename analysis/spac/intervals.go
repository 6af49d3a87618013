package spac

import (
	"math"

	"tsuji/analysis"
)

// A point's own errors leave out two biases, which no number of windows or sensors
// reduces. Each sets a least standard deviation of ln c.
const (
	// Long waves have their sources within a few wavelengths, and feel ground far
	// outside the array. The deviation is longDeviation at longWavelength metres,
	// and grows as its square up to maxLongDeviation. They are fitted to the wghs records.
	longDeviation, longWavelength, maxLongDeviation = 0.06, 100, 0.15
	// Where the curve falls steeply, the smoothing blurs it, and the fundamental mode
	// yields to others. The deviation is steepDeviation times the fall of ln c over
	// ln f, up to maxSteepDeviation. They are fitted to the SESAME model M2.1.
	steepDeviation, maxSteepDeviation = 0.07, 0.13
)

// trackLossDeviation is fitted to triangles of the wghs records. The weaker the
// swings of coherence, the less they fix: ln c has this deviation for each unit of the tracker's loss.
const trackLossDeviation = 0.25

// leastDeviation is that of ln c at a wavelength, where ln c has a slope over ln f.
func leastDeviation(wavelength, slope float64) float64 {
	ratio := wavelength / longWavelength
	least := min(longDeviation*ratio*ratio, maxLongDeviation)
	if slope < 0 {
		least = max(least, min(-slope*steepDeviation, maxSteepDeviation))
	}
	return least
}

// dispersion gives each point its interval.
func dispersion(curve []point, tracked []trackedPoint, method Method) []Velocity {
	velocities := make([]Velocity, 0, len(curve)+len(tracked))
	add := func(frequency, velocity, variance, slope float64) {
		deviation := math.Sqrt(variance + minDeviation*minDeviation)
		if method == Auto {
			deviation = max(deviation, leastDeviation(velocity/frequency, slope))
		}
		velocities = append(velocities, velocityAt(frequency, analysis.LogNormal(velocity, deviation)))
	}
	for _, p := range curve {
		add(p.frequency, p.velocity(), p.replicates.variance()+p.sum(), 1-fitLine(curve, p.logFrequency, lineHalfWidth).slope)
	}
	for _, p := range tracked {
		weakness := trackLossDeviation * max(0, p.state[stateLoss])
		add(p.frequency, p.velocity, p.variance+p.disagreement*p.disagreement+weakness*weakness, p.state[stateSlope])
	}
	return velocities
}
