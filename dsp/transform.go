package dsp

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"tsuji/internal/fft"
)

// A Transform turns windows of one length into spectra. It holds scratch space.
type Transform struct {
	fft     *fft.Real
	taper   []float64
	padded  []float64
	spacing float64
}

// NewTransform prepares for windows as long as the taper, sampled at rate.
// A length with a prime factor above 5 is padded with zeros to the next one
// without, because such transforms are many times slower.
func NewTransform(taper []float64, rate float64) *Transform {
	n := fft.Length(len(taper))
	scaled := floats.ScaleTo(make([]float64, len(taper)), math.Sqrt(2/(rate*floats.Dot(taper, taper))), taper)
	return &Transform{
		fft:     fft.NewReal(n),
		taper:   scaled,
		padded:  make([]float64, n),
		spacing: rate / float64(n),
	}
}

// Bins returns the length of a spectrum.
func (t *Transform) Bins() int { return len(t.padded)/2 + 1 }

// Spacing returns the distance between bins. Bin 0 is at 0 Hz.
func (t *Transform) Spacing() float64 { return t.spacing }

// Spectrum detrends, tapers and transforms a window, which it leaves unchanged.
// The squared magnitude of the result is the one-sided power spectral density.
// It is stored in dst, which is allocated if nil.
func (t *Transform) Spectrum(dst []complex128, window []float64) []complex128 {
	window, x := window[:len(t.taper)], t.padded[:len(t.taper)]
	start, slope := trend(window)
	for i, w := range t.taper {
		x[i] = w * (window[i] - (start + slope*float64(i)))
	}
	return t.fft.Coefficients(dst, t.padded)
}

// Power returns the squared magnitude of z.
func Power(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }
