package chipmodel

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"

	"tsuji/dsp"
	"tsuji/synth"
)

const (
	taps   = 16
	phases = 2048 // so a time is rounded by about a microsecond
	// chunk is how many samples are generated at once. The one before is kept, since chips look back a little.
	chunk = 1024
)

// A ground gives a generator's motion at any instant, in the generator's counts.
type ground struct {
	generator *synth.Generator
	start     float64 // seconds
	first     int     // index of the samples held
	samples   [][]float64
}

func (g *ground) at(channel int, t float64) float64 {
	position := max(0, (t-g.start)*synth.Rate)
	index := int(position)
	if g.samples == nil {
		g.samples = g.generator.Read(2 * chunk)
	}
	for index+taps > g.first+2*chunk {
		for c, fresh := range g.generator.Read(chunk) {
			copy(g.samples[c], g.samples[c][chunk:])
			copy(g.samples[c][chunk:], fresh)
		}
		g.first += chunk
	}
	if channel >= len(g.samples) {
		return 0
	}
	return floats.Dot(kernels()[int((position-float64(index))*phases)][:], g.samples[channel][index-g.first:][:taps])
}

// kernels holds a tapered sinc for each fraction of a sample.
var kernels = sync.OnceValue(func() *[phases][taps]float64 {
	var table [phases][taps]float64
	taper := dsp.Tukey(taps*phases+1, 1)
	for p := range table {
		for i := range taps {
			x := math.Pi * (float64(i+1-taps/2) - (float64(p)+0.5)/phases)
			table[p][i] = math.Sin(x) / x * taper[(i+1)*phases-p]
		}
		floats.Scale(1/floats.Sum(table[p][:]), table[p][:])
	}
	return &table
})
