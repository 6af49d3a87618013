package screen

import "math"

// A bandPass is a second-order Butterworth high-pass followed by such a low-pass.
type bandPass struct {
	high, low poles
	gain      float64
	// The last two inputs, outputs of the high-pass, and outputs.
	x1, x2, h1, h2, y1, y2 float64
}

// poles are the weights with which a section feeds back its last two outputs.
type poles struct{ a1, a2 float64 }

// newBandPass takes the corners as shares of the sampling rate, and the level at which the input has rested.
func newBandPass(from, to, rest float64) bandPass {
	high, highGain, _ := butterworth(from)
	low, _, lowGain := butterworth(to)
	return bandPass{high: high, low: low, gain: highGain * lowGain, x1: rest, x2: rest}
}

func butterworth(corner float64) (p poles, highPassGain, lowPassGain float64) {
	k := math.Tan(math.Pi * corner)
	scale := 1 / (1 + math.Sqrt2*k + k*k)
	return poles{2 * (k*k - 1) * scale, (1 - math.Sqrt2*k + k*k) * scale}, scale, k * k * scale
}

// energy filters the next samples, and returns the sum of the squared outputs.
func (f *bandPass) energy(samples []float64) (sum float64) {
	// Held in variables, the state stays in registers.
	x1, x2, h1, h2, y1, y2 := f.x1, f.x2, f.h1, f.h2, f.y1, f.y2
	for _, x := range samples {
		h := (x - x1) - (x1 - x2) - f.high.a2*h2 - f.high.a1*h1
		y := (h + h1) + (h1 + h2) - f.low.a2*y2 - f.low.a1*y1
		x1, x2, h1, h2, y1, y2 = x, x1, h, h1, y, y1
		sum += y * y
	}
	f.x1, f.x2, f.h1, f.h2, f.y1, f.y2 = x1, x2, h1, h2, y1, y2
	return f.gain * f.gain * sum
}
