package borehole

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// normal returns AᵀWA and AᵀWL of the rows last evaluated at x, with the prior's share.
func (p *problem) normal(x []float64, limit float64) (*mat.SymDense, []float64) {
	n := len(x)
	matrix, gradient := make([]float64, n*n), make([]float64, n)
	for i, v := range x {
		matrix[i*n+i], gradient[i] = 1/square(p.spread[i]), (v-p.start[i])/square(p.spread[i])
	}
	for _, c := range p.curves {
		var places []int
		for i := range c.slopes {
			if at := p.place(c, i); at >= 0 {
				places = append(places, at)
			}
		}
		for _, r := range c.upTo(limit) {
			for i, at := range places {
				weighted := r.weight * r.slopes[i]
				gradient[at] += weighted * r.residual
				for j, other := range places {
					matrix[at*n+other] += weighted * r.slopes[j]
				}
			}
		}
	}
	return mat.NewSymDense(n, matrix), gradient
}

// A minimum is where a descent ended.
type minimum struct {
	x         []float64
	cost      float64
	converged bool
}

// descend is Levenberg and Marquardt's method within the bounds, on the rows up to
// a frequency. It ends when a step gains less than the tolerance, as a share of the cost.
func (p *problem) descend(x []float64, limit, tolerance float64) minimum {
	const maxSteps = 100
	m := minimum{x: x, cost: p.evaluate(x, limit)}
	matrix, gradient := p.normal(x, limit)
	damping := 1e-3
	for range maxSteps {
		next, cost := p.step(m.x, matrix, gradient, damping), math.Inf(1)
		if next != nil {
			cost = p.evaluate(next, limit)
		}
		m.converged = math.Abs(m.cost-cost) <= tolerance*(m.cost+1) && damping < 1 || damping > 1e8
		if cost < m.cost {
			m.x, m.cost, damping = next, cost, damping/5
			matrix, gradient = p.normal(next, limit)
		} else {
			damping = max(8*damping, 1e-4)
		}
		if m.converged {
			break
		}
	}
	return m
}

// step returns the next point, or nil. Unknowns that press against a bound stay there.
func (p *problem) step(x []float64, matrix *mat.SymDense, gradient []float64, damping float64) []float64 {
	var free []int
	var downhill []float64
	for i, g := range gradient {
		if (x[i] > p.lower[i] || g < 0) && (x[i] < p.upper[i] || g > 0) {
			free, downhill = append(free, i), append(downhill, -g)
		}
	}
	if free == nil {
		return nil
	}
	var part mat.SymDense
	part.SubsetSym(matrix, free)
	for i := range free {
		part.SetSym(i, i, part.At(i, i)*(1+damping))
	}
	var factor mat.Cholesky
	if !factor.Factorize(&part) {
		return nil
	}
	change := mat.NewVecDense(len(free), nil)
	_ = factor.SolveVecTo(change, mat.NewVecDense(len(free), downhill)) // a poor step is caught by its cost
	next := slices.Clone(x)
	for j, i := range free {
		next[i] = min(max(x[i]+change.AtVec(j), p.lower[i]), p.upper[i])
	}
	return next
}

var everything = math.Inf(1)

// search returns minima, the best first. Each descent takes in the resonances from
// the lowest up, so that peaks are not matched with their neighbours. The first begins
// at the model, scaled to fit best, and the others at random around that.
func (p *problem) search(resonance float64, restarts int) []minimum {
	const assumedError = 0.1 // of a row, until residuals show it
	layers, top := len(p.column.layers), p.top()
	for _, c := range p.curves {
		for j := range c.rows {
			c.rows[j].weight = 1 / square(assumedError)
			if !p.smooth { // relative errors, or one high peak would decide
				c.rows[j].weight /= square(c.rows[j].observed())
			}
		}
	}
	firstLimit := max(2.5*resonance, 3*p.curves[0].band[0])
	scaled := p.bestScale(firstLimit)
	random := rand.New(rand.NewPCG(1, 1))
	var found []minimum
	for i := range 1 + restarts {
		x := slices.Clone(scaled)
		limit := firstLimit
		if i > 0 {
			for l := range layers {
				x[l] = min(max(x[l]+0.25*random.NormFloat64(), p.lower[l]), p.upper[l])
			}
			limit *= float64(1 + i%3) // or the lowest peak alone would draw all starts together
		}
		for ; limit < top; limit *= 1.7 {
			x = p.descend(x, limit, 1e-2).x
		}
		found = append(found, p.descend(x, everything, 1e-3))
	}
	slices.SortStableFunc(found, byCost)
	return found
}

// top returns the highest frequency that is fitted.
func (p *problem) top() (frequency float64) {
	for _, c := range p.curves {
		frequency = max(frequency, c.band[1])
	}
	return frequency
}

func byCost(a, b minimum) int { return cmp.Compare(a.cost, b.cost) }

func (p *problem) bestScale(limit float64) []float64 {
	best := minimum{x: p.start, cost: math.Inf(1)}
	for step := -10.0; step <= 10; step++ {
		x := slices.Clone(p.start)
		for l := range p.column.layers {
			x[l] += 0.06 * step
		}
		if cost := p.evaluate(x, limit); cost < best.cost {
			best = minimum{x: x, cost: cost}
		}
	}
	return best.x
}
