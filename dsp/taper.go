package dsp

import "math"

// Detrend subtracts the least-squares straight line from x, in place.
func Detrend(x []float64) {
	n := float64(len(x))
	middle := (n - 1) / 2
	var sum, moment float64
	for i, v := range x {
		sum += v
		moment += v * (float64(i) - middle)
	}
	mean, slope := sum/n, 0.0
	if len(x) > 1 {
		slope = 12 * moment / (n * (n*n - 1))
	}
	for i := range x {
		x[i] -= mean + slope*(float64(i)-middle)
	}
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
