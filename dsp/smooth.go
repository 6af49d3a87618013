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

// argument returns the kernel's x at frequency f.
func (s Smoothing) argument(centre, f float64) float64 {
	if s.Kernel == Parzen {
		return math.Pi * 140 / 151 * (f - centre) / s.Width
	}
	return s.Width * math.Log10(f/centre)
}

// support returns the frequencies at which the argument is ±π.
func (s Smoothing) support(centre float64) (low, high float64) {
	if s.Kernel == Parzen {
		half := s.Width * 151 / 140
		return centre - half, centre + half
	}
	factor := math.Pow(10, math.Pi/s.Width)
	return centre / factor, centre * factor
}

// A Smoother averages spectra around chosen centre frequencies.
type Smoother struct {
	rows []smootherRow
	bins int
}

type smootherRow struct {
	first   int
	weights []float64 // sum to 1
}

// NewSmoother prepares s for spectra of at least three bins, spacing apart.
// Bin 0 is never used. Where the kernel is too narrow to hold two bins, the
// spectrum is interpolated instead.
func NewSmoother(s Smoothing, spacing float64, bins int, centres []float64) *Smoother {
	smoother := &Smoother{rows: make([]smootherRow, len(centres))}
	for i, centre := range centres {
		row := newSmootherRow(s, spacing, bins, centre)
		smoother.rows[i] = row
		smoother.bins = max(smoother.bins, row.first+len(row.weights))
	}
	return smoother
}

func newSmootherRow(s Smoothing, spacing float64, bins int, centre float64) smootherRow {
	low, high := s.support(centre)
	first := int(max(1, math.Floor(low/spacing)+1))
	last := int(min(float64(bins-1), math.Ceil(high/spacing)-1))
	if last <= first {
		first = min(max(1, int(centre/spacing)), bins-2)
		above := min(max(centre/spacing-float64(first), 0), 1)
		return smootherRow{first, []float64{1 - above, above}}
	}
	weights := make([]float64, last-first+1)
	for j := range weights {
		w := sinc(s.argument(centre, float64(first+j)*spacing))
		weights[j] = w * w * w * w
	}
	floats.Scale(1/floats.Sum(weights), weights)
	return smootherRow{first, weights}
}

// Bins returns how many leading bins of a spectrum the Smoother reads.
func (s *Smoother) Bins() int { return s.bins }

// Smooth returns the average of x around each centre, in dst unless it is nil.
func (s *Smoother) Smooth(dst, x []float64) []float64 {
	if dst == nil {
		dst = make([]float64, len(s.rows))
	}
	for i, row := range s.rows {
		dst[i] = floats.Dot(row.weights, x[row.first:row.first+len(row.weights)])
	}
	return dst
}

// Cross returns the cross-spectrum a·conj(b) averaged around each centre, in
// dst unless it is nil. Its phase is positive when a leads b.
func (s *Smoother) Cross(dst, a, b []complex128) []complex128 {
	if dst == nil {
		dst = make([]complex128, len(s.rows))
	}
	for i, row := range s.rows {
		var re, im float64
		for j, w := range row.weights {
			x, y := a[row.first+j], b[row.first+j]
			re += w * (real(x)*real(y) + imag(x)*imag(y))
			im += w * (imag(x)*real(y) - real(x)*imag(y))
		}
		dst[i] = complex(re, im)
	}
	return dst
}

func sinc(x float64) float64 {
	if x == 0 {
		return 1
	}
	return math.Sin(x) / x
}
