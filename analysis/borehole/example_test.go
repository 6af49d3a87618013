package borehole_test

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/dsp/fourier"

	"tsuji/analysis/borehole"
	"tsuji/analysis/ground"
	"tsuji/analysis/sh"
)

// simulate returns a burst of shaking at a depth, and what the ground makes of it at
// the surface, each with a little noise. It stands in for recorded motion.
func simulate(m ground.Model, depth float64) borehole.Event {
	const rate, samples = 50, 2048
	random := rand.New(rand.NewPCG(1, 2))
	below := make([]float64, samples)
	for i := range below {
		fromPeak := float64(i)/rate - 15
		below[i] = random.NormFloat64() * math.Exp(-fromPeak*fromPeak/8)
	}
	fft := fourier.NewFFT(samples)
	spectrum := fft.Coefficients(nil, below)
	for k := range spectrum {
		spectrum[k] *= sh.Within(m, fft.Freq(k)*rate, depth) / samples
	}
	surface := fft.Sequence(nil, spectrum)
	for i := range samples {
		surface[i] += 0.001 * random.NormFloat64()
		below[i] += 0.001 * random.NormFloat64()
	}
	return borehole.Event{Rate: rate, Records: []borehole.Record{
		{Name: "surface", Depth: 0, Components: [][]float64{surface}},
		{Name: "borehole", Depth: depth, Components: [][]float64{below}},
	}}
}

// This corrects the Vs of a velocity log, and finds Q, from one earthquake.
func ExampleIdentify() {
	truth := ground.Model{
		{Thickness: 25, Vp: 1500, Vs: 200, Density: 1800, Q: 10},
		{Vp: 1900, Vs: 600, Density: 2000},
	}
	logged := ground.Model{
		{Thickness: 25, Vp: 1500, Vs: 170, Density: 1800},
		{Vp: 1900, Vs: 600, Density: 2000},
	}
	r, err := borehole.Identify(logged, []borehole.Event{simulate(truth, 25)}, borehole.DefaultIdentifySettings())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("Vs is %.0f m/s and Q is %.0f\n", r.Layers[0].Vs, r.Layers[0].Q)
	fmt.Printf("The first resonance is at %.1f Hz, and there are %d findings\n", r.Peak.Identified, len(r.Findings))
	// Output:
	// Vs is 200 m/s and Q is 10
	// The first resonance is at 2.0 Hz, and there are 0 findings
}
