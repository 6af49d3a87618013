package modes

import (
	"math"

	"tsuji/analysis/ground"
)

// ApparentVelocities returns the phase velocity that a small array of vertical sensors measures.
func ApparentVelocities(dst []float64, m ground.Model, count int, frequencies, sharpness []float64) []float64 {
	dst = resized(dst, len(frequencies))
	s := newSolver(m, RayleighWave)
	defer s.release()
	for _, i := range s.rising(frequencies) {
		points := s.points(frequencies[i], count)
		var strongest, total, slowness float64
		for _, p := range points {
			strongest = max(strongest, p.MediumResponse*p.MediumResponse*p.PhaseVelocity)
		}
		for _, p := range points {
			power := math.Pow(p.MediumResponse*p.MediumResponse*p.PhaseVelocity/strongest, sharpness[i])
			total += power
			slowness += power / (p.PhaseVelocity * p.PhaseVelocity)
		}
		dst[i] = math.Sqrt(total / slowness)
	}
	return dst
}
