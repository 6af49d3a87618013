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

// solve is one linear fit, with a prior of one standard deviation on every unknown
// but ln k. It reports false if the model does not fix k.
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
	downhill := make([]float64, columns)
	for c := range downhill {
		downhill[c] = floats.Dot(column(c), column(columns))
		if c != columnK {
			normal.Data[c*columns+c]++ // the prior
		}
	}
	downhill[columnDriftX] -= real(at.drift) / driftDeviation
	downhill[columnDriftY] -= imag(at.drift) / driftDeviation
	// The priors keep the matrix well conditioned, and a test of that would cost more than all the rest.
	factor, ok := lapack64.Potrf(normal)
	if !ok {
		return solution{}, false
	}
	step := slices.Clone(downhill)
	inverseK := make([]float64, columns) // becomes the row for ln k of the normal matrix's inverse
	inverseK[columnK] = 1
	for _, x := range [...][]float64{step, inverseK} {
		blas64.Trsv(blas.NoTrans, factor, blas64.Vector{N: columns, Inc: 1, Data: x})
		blas64.Trsv(blas.Trans, factor, blas64.Vector{N: columns, Inc: 1, Data: x})
	}
	s := solution{step: step, weights: make([]float64, rows)}
	for row := range rows {
		s.weights[row] = floats.Dot(m.effects.RawRowView(row), inverseK) / m.noise[row]
	}
	remaining := floats.Dot(column(columns), column(columns)) - floats.Dot(step, downhill)
	s.misfit = math.Sqrt(max(0, remaining) / float64(rows-1))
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
