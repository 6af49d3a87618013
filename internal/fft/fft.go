// Package fft is the forward transform, for the windows of the spectral methods.
// It is about three times as fast as gonum's, which would take half of all the
// time that H/V may cost. Anything less hurried uses gonum.
package fft

import (
	"math"
	"math/cmplx"
)

// Length returns the shortest length of at least n that can be transformed: one
// without a prime factor above 5.
func Length(n int) int {
	for n = max(n, 2); ; n++ {
		if _, rest := factors(n); rest == 1 {
			return n
		}
	}
}

// factors returns the radices of the passes. The largest come last, because the
// last pass needs no twiddle factors.
func factors(n int) (radices []int, rest int) {
	for _, radix := range [...]int{4, 2, 3, 5} {
		for ; n%radix == 0; n /= radix {
			radices = append(radices, radix)
		}
	}
	return radices, n
}

// A Real transforms sequences of one length. It holds scratch space.
type Real struct {
	inner *Complex
	data  []complex128
	// split holds the factors that part the transforms of the even and the odd
	// samples, which go in as one complex sequence. It is nil for an odd length.
	split []complex128
}

// NewReal prepares for a length that Length has returned.
func NewReal(n int) *Real {
	r, points := &Real{}, n
	if n%2 == 0 {
		points /= 2
		r.split = make([]complex128, points/2+1)
		for k := range r.split {
			r.split[k] = -0.5i * root(k, n)
		}
	}
	r.inner = NewComplex(points)
	r.data = make([]complex128, points)
	return r
}

// root returns e^(−2πik/n).
func root(k, n int) complex128 { return cmplx.Rect(1, -2*math.Pi*float64(k)/float64(n)) }

// Coefficients returns the first n/2+1 sums of x[j]·e^(−2πijk/n), unscaled, in
// dst unless it is nil.
func (r *Real) Coefficients(dst []complex128, x []float64) []complex128 {
	if dst == nil {
		dst = make([]complex128, len(x)/2+1)
	}
	z := r.data
	if r.split == nil {
		for i := range z {
			z[i] = complex(x[i], 0)
		}
	} else {
		for i := range z {
			z[i] = complex(x[2*i], x[2*i+1])
		}
	}
	z = r.inner.run(z)
	if r.split == nil {
		copy(dst, z)
		return dst
	}
	half := len(z)
	dst[0], dst[half] = complex(real(z[0])+imag(z[0]), 0), complex(real(z[0])-imag(z[0]), 0)
	for k := 1; k < len(r.split); k++ {
		a, b := z[k], cmplx.Conj(z[half-k])
		even, odd := scale(0.5, a+b), r.split[k]*(a-b)
		dst[k], dst[half-k] = even+odd, cmplx.Conj(even-odd)
	}
	return dst
}
