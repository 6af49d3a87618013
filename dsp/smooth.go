package dsp

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"
	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"
)

// A Smoother averages spectra around chosen centre frequencies. It holds
// scratch space for Cross and Ratio.
type Smoother struct {
	rows  []row // by centre
	tiles []tile
	bins  int
	// The real and imaginary parts of a cross-spectrum, by bin and then smoothed.
	parts, smoothed [2][]float64
	denominators    [tileRows]float64
}

// A row holds the weights, which sum to 1, of the bins from..to-1.
type row struct {
	from, to int
	weights  []float64
}

// A tile holds successive rows as one matrix over the bins from..to-1, padded
// with zeros. Its product with a spectrum is twice as fast as a row at a time.
type tile struct {
	row
	count int
}

// tileRows is how many rows the matrix product takes in one step.
const tileRows = 4

// NewSmoother prepares s for spectra of at least three bins, spacing apart.
// Bin 0 is never used. Where the kernel is too narrow to hold two bins, the
// spectrum is interpolated instead.
func NewSmoother(s Smoothing, spacing float64, bins int, centres []float64) *Smoother {
	smoother := &Smoother{rows: make([]row, len(centres))}
	narrow := make([]bool, len(centres))
	for i, centre := range centres {
		low, high := s.support(centre)
		r := row{from: int(max(1, math.Floor(low/spacing)+1)), to: int(min(float64(bins), math.Ceil(high/spacing)))}
		if narrow[i] = r.to-r.from < 2; narrow[i] {
			r.from = min(max(1, int(centre/spacing)), bins-2)
			r.to = r.from + 2
		}
		smoother.rows[i], smoother.bins = r, max(smoother.bins, r.to)
	}
	smoother.allocate()
	angles := make([]angle, smoother.bins)
	for bin := 1; bin < len(angles); bin++ {
		angles[bin] = newAngle(s.place(float64(bin) * spacing))
	}
	for i, r := range smoother.rows {
		if narrow[i] {
			above := min(max(centres[i]/spacing-float64(r.from), 0), 1)
			r.weights[0], r.weights[1] = 1-above, above
		} else {
			weigh(r.weights, newAngle(s.place(centres[i])), angles[r.from:r.to])
		}
	}
	return smoother
}

// allocate gathers the rows into tiles, and gives them their weights' memory.
func (s *Smoother) allocate() {
	for rows := s.rows; len(rows) > 0; {
		t := tile{row{from: rows[0].from, to: rows[0].to}, 1}
		for _, r := range rows[1:min(tileRows, len(rows))] {
			from, to := min(t.from, r.from), max(t.to, r.to)
			if 4*(to-from) > 5*(r.to-r.from) { // too much of it would be padding
				break
			}
			t = tile{row{from: from, to: to}, t.count + 1}
		}
		t.weights = make([]float64, t.count*(t.to-t.from))
		for i, r := range rows[:t.count] {
			rows[i].weights = t.weights[i*(t.to-t.from)+r.from-t.from:][:r.to-r.from]
		}
		s.tiles, rows = append(s.tiles, t), rows[t.count:]
	}
}

// Weights returns the weights of the average around centre i, and the bin that
// the first of them belongs to. They sum to 1, and must not be changed.
func (s *Smoother) Weights(i int) (first int, weights []float64) {
	return s.rows[i].from, s.rows[i].weights
}

// Bins returns how many leading bins of a spectrum the Smoother reads.
func (s *Smoother) Bins() int { return s.bins }

// Smooth returns the average of x around each centre, in dst unless it is nil.
func (s *Smoother) Smooth(dst, x []float64) []float64 {
	if dst == nil {
		dst = make([]float64, len(s.rows))
	}
	rest := dst
	for i := range s.tiles {
		rest = s.tiles[i].smooth(rest, x)
	}
	return dst
}

// Ratio returns the average of x over that of y around each centre, in dst unless
// it is nil. It is quicker than Smooth twice, as it fetches each weight once.
func (s *Smoother) Ratio(dst, x, y []float64) []float64 {
	if dst == nil {
		dst = make([]float64, len(s.rows))
	}
	rest := dst
	for i := range s.tiles {
		t, ratios := &s.tiles[i], rest
		rest = t.smooth(rest, x)
		t.smooth(s.denominators[:], y)
		for j, denominator := range s.denominators[:t.count] {
			ratios[j] /= denominator
		}
	}
	return dst
}

// smooth fills the start of dst, and returns the rest.
func (t *tile) smooth(dst, x []float64) []float64 {
	if t.count == 1 {
		dst[0] = floats.Dot(t.weights, x[t.from:t.to])
	} else {
		gonum.Implementation{}.Dgemv(blas.NoTrans, t.count, t.to-t.from, 1, t.weights, t.to-t.from, x[t.from:t.to], 1, 0, dst, 1)
	}
	return dst[t.count:]
}

// Cross returns the cross-spectrum a·conj(b) averaged around each centre, in
// dst unless it is nil. Its phase is positive when a leads b.
func (s *Smoother) Cross(dst, a, b []complex128) []complex128 {
	if dst == nil {
		dst = make([]complex128, len(s.rows))
	}
	if s.parts[0] == nil {
		s.parts = [2][]float64{make([]float64, s.bins), make([]float64, s.bins)}
	}
	re, im, b := s.parts[0], s.parts[1][:len(s.parts[0])], b[:len(s.parts[0])]
	for i, x := range a[:len(re)] {
		product := x * cmplx.Conj(b[i])
		re[i], im[i] = real(product), imag(product)
	}
	s.smoothed = [2][]float64{s.Smooth(s.smoothed[0], re), s.Smooth(s.smoothed[1], im)}
	return cmplxs.Complex(dst, s.smoothed[0], s.smoothed[1])
}
