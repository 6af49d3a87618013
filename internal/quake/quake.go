// Package quake simulates an earthquake as a vertical array records it.
package quake

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"tsuji/analysis/ground"
	"tsuji/analysis/sh"
)

// Duration is an earthquake's length in seconds, with its coda.
const Duration = 40

// Ground returns 108 m of sediments with a Q of 25, which S waves cross in 0.35 s.
func Ground() ground.Model {
	return ground.Model{
		{Thickness: 12, Vp: 1450, Vs: 160, Density: 1700, Q: 25},
		{Thickness: 36, Vp: 1600, Vs: 290, Density: 1800, Q: 25},
		{Thickness: 60, Vp: 1750, Vs: 410, Density: 1900, Q: 25},
		{Vp: 1900, Vs: 550, Density: 2000, Q: 25},
	}
}

// Motion returns one horizontal component at each depth, without noise. SH waves rise
// vertically through the model, with a spectrum that is flat from 0.4 to 12 Hz. Each seed gives
// another earthquake, whose incident wave has a peak RMS of 1. The model must be valid.
func Motion(m ground.Model, depths []float64, rate float64, seed uint64) [][]float64 {
	const onset, rise = 1.0, 4.0 // seconds
	n := int(Duration * rate)
	random, incident := rand.New(rand.NewPCG(seed, 3)), make([]float64, 2*n)
	for i := range n {
		t := max(float64(i)/rate-onset, 0) / rise
		incident[i] = random.NormFloat64() * t * math.Exp(1-t)
	}
	fft := fourier.NewFFT(2 * n)
	surface, gains := fft.Coefficients(nil, incident), make([]float64, n+1)
	for k := range surface {
		f := fft.Freq(k) * rate
		source := complex(0, f) / complex(0.4, f) / complex(1, f/12)
		gains[k] = cmplx.Abs(source * source)
		surface[k] *= 2 * source * sh.Outcrop(m, f)
	}
	scale := 1 / (float64(2*n) * math.Sqrt(stat.Mean(gains, nil)))
	var motion [][]float64
	for _, depth := range depths {
		spectrum := slices.Clone(surface)
		for k := range spectrum {
			if spectrum[k] != 0 {
				spectrum[k] /= sh.Within(m, fft.Freq(k)*rate, depth)
			}
		}
		x := fft.Sequence(nil, spectrum)[:n]
		floats.Scale(scale, x)
		motion = append(motion, x)
	}
	return motion
}
