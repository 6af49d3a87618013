package chipmodel

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"
)

// These are chosen.
const (
	taps   = 16
	phases = 2048 // so a time is rounded by about a microsecond
	// chunk is how many samples are generated at once. The one before is kept, since chips look back a little.
	chunk = 1024
)

// Tones returns a signal that differs at every input and never repeats: an
// offset and two sines, the faster at the given frequency, within ± so many volts.
func Tones(volts, frequency float64) Signal {
	return func(input int, t float64) float64 {
		n := float64(input)
		return volts * (0.01*n + 0.4*math.Sin(2*math.Pi*math.E*t+n) + 0.4*math.Sin(2*math.Pi*frequency*t+2*n))
	}
}

// A Generator returns the next n samples of each of its channels.
type Generator func(n int) [][]float64

// Interpolate returns a generator's channels at any instant, in the generator's units. It makes rate samples
// a second from the virtual time start, as they are asked for, so the time must not go far back.
// Inputs beyond its channels are silent.
func Interpolate(generate Generator, rate int, start float64) Signal {
	var samples [][]float64
	first := 0 // the index of the samples held
	return func(input int, t float64) float64 {
		position := max(0, (t-start)*float64(rate))
		index := int(position)
		if samples == nil {
			samples = generate(2 * chunk)
		}
		for index+taps > first+2*chunk {
			for c, fresh := range generate(chunk) {
				copy(samples[c], samples[c][chunk:])
				copy(samples[c][chunk:], fresh)
			}
			first += chunk
		}
		if input >= len(samples) {
			return 0
		}
		phase := int((position - float64(index)) * phases)
		return floats.Dot(kernels()[phase][:], samples[input][index-first:][:taps])
	}
}

// kernels holds a sinc under a Hann taper for each fraction of a sample.
var kernels = sync.OnceValue(func() *[phases][taps]float64 {
	var table [phases][taps]float64
	for p := range table {
		for i := range taps {
			x := math.Pi * (float64(i+1-taps/2) - (float64(p)+0.5)/phases)
			taper := (1 - math.Cos(2*math.Pi*float64((i+1)*phases-p)/(taps*phases))) / 2
			table[p][i] = math.Sin(x) / x * taper
		}
		floats.Scale(1/floats.Sum(table[p][:]), table[p][:])
	}
	return &table
})
