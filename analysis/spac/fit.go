package spac

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	// firstMinimum is where J0 turns. Beyond it a coherence fits several wavenumbers.
	firstMinimum = 3.8317
	// directionShare scales the variance that one plane wave from a random
	// direction would cause. At a half, the 95 % interval just reaches the error
	// from the worst direction.
	directionShare = 0.5
	maxHarmonics   = 10
)

// A point is the wavenumber fitted at one frequency. Its variances are those of ln k.
type point struct {
	frequency float64
	k         float64
	solved    bool
	// misfit is the RMS of the coherences about the fit, in standard deviations.
	misfit     float64
	replicates replicates
	// direction, loss and scatter are the variances from the unknown direction
	// of arrival, from incoherent noise, and from uneven ground.
	direction, loss, scatter float64
}

func (p *point) velocity() float64 { return 2 * math.Pi * p.frequency / p.k }

func (p *point) systematic() float64 { return p.direction + p.loss + p.scatter }

// A fitter finds the k for which J0(kr) matches the links' coherences.
type fitter struct {
	links  []link
	method Method
	// loss is the standard deviation of the share of coherence that noise takes.
	loss float64

	trials [][]float64 // J0 by trial wavenumber and link
	trialK []float64
}

func newFitter(links []link, method Method, loss float64) *fitter {
	f := &fitter{links: links, method: method, loss: loss}
	shortest, longest := distances(links)
	for k := 0.15 / longest; k < firstMinimum/shortest; k *= 1.03 {
		row := make([]float64, len(links))
		for p, l := range links {
			row[p] = math.J0(k * l.distance)
		}
		f.trials, f.trialK = append(f.trials, row), append(f.trialK, k)
	}
	return f
}

func distances(links []link) (shortest, longest float64) {
	shortest = math.Inf(1)
	for _, l := range links {
		shortest, longest = min(shortest, l.distance), max(longest, l.distance)
	}
	return shortest, longest
}

// search returns the best of the trial wavenumbers at frequency index i.
func (f *fitter) search(i int) float64 {
	best, least := 0, math.Inf(1)
	for t, row := range f.trials {
		var cost float64
		for p, l := range f.links {
			r := l.coherence[i] - row[p]
			cost += r * r
		}
		if cost < least {
			best, least = t, cost
		}
	}
	return f.trialK[best]
}

// fit solves Σ w·(coherence − J0(kr)) = 0 at frequency index i. The methods differ only in w.
func (f *fitter) fit(i int, frequency float64) point {
	result := point{frequency: frequency, k: f.search(i)}
	for range 25 {
		m := f.linearise(i, result.k)
		weights := f.weights(m)
		step := floats.Dot(weights, m.residual)
		if math.IsNaN(step) || result.k < f.trialK[0]/2 || result.k > 1.1*f.trialK[len(f.trialK)-1] {
			break
		}
		result.k *= math.Exp(min(max(step, -0.1), 0.1))
		if math.Abs(step) < 1e-4 {
			f.assess(&result, i, m, weights)
			break
		}
	}
	return result
}

// A linearised model describes, link by link, the coherences near one wavenumber.
// Their covariance is diag(noise) + U·Uᵀ, where U's columns are the patterns.
type linearised struct {
	residual []float64 // measured minus J0
	slope    []float64 // of J0 by ln k
	scatter  []float64 // variance from uneven ground, higher modes and the like
	noise    []float64 // that, and sampling variance
	// patterns has a row per link. Column 0 is the effect of incoherent noise,
	// and the others are those of the direction's even harmonics.
	patterns *mat.Dense
}

func (f *fitter) linearise(i int, k float64) linearised {
	n := len(f.links)
	_, longest := distances(f.links)
	harmonics := min(maxHarmonics, 2+int(k*longest/2))
	m := linearised{make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n), mat.NewDense(n, 1+2*harmonics, nil)}
	for p, l := range f.links {
		x := k * l.distance
		j0 := math.J0(x)
		m.residual[p], m.slope[p] = l.coherence[i]-j0, -x*math.J1(x)
		row := m.patterns.RawRowView(p)
		row[0] = f.loss * j0
		for h := 1; h <= harmonics; h++ {
			size := math.Sqrt(2*directionShare) * math.Jn(2*h, x)
			sin, cos := math.Sincos(2 * float64(h) * l.azimuth)
			row[2*h-1], row[2*h] = size*cos, size*sin
		}
		scatter := 0.004 + 0.015*x
		m.scatter[p] = scatter * scatter
		// A window holds about five independent values under the default smoothing.
		m.noise[p] = m.scatter[p] + (1-j0*j0)/(2*5*float64(l.windows))
	}
	return m
}

// solve returns the inverse covariance times v, by Woodbury's identity.
func (m linearised) solve(v []float64) []float64 {
	links, columns := m.patterns.Dims()
	out := floats.DivTo(make([]float64, links), v, m.noise)
	inner, projected := mat.NewSymDense(columns, nil), mat.NewVecDense(columns, nil)
	for c := range columns {
		inner.SetSym(c, c, 1)
	}
	for p := range links {
		inner.SymRankOne(inner, 1/m.noise[p], m.patterns.RowView(p))
		projected.AddScaledVec(projected, out[p], m.patterns.RowView(p))
	}
	var cholesky mat.Cholesky
	if !cholesky.Factorize(inner) || cholesky.SolveVecTo(projected, projected) != nil {
		floats.Scale(math.NaN(), out)
		return out
	}
	for p := range links {
		out[p] -= mat.Dot(m.patterns.RowView(p), projected) / m.noise[p]
	}
	return out
}

// weights returns w, scaled so that w·residual is the correction to ln k.
func (f *fitter) weights(m linearised) []float64 {
	var w []float64
	if f.method == LSPAC {
		w = []float64{1, 1}
	} else {
		w = m.solve(m.slope)
	}
	floats.Scale(1/floats.Dot(w, m.slope), w)
	return w
}

// assess carries each source of error through the weights.
func (f *fitter) assess(result *point, i int, m linearised, weights []float64) {
	result.solved = true
	for p, w := range weights {
		result.replicates.addScaled(w, &f.links[p].replicates[i])
		result.scatter += w * w * m.scatter[p]
	}
	var effects mat.VecDense
	effects.MulVec(m.patterns.T(), mat.NewVecDense(len(weights), weights))
	result.loss = effects.AtVec(0) * effects.AtVec(0)
	worst := f.worstDirection(result.k, weights) / 1.96
	result.direction = max(mat.Dot(&effects, &effects)-result.loss, worst*worst)
	result.misfit = math.Sqrt(max(0, floats.Dot(m.residual, m.solve(m.residual))) / float64(len(weights)-1))
}

// worstDirection returns how far, in ln k, the true wavenumber could be from
// the fitted k if all the noise were one plane wave. The linearised variance
// misses the large errors of a layout that is nearly a line.
func (f *fitter) worstDirection(k float64, weights []float64) (worst float64) {
	const directions, step, limit = 24, 0.04, 0.8
	var target float64
	for p, l := range f.links {
		target += weights[p] * math.J0(k*l.distance)
	}
	phases := make([]float64, len(f.links))
	for d := range directions {
		for p, l := range f.links {
			phases[p] = k * l.distance * math.Cos(math.Pi*float64(d)/directions-l.azimuth)
		}
		// excess is the correction that the fit would make, were the truth k·e^x.
		excess := func(x float64) float64 {
			sum, factor := -target, math.Exp(x)
			for p, phase := range phases {
				sum += weights[p] * math.Cos(factor*phase)
			}
			return sum
		}
		y := excess(0)
		sign := math.Copysign(1, -y)
		for x := step; x < limit; x += step {
			next := excess(sign * x)
			if next*y <= 0 {
				worst = max(worst, x-step*next/(next-y))
				break
			}
			y = next
		}
	}
	return worst
}
