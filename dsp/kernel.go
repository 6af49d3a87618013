package dsp

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
)

// A Kernel is the shape of a smoothing window.
type Kernel string

// The kernels. Both are (sin x / x)⁴, cut off at the first zero: the side lobes
// would carry a strong low-frequency peak into the weak spectrum above it.
const (
	// Parzen has a constant width: x = π·140·Δf / (151·Width), Width in hertz.
	Parzen Kernel = "parzen"
	// KonnoOhmachi has a constant width in log frequency: x = Width·log10(f/fc).
	KonnoOhmachi Kernel = "ko"
)

// Smoothing chooses a kernel and its width. As text it is "parzen:0.5" or "ko:40".
type Smoothing struct {
	Kernel Kernel
	Width  float64
}

// MarshalText implements encoding.TextMarshaler.
func (s Smoothing) MarshalText() ([]byte, error) {
	return fmt.Appendf(nil, "%s:%g", s.Kernel, s.Width), nil
}

// UnmarshalText implements encoding.TextUnmarshaler.
func (s *Smoothing) UnmarshalText(text []byte) error {
	name, number, _ := strings.Cut(strings.ToLower(string(text)), ":")
	width, err := strconv.ParseFloat(number, 64)
	parsed := Smoothing{Kernel(name), width}
	if err != nil || !parsed.Valid() {
		return fmt.Errorf("%q is not a smoothing: write parzen:HZ or ko:NUMBER with a positive number", text)
	}
	*s = parsed
	return nil
}

// Valid reports whether the kernel is known and the width positive and finite.
func (s Smoothing) Valid() bool {
	return (s.Kernel == Parzen || s.Kernel == KonnoOhmachi) && s.Width > 0 && !math.IsInf(s.Width, 0)
}

// place returns a frequency's place on the scale on which the kernel's width is
// constant. The kernel's x is the difference of two places.
func (s Smoothing) place(f float64) float64 {
	if s.Kernel == Parzen {
		return math.Pi * 140 / 151 * f / s.Width
	}
	return s.Width * math.Log10(f)
}

// support returns the frequencies at which x is ±π.
func (s Smoothing) support(centre float64) (low, high float64) {
	if s.Kernel == Parzen {
		half := s.Width * 151 / 140
		return centre - half, centre + half
	}
	factor := math.Pow(10, math.Pi/s.Width)
	return centre / factor, centre * factor
}

// An angle is a place with its sine and cosine. The sine of a difference follows
// from those, so that a weight costs no more than a few multiplications.
type angle struct{ value, sin, cos float64 }

func newAngle(value float64) angle {
	sin, cos := math.Sincos(value)
	return angle{value, sin, cos}
}

// weigh fills dst with the kernel around a centre, scaled to sum to 1.
func weigh(dst []float64, centre angle, bins []angle) {
	var sum float64
	bins = bins[:len(dst)]
	for j := range dst {
		bin := &bins[j]
		x := bin.value - centre.value
		w := (bin.sin*centre.cos - bin.cos*centre.sin) / x
		if x*x < 1e-6 { // the quotient would be mostly rounding error
			w = 1 - x*x/6
		}
		w *= w
		dst[j], sum = w*w, sum+w*w
	}
	floats.Scale(1/sum, dst)
}
