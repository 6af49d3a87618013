package modes

import (
	"math"

	"tsuji/analysis/ground"
)

// apparentVelocity returns the one phase velocity that vertical sensors measure in a mixture of
// Rayleigh modes, after Tokimatsu et al. (1992), or NaN if no mode moves the surface. Each mode's
// power is its squared medium response over its wavenumber. It holds for sensors much less than a
// wavelength apart, with a sharpness of 1. A greater one raises the powers to that exponent,
// as for an array that is wide enough to follow the strongest mode.
func apparentVelocity(points []Point, sharpness float64) float64 {
	power := func(p Point) float64 { return p.MediumResponse * p.MediumResponse * p.PhaseVelocity }
	var strongest, total, squaredSlowness float64
	for _, p := range points {
		strongest = max(strongest, power(p))
	}
	for _, p := range points {
		weight := math.Pow(power(p)/strongest, sharpness)
		total += weight
		squaredSlowness += weight / (p.PhaseVelocity * p.PhaseVelocity)
	}
	return math.Sqrt(total / squaredSlowness)
}

// resolvingKR is fitted to simulated streets. At that kr the sharpness has doubled.
const resolvingKR = 5

// ApparentVelocities returns the phase velocity that an array of vertical sensors measures in the
// first count Rayleigh modes, if its nearest sensors are spacing metres apart. It is NaN where no mode
// moves the surface. It reuses dst, which may be nil, and allocates nothing when given its own last result.
func ApparentVelocities(dst []float64, m ground.Model, count int, spacing float64, frequencies []float64) []float64 {
	dst = resized(dst, len(frequencies))
	s := newSolver(m, RayleighWave)
	defer s.release()
	for _, i := range s.rising(frequencies) {
		points := s.points(frequencies[i], count)
		kr := 2 * math.Pi * frequencies[i] * spacing / apparentVelocity(points, 1)
		dst[i] = apparentVelocity(points, 1+kr*kr/(resolvingKR*resolvingKR))
	}
	return dst
}
