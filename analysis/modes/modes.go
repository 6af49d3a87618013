// Package modes computes the Rayleigh and Love modes of a layered, elastic
// ground: their velocities, shapes, energies and derivatives, after Yamada, Noda
// and Uematsu, and the H/V ratio that they make, after Arai and Tokimatsu.
//
// One pass through the layers gives both the dispersion function and the number
// of modes slower than a trial velocity, so each root is bracketed by a count and
// there is no step to tune. At each frequency, modes are numbered from 0 by
// rising phase velocity. One that would be faster than the half-space's Vs does
// not exist. Frequencies must be positive, and may come in any order.
//
// Models must be valid: see [ground.Model.Validate]. Their Q is ignored. Every
// function may be called from several goroutines at once.
package modes

import (
	"math"
	"slices"

	"tsuji/analysis/ground"
)

// A Wave is a kind of surface wave.
type Wave int

// The kinds of surface wave.
const (
	RayleighWave Wave = iota
	LoveWave
)

// String returns "Rayleigh" or "Love".
func (w Wave) String() string {
	if w == LoveWave {
		return "Love"
	}
	return "Rayleigh"
}

// A Point is a mode at one frequency.
type Point struct {
	Frequency     float64
	PhaseVelocity float64
	// Ellipticity is horizontal over vertical amplitude at the surface:
	// positive for retrograde motion, negative for prograde, 0 for a Love wave.
	Ellipticity float64
	// GroupVelocity is negative where the mode runs backward.
	GroupVelocity float64
	// MediumResponse is 1/(2·c·U·I0) in m/N, for a unit motion of the surface:
	// vertical for a Rayleigh wave, transverse for a Love wave.
	MediumResponse float64
}

// PhaseVelocities returns the first count modes' phase velocities, by mode and
// then by frequency, with NaN where a mode does not exist. It reuses dst, which
// may be nil, and allocates nothing when given its own last result.
func PhaseVelocities(dst [][]float64, m ground.Model, wave Wave, count int, frequencies []float64) [][]float64 {
	dst = resized(dst, count)
	for mode := range dst {
		dst[mode] = resized(dst[mode], len(frequencies))
	}
	s := newSolver(m, wave)
	defer s.release()
	for _, i := range s.rising(frequencies) {
		roots := s.solve(frequencies[i], count)
		for mode := range dst {
			dst[mode][i] = math.NaN()
			if mode < len(roots) {
				dst[mode][i] = s.velocity(roots[mode].q)
			}
		}
	}
	return dst
}

// Points returns, for each frequency, those of the first count modes that exist.
func Points(m ground.Model, wave Wave, count int, frequencies []float64) [][]Point {
	s := newSolver(m, wave)
	defer s.release()
	points := make([][]Point, len(frequencies))
	store := make([]Point, 0, len(frequencies)*min(count, 8))
	for _, i := range s.rising(frequencies) {
		first := len(store)
		store = append(store, s.points(frequencies[i], count)...)
		points[i] = slices.Clip(store[first:])
	}
	return points
}

// Rayleigh returns the fundamental Rayleigh mode at a positive frequency. It
// reports false where the mode would be faster than the half-space's Vs, and so
// does not exist.
func Rayleigh(m ground.Model, frequency float64) (Point, bool) {
	if points := Points(m, RayleighWave, 1, []float64{frequency})[0]; len(points) > 0 {
		return points[0], true
	}
	return Point{}, false
}

// C40 returns the phase velocity of the fundamental Rayleigh mode at a
// wavelength of 40 m. It reports false if the mode does not exist there.
func C40(m ground.Model) (float64, bool) {
	s := newSolver(m, RayleighWave)
	defer s.release()
	// At a fixed wavelength the count never falls, even where a mode runs backward.
	passed := func(q float64) bool { return s.probe(s.velocity(q)/40, q).count > 0 }
	if !passed(0) {
		return 0, false
	}
	fast, slow := 0.0, s.floor
	for slow-fast > 1e-12*(1+slow) {
		if middle := (fast + slow) / 2; passed(middle) {
			fast = middle
		} else {
			slow = middle
		}
	}
	return s.velocity(slow), true
}

// resized returns a slice of length n, in the old one's memory if that is enough.
func resized[T any](old []T, n int) []T { return slices.Grow(old[:0], n)[:n] }
