package dsp

import "math"

// Detrend subtracts the least-squares straight line from x, in place.
func Detrend(x []float64) {
	start, slope := trend(x)
	for i := range x {
		x[i] -= start + slope*float64(i)
	}
}

// trend returns the least-squares straight line: its value at x[0], and its rise from one sample to the next.
func trend(x []float64) (start, slope float64) {
	n := float64(len(x))
	var sum, moment float64
	fromMiddle := -(n - 1) / 2
	for _, v := range x {
		sum += v
		moment += v * fromMiddle
		fromMiddle++
	}
	if len(x) > 1 {
		slope = 12 * moment / (n * (n*n - 1))
	}
	return sum/n - slope*(n-1)/2, slope
}

// Tukey returns a symmetric cosine taper of n points. The two ramps together
// take the given fraction of its length: 0 is no taper and 1 is Hann's.
func Tukey(n int, fraction float64) []float64 {
	taper := make([]float64, n)
	ramp := fraction * float64(n-1) / 2
	for i := range taper {
		taper[i] = 1
		if fromEnd := float64(min(i, n-1-i)); fromEnd < ramp {
			taper[i] = (1 - math.Cos(math.Pi*fromEnd/ramp)) / 2
		}
	}
	return taper
}
