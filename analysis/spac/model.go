package spac

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tsuji/dsp"
)

// The coherence of a pair r apart, at azimuth φ, is
//
//	(1 − loss) · [J0(kr) + 2 Σ iⁿ Jn(kr) · Re(cn · e^(−inφ))]
//
// where cn is the mean of e^(inθ) over the directions θ in which the waves
// travel. The imaginary parts give c1, the drift. As the directions' weights are
// positive, each further cn lies near c1ⁿ: exactly there for a single wave, and
// anywhere when there is no drift. The fit takes those departures as random.

const (
	// directionShare scales the variance of the departures. At a half, the 95 %
	// interval just reaches the error from the worst directions.
	directionShare = 0.5
	maxHarmonics   = 20
	// driftDeviation is the prior's, which only keeps the drift from wandering
	// where the layout cannot see it.
	driftDeviation = 1
)

// A field is a guess at the waves at one frequency.
type field struct {
	k     float64
	drift complex128
}

// A model is the coherences near a field, linearised. It has a row for each
// link's real part, and with phases a further one for each imaginary part.
type model struct {
	residual []float64 // measured minus predicted
	scatter  []float64 // variance from uneven ground, higher modes and the like
	noise    []float64 // that, and sampling variance
	// effects has a column for each unknown. But for ln k's, they are scaled to
	// one standard deviation.
	effects       *mat.Dense
	firstHarmonic int
}

// The columns of effects. One for each sensor's phase error follows, then two for each harmonic.
const (
	columnK = iota
	columnDriftX
	columnDriftY
	columnLoss
	columnPhase
)

func (f *fitter) linearise(i int, at field, phases bool) model {
	rows := len(f.links)
	if phases {
		rows *= 2
	}
	harmonics := min(maxHarmonics, 3+int(at.k*f.longest))
	m := model{residual: make([]float64, rows), scatter: make([]float64, rows), noise: make([]float64, rows), firstHarmonic: columnPhase + f.sensors}
	m.effects = mat.NewDense(rows, m.firstHarmonic+2*(harmonics-1), nil)
	bessel, unused := make([]float64, harmonics+2), make([]float64, m.effects.RawMatrix().Cols)
	for p, l := range f.links {
		parts := [2][]float64{m.effects.RawRowView(p), unused}
		if phases {
			parts[1] = m.effects.RawRowView(p + len(f.links))
		}
		x := at.k * l.distance
		fillBessel(bessel, x)
		value := expand(parts, m.firstHarmonic, bessel, x, l.azimuth, at.drift)
		scatter := 0.004 + 0.015*x
		for part, measured := range [...]series{l.re, l.im} {
			row := p + part*len(f.links)
			if row >= rows {
				break
			}
			floats.Scale(1-f.losses[i].mean, parts[part])
			parts[part][columnLoss] = -f.losses[i].deviation * value[part]
			// A phase error turns the coherence, and so trades one part for the other.
			turn := f.phaseDeviation(i) * [...]float64{-l.im.values[i], l.re.values[i]}[part]
			parts[part][columnPhase+l.a], parts[part][columnPhase+l.b] = turn, -turn

			m.residual[row] = measured.values[i] - (1-f.losses[i].mean)*value[part]
			m.scatter[row] = scatter * scatter
			// A window holds about five independent values under the default smoothing.
			m.noise[row] = m.scatter[row] + max(0, 1-value[0]*value[0]-value[1]*value[1])/(2*5*float64(l.windows))
		}
	}
	return m
}

// expand sums the series for one link and returns its real and imaginary part.
// It fills in the two parts' effects of k, the drift and the harmonics.
func expand(effects [2][]float64, firstHarmonic int, bessel []float64, x, azimuth float64, drift complex128) (value [2]float64) {
	value[0], effects[0][columnK] = bessel[0], -x*bessel[1]
	spread := max(0, 1-dsp.Power(drift))
	turn := cmplx.Rect(1, -azimuth)
	rotation, power := complex(1, 0), complex(1, 0) // e^(−inφ) and c1^(n−1)
	for n := 1; n < len(bessel)-1; n++ {
		rotation *= turn
		part, sign := n%2, 2-4*float64(n/2%2) // 2·iⁿ
		slope := complex(sign*bessel[n]*float64(n)*driftDeviation, 0) * power * rotation
		effects[part][columnDriftX] += real(slope)
		effects[part][columnDriftY] -= imag(slope)
		power *= drift
		value[part] += sign * bessel[n] * real(power*rotation)
		effects[part][columnK] += sign * x * (bessel[n-1] - bessel[n+1]) / 2 * real(power*rotation)
		if n >= 2 {
			size := math.Sqrt(2*directionShare) * min(1, float64(n*(n-1))/2*spread) * bessel[n]
			effects[part][firstHarmonic+2*(n-2)], effects[part][firstHarmonic+2*(n-2)+1] = size*real(rotation), size*imag(rotation)
		}
	}
	return value
}

// fillBessel sets j[n] to Jn(x), by the recurrence that is stable downwards.
func fillBessel(j []float64, x float64) {
	last := len(j) - 1
	j[last], j[last-1] = math.Jn(last, x), math.Jn(last-1, x)
	for n := last - 1; n > 0; n-- {
		j[n-1] = 2*float64(n)/x*j[n] - j[n+1]
	}
}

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
	weighted := mat.NewDense(columns, rows, nil)
	weighted.Apply(func(_, row int, v float64) float64 { return v / math.Sqrt(m.noise[row]) }, m.effects.T())
	var normal mat.SymDense
	normal.SymOuterK(1, weighted)
	for c := columnK + 1; c < columns; c++ {
		normal.SetSym(c, c, normal.At(c, c)+1)
	}
	scaled := floats.DivTo(make([]float64, rows), m.residual, m.noise)
	var pull, step, first mat.VecDense
	pull.MulVec(m.effects.T(), mat.NewVecDense(rows, scaled))
	pull.SetVec(columnDriftX, pull.AtVec(columnDriftX)-real(at.drift)/driftDeviation)
	pull.SetVec(columnDriftY, pull.AtVec(columnDriftY)-imag(at.drift)/driftDeviation)
	unit := mat.NewVecDense(columns, nil)
	unit.SetVec(columnK, 1)
	var cholesky mat.Cholesky
	if !cholesky.Factorize(&normal) || cholesky.SolveVecTo(&step, &pull) != nil || cholesky.SolveVecTo(&first, unit) != nil {
		return solution{}, false
	}
	s := solution{step: step.RawVector().Data, weights: make([]float64, rows)}
	for row := range rows {
		s.weights[row] = floats.Dot(m.effects.RawRowView(row), first.RawVector().Data) / m.noise[row]
	}
	s.misfit = math.Sqrt(max(0, floats.Dot(m.residual, scaled)-mat.Dot(&step, &pull)) / float64(rows-1))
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
