package spac

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// A solution is the least-squares step from a field.
type solution struct {
	step []float64 // by column
	// weights are by row. Their product with the residuals is the step in ln k.
	weights []float64
	// misfit is the RMS of what is left, in standard deviations.
	misfit float64
}

// solve reports false if the model does not fix k.
func (m model) solve(at field) (solution, bool) {
	rows, columns := m.effects.Dims()
	// The effects by column, and after them the residuals, all in standard deviations.
	weighted := make([]float64, (columns+1)*rows)
	column := func(c int) []float64 { return weighted[c*rows:][:rows] }
	for row, noise := range m.noise {
		scale := 1 / math.Sqrt(noise)
		for c, effect := range m.effects.RawRowView(row) {
			weighted[c*rows+row] = scale * effect
		}
		weighted[columns*rows+row] = scale * m.residual[row]
	}
	normal := blas64.Symmetric{Uplo: blas.Lower, N: columns, Stride: columns, Data: make([]float64, columns*columns)}
	blas64.Syrk(blas.NoTrans, 1, blas64.General{Rows: columns, Cols: rows, Stride: rows, Data: weighted}, 0, normal)
	pull := make([]float64, columns)
	for c := range pull {
		if pull[c] = floats.Dot(column(c), column(columns)); c != columnK {
			normal.Data[c*columns+c]++ // the prior
		}
	}
	pull[columnDriftX] -= real(at.drift) / driftDeviation
	pull[columnDriftY] -= imag(at.drift) / driftDeviation
	// The priors keep the matrix well conditioned, and a test of that would cost more than all the rest.
	factor, ok := lapack64.Potrf(normal)
	if !ok {
		return solution{}, false
	}
	step, first := slices.Clone(pull), make([]float64, columns)
	first[columnK] = 1
	for _, x := range [...][]float64{step, first} {
		blas64.Trsv(blas.NoTrans, factor, blas64.Vector{N: columns, Inc: 1, Data: x})
		blas64.Trsv(blas.Trans, factor, blas64.Vector{N: columns, Inc: 1, Data: x})
	}
	s := solution{step: step, weights: make([]float64, rows)}
	for row := range rows {
		s.weights[row] = floats.Dot(m.effects.RawRowView(row), first) / m.noise[row]
	}
	s.misfit = math.Sqrt(max(0, floats.Dot(column(columns), column(columns))-floats.Dot(step, pull)) / float64(rows-1))
	return s, !slices.ContainsFunc(s.step, math.IsNaN)
}

// equalWeights makes the solution that of Konno's recipe: the two legs count alike.
func (m model) equalWeights(s *solution) {
	w := 1 / (m.effects.At(0, columnK) + m.effects.At(1, columnK))
	s.weights = []float64{w, w}
	s.step[columnK] = floats.Dot(s.weights, m.residual)
}

// variance returns that of ln k from the unknowns in the columns from..to-1.
func (m model) variance(weights []float64, from, to int) (sum float64) {
	for c := from; c < to; c++ {
		var effect float64
		for row, w := range weights {
			effect += w * m.effects.At(row, c)
		}
		sum += effect * effect
	}
	return sum
}
