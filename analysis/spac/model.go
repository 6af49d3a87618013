package spac

import (
	"math"
	"math/cmplx"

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

// All of these are chosen.
const (
	// directionShare scales the variance of the departures. At a half, the 95 %
	// interval just reaches the error from the worst directions.
	directionShare = 0.5
	// The series is summed to extraHarmonics beyond the largest kr, and at most to maxHarmonics.
	extraHarmonics, maxHarmonics = 3, 20
	// driftDeviation is the prior's, which only keeps the drift from wandering
	// where the layout cannot see it.
	driftDeviation = 1
	// Uneven ground gives a coherence a standard deviation of baseScatter + scatterPerKR·kr.
	baseScatter, scatterPerKR = 0.004, 0.015
	// valuesPerWindow is about how many independent values a window holds under the default smoothing.
	valuesPerWindow = 5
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
	harmonics := min(maxHarmonics, extraHarmonics+int(at.k*f.longest))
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
		scatter := baseScatter + scatterPerKR*x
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
			m.noise[row] = m.scatter[row] + max(0, 1-value[0]*value[0]-value[1]*value[1])/(2*valuesPerWindow*float64(l.windows))
		}
	}
	return m
}

// expand sums the series for one link and returns its real and imaginary part.
// It fills in the two parts' effects of k, the drift and the harmonics.
func expand(effects [2][]float64, firstHarmonic int, bessel []float64, x, azimuth float64, drift complex128) (value [2]float64) {
	value[0] = bessel[0]
	effects[0][columnK] = -x * bessel[1]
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
			column := firstHarmonic + 2*(n-2)
			effects[part][column] = size * real(rotation)
			effects[part][column+1] = size * imag(rotation)
		}
	}
	return value
}
