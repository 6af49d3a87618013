// Package quake simulates an earthquake as a vertical array records it. It is handed
// the ground model's reader and transfer functions, and so imports neither.
package quake

import (
	"io"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Duration is an earthquake's length in seconds, with its coda.
const Duration = 40

// sediments is a model file. Its numbers are chosen.
const sediments = `thickness,vp,vs,density,q
12,1450,160,1700,25
36,1600,290,1800,25
60,1750,410,1900,25
0,1900,550,2000,25
`

// Ground returns 108 m of sediments with a Q of 25, which S waves cross in 0.35 s. Give it ground.Read.
func Ground[Model any](read func(io.Reader) (Model, error)) Model {
	m, err := read(strings.NewReader(sediments))
	if err != nil {
		panic(err) // the text is a constant
	}
	return m
}

// Motion returns one horizontal component at each depth, without noise. SH waves rise
// vertically through the model, with a spectrum that is flat from 0.4 to 12 Hz. Each seed gives
// another earthquake, whose incident wave has a peak RMS of 1. The model must be valid.
// Outcrop and within are those of package sh.
func Motion[Model any](
	m Model, outcrop func(m Model, frequency float64) complex128, within func(m Model, frequency, depth float64) complex128,
	depths []float64, rate float64, seed uint64,
) [][]float64 {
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
		surface[k] *= 2 * source * outcrop(m, f)
	}
	scale := 1 / (float64(2*n) * math.Sqrt(stat.Mean(gains, nil)))
	var motion [][]float64
	for _, depth := range depths {
		spectrum := slices.Clone(surface)
		for k := range spectrum {
			if spectrum[k] != 0 {
				spectrum[k] /= within(m, fft.Freq(k)*rate, depth)
			}
		}
		x := fft.Sequence(nil, spectrum)[:n]
		floats.Scale(scale, x)
		motion = append(motion, x)
	}
	return motion
}
