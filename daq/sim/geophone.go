package sim

import (
	"math"

	"tsuji/synth"
)

// A geophone is the filter s² / (s² + 2hωs + ω²), by the bilinear transform.
type geophone struct{ b0, a1, a2, s1, s2 float64 }

// newGeophones returns 4.5 Hz geophones for each channel. In natural frequency,
// and in damping, each sensor's is mismatch away from the next sensor's.
func newGeophones(sensors int, mismatch float64) (list []geophone) {
	for s := range sensors {
		for c := range len(synth.Components) {
			natural := 4.5 * (1 + mismatch*float64((s+c)%3-1))
			damping := 0.7 * (1 + mismatch*float64((s+2*c+1)%3-1))
			k := math.Tan(math.Pi * natural / synth.Rate)
			scale := 1 / (1 + 2*damping*k + k*k)
			list = append(list, geophone{b0: scale, a1: 2 * (k*k - 1) * scale, a2: (1 - 2*damping*k + k*k) * scale})
		}
	}
	return list
}

// record replaces ground velocity by the geophone's output, in whole counts.
func (g *geophone) record(samples []float64) {
	for i, x := range samples {
		y := g.b0*x + g.s1
		g.s1, g.s2 = -2*g.b0*x-g.a1*y+g.s2, g.b0*x-g.a2*y
		samples[i] = math.Round(y) + 0
	}
}
