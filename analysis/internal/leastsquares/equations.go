package leastsquares

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"
)

// equations are the normal equations at a point, and the buffers for solving them.
type equations struct {
	normal   mat.SymDense
	downhill []float64

	free     []int     // the unknowns that take part in a step
	damped   []float64 // their matrix, and then its Cholesky factor
	solution []float64 // by free unknown
	step     []float64 // by unknown
}

func (e *equations) reset(unknowns int) {
	e.normal.Reset()
	e.normal.ReuseAsSym(unknowns)
	e.downhill = zeroed(e.downhill, unknowns)
}

// solve returns the damped step from x, which is valid until the next call. It reports
// false if the bounds hold every unknown, or the damped matrix is not positive definite.
func (e *equations) solve(x []float64, damping float64, s *Settings) (step []float64, ok bool) {
	e.free = e.free[:0]
	for i := range x {
		if s.Bounds.Stiffness != 0 || !s.Bounds.holds(i, x[i], e.downhill[i]) {
			e.free = append(e.free, i)
		}
	}
	n := len(e.free)
	if n == 0 {
		return nil, false
	}

	e.damped = zeroed(e.damped, n*n)
	e.solution = zeroed(e.solution, n)
	for row, i := range e.free {
		for column := row; column < n; column++ {
			e.damped[row*n+column] = e.normal.At(i, e.free[column])
		}
		diagonal := &e.damped[row*n+row]
		if s.Damping.Marquardt {
			*diagonal *= 1 + damping
		} else {
			*diagonal += damping
		}
		if s.Bounds.holds(i, x[i], e.downhill[i]) {
			*diagonal *= s.Bounds.Stiffness
		}
		e.solution[row] = e.downhill[i]
	}

	// The condition is not estimated: a poor step is tried and refused like any other.
	factor, ok := lapack64.Potrf(blas64.Symmetric{Uplo: blas.Upper, N: n, Stride: n, Data: e.damped})
	if !ok {
		return nil, false
	}
	lapack64.Potrs(factor, blas64.General{Rows: n, Cols: 1, Stride: 1, Data: e.solution})
	e.step = zeroed(e.step, len(x))
	for row, i := range e.free {
		e.step[i] = e.solution[row]
	}
	return e.step, !slices.ContainsFunc(e.step, math.IsNaN)
}

// zeroed returns n zeros, in the buffer if it has room.
func zeroed(buffer []float64, n int) []float64 {
	buffer = slices.Grow(buffer[:0], n)[:n]
	clear(buffer)
	return buffer
}
