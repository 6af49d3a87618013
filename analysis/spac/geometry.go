package spac

import (
	"math"
	"slices"
)

// isBlind reports whether the layout is so near a line that a wave from its side
// would pass for a faster one from ahead, however good the record.
func isBlind(links []link, sensors int) bool {
	// All are chosen. The limit is in ln k. The layout is tried with a long and
	// quiet record, at the k that gives the nearest or the furthest pair its kr.
	const limit, windows, nearestKR, furthestKR = 0.33, 30, 1.5, 3
	ideal := fitter{links: slices.Clone(links), sensors: sensors, calibrated: true, losses: []loss{{deviation: minLossDeviation}}}
	ideal.shortest, ideal.longest = distances(links)
	for i, l := range ideal.links {
		long := *l.pair
		long.windows = windows
		ideal.links[i].pair = &long
	}
	at := field{k: min(nearestKR/ideal.shortest, furthestKR/ideal.longest)}
	s, ok := ideal.linearise(0, at, false).solve(at)
	return !ok || ideal.worstDirection(at.k, s.weights) > limit
}

// worstDirection returns how far, in ln k, the true wavenumber could be from
// the fitted k if all the noise were one plane wave. The linearised variance
// misses the large errors of a layout that is nearly a line.
func (f *fitter) worstDirection(k float64, weights []float64) (worst float64) {
	const directions, step, limit = 24, 0.04, 0.8 // chosen; the last two are in ln k
	var target float64
	for p, l := range f.links {
		target += weights[p] * math.J0(k*l.distance)
	}
	phases := make([]float64, len(f.links))
	for d := range directions {
		for p, l := range f.links {
			phases[p] = k * l.distance * math.Cos(math.Pi*float64(d)/directions-l.azimuth)
		}
		// excess is the correction that the fit would make, were the truth k·e^x.
		excess := func(x float64) float64 {
			sum, factor := -target, math.Exp(x)
			for p, phase := range phases {
				sum += weights[p] * math.Cos(factor*phase)
			}
			return sum
		}
		y := excess(0)
		sign := math.Copysign(1, -y)
		for x := step; x < limit; x += step {
			next := excess(sign * x)
			if next*y <= 0 {
				worst = max(worst, x-step*next/(next-y))
				break
			}
			y = next
		}
	}
	return worst
}
