// Package arx fits Kinoshita's time-series models of a surface record y and a borehole record x:
//
//	Σ α[k]·y[n−k] = (Σ α[k])·x[n−b] + u[n]    k = 0..p, α[0] = 1
//	Σ β[k]·u[n−k] = w[n]                      k = 0..q, β[0] = 1
//
// with white w. Model I has q = 0. Everything is computed from sums of lagged products.
// These run over the same samples at every lag, where the paper pads with zeros:
// that would blur sharp resonances in a short frame.
package arx

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Products are the sums of products of y and x, each at lags from 0 up.
type Products struct {
	n    float64
	lags int           // how many of each
	sums *mat.SymDense // those of y first
	rows *mat.Dense    // the same, with both triangles stored
}

// NewProducts sums over the samples from..to-1 of all components. From must be at least maxLag.
func NewProducts(y, x [][]float64, from, to, maxLag int) *Products {
	lags := maxLag + 1
	p := &Products{n: float64(len(y) * (to - from)), lags: lags, sums: mat.NewSymDense(2*lags, nil)}
	for c := range y {
		p.add(y[c], y[c], 0, 0, from, to)
		p.add(y[c], x[c], 0, lags, from, to)
		p.add(x[c], x[c], lags, lags, from, to)
	}
	for i := range 2 * lags { // keeps records without noise solvable
		p.sums.SetSym(i, i, p.sums.At(i, i)*(1+1e-10))
	}
	p.rows = mat.DenseCopyOf(p.sums)
	return p
}

// add fills a block. Along a diagonal, each sum differs from the last by its two ends.
func (p *Products) add(a, b []float64, row, column, from, to int) {
	for offset := 1 - p.lags; offset < p.lags; offset++ {
		if offset < 0 && row == column {
			continue
		}
		i, j := max(0, -offset), max(0, offset)
		sum := floats.Dot(a[from-i:to-i], b[from-j:to-j])
		for {
			p.sums.SetSym(row+i, column+j, p.sums.At(row+i, column+j)+sum)
			if i, j = i+1, j+1; max(i, j) == p.lags {
				break
			}
			sum += a[from-i]*b[from-j] - a[to-i]*b[to-j]
		}
	}
}

// A Model is a fitted model. Alpha and Beta begin with their 1.
type Model struct {
	B           int
	Alpha, Beta []float64
	// Variance is that of w.
	Variance float64
	AIC      float64
}

// P returns the order of the ground's part.
func (m Model) P() int { return len(m.Alpha) - 1 }

// Q returns the order of the noise.
func (m Model) Q() int { return len(m.Beta) - 1 }

func (p *Products) aic(variance float64, parameters int) float64 {
	if !(variance > 0) {
		return math.Inf(1)
	}
	return p.n*math.Log(variance) + 2*float64(parameters)
}

// A Range of orders includes both ends.
type Range struct{ Low, High int }

// BestI returns the orders of model I with the least AIC, and that.
func (p *Products) BestI(delays, orders Range) (b, order int, aic float64) {
	aic = math.Inf(1)
	for delay := delays.Low; delay <= delays.High; delay++ {
		x := p.lags + delay
		k, value := p.bestOrder(orders, func(i, j int) float64 {
			return p.sums.At(i, j) - p.sums.At(i, x) - p.sums.At(j, x) + p.sums.At(x, x)
		})
		if value < aic {
			b, order, aic = delay, k, value
		}
	}
	return b, order, aic
}

// WithoutInput returns the least AIC of y as an autoregression that ignores x.
func (p *Products) WithoutInput(maxOrder int) float64 {
	_, aic := p.bestOrder(Range{1, maxOrder}, p.sums.At)
	return aic
}

// bestOrder regresses term 0 on the terms 1..order, given their products. One Cholesky
// factor gives the residuals of all orders.
func (p *Products) bestOrder(orders Range, product func(i, j int) float64) (order int, aic float64) {
	n := orders.High
	factor, target := make([]float64, n*n), make([]float64, n)
	left, aic := product(0, 0), math.Inf(1)
	for i := range n {
		row := factor[i*n:][:i+1]
		for j := range i {
			row[j] = (product(i+1, j+1) - floats.Dot(row[:j], factor[j*n:][:j])) / factor[j*n+j]
		}
		row[i] = math.Sqrt(product(i+1, i+1) - floats.Dot(row[:i], row[:i]))
		target[i] = (product(0, i+1) - floats.Dot(row[:i], target[:i])) / row[i]
		left -= target[i] * target[i]
		if value := p.aic(left/p.n, i+1); i+1 >= orders.Low && value < aic {
			order, aic = i+1, value
		}
	}
	return order, aic
}

// filter returns w's coefficients on the lagged y and x.
func (p *Products) filter(m Model) *mat.VecDense {
	c, gain := make([]float64, 2*p.lags), floats.Sum(m.Alpha)
	for j, beta := range m.Beta {
		floats.AddScaled(c[j:][:len(m.Alpha)], beta, m.Alpha)
		c[p.lags+m.B+j] = -gain * beta
	}
	return mat.NewVecDense(len(c), c)
}

func (p *Products) variance(m Model) float64 {
	c := p.filter(m)
	return mat.Inner(c, p.sums, c) / p.n
}

// slopes returns Σ w·∂w/∂θ and Σ ∂w/∂θ·∂w/∂θᵀ for θ = α[1..p], β[1..q]. Times 2/(N·σ²),
// they are the gradient and the approximate Hessian of ln σ².
func (p *Products) slopes(m Model) (*mat.VecDense, *mat.SymDense) {
	n, gain := m.P()+m.Q(), floats.Sum(m.Alpha)
	// A derivative of w is a short filter on y and one on x.
	type term struct {
		at      int
		weights []float64
	}
	negated := floats.ScaleTo(make([]float64, len(m.Beta)), -1, m.Beta)
	derivative := func(i int) [2]term {
		if i < m.P() {
			return [2]term{{i + 1, m.Beta}, {p.lags + m.B, negated}}
		}
		j := i - m.P() + 1
		return [2]term{{j, m.Alpha}, {p.lags + m.B + j, []float64{-gain}}}
	}
	c := p.filter(m).RawVector().Data
	gradient, hessian := mat.NewVecDense(n, nil), mat.NewSymDense(n, nil)
	derivatives, through := make([][2]term, n), make([]float64, 2*p.lags)
	for i := range n {
		derivatives[i] = derivative(i)
		clear(through)
		for _, t := range derivatives[i] {
			for k, w := range t.weights {
				floats.AddScaled(through, w, p.rows.RawRowView(t.at+k))
			}
		}
		gradient.SetVec(i, floats.Dot(through, c))
		for j, d := range derivatives[:i+1] {
			hessian.SetSym(j, i, floats.Dot(d[0].weights, through[d[0].at:][:len(d[0].weights)])+floats.Dot(d[1].weights, through[d[1].at:][:len(d[1].weights)]))
		}
	}
	return gradient, hessian
}

// newton returns the Newton step for the first count parameters, or nil.
func (p *Products) newton(m Model, count int) []float64 {
	gradient, hessian := p.slopes(m)
	var factor mat.Cholesky
	if !factor.Factorize(hessian.SliceSym(0, count)) {
		return nil
	}
	step := make([]float64, gradient.Len())
	_ = factor.SolveVecTo(mat.NewVecDense(count, step[:count]), gradient.SliceVec(0, count)) // a poor step is caught by its variance
	return step
}

func (p *Products) moved(m Model, step []float64, length float64) Model {
	m.Alpha, m.Beta = slices.Clone(m.Alpha), slices.Clone(m.Beta)
	floats.AddScaled(m.Alpha[1:], -length, step[:m.P()])
	floats.AddScaled(m.Beta[1:], -length, step[m.P():])
	m.Variance = p.variance(m)
	m.AIC = p.aic(m.Variance, m.P()+m.Q())
	return m
}

// Fit returns the model of the given orders with the greatest likelihood. It begins
// with the noise filter beta, cut or padded to q, and the α that is best for that.
func (p *Products) Fit(b, order, q int, beta []float64) Model {
	const maxSteps, smallGain = 20, 0.05
	m := Model{B: b, Alpha: make([]float64, order+1), Beta: make([]float64, q+1), AIC: math.Inf(1)}
	copy(m.Beta, beta)
	m.Alpha[0], m.Beta[0] = 1, 1
	step := p.newton(m, order)
	if step == nil {
		return m
	}
	m = p.moved(m, step, 1)
	for i := 0; q > 0 && i < maxSteps; i++ {
		if step = p.newton(m, order+q); step == nil {
			break
		}
		next := p.moved(m, step, 1)
		for length := 0.5; next.AIC > m.AIC && length > 1e-3; length /= 2 {
			next = p.moved(m, step, length)
		}
		gain := m.AIC - next.AIC
		if gain > 0 {
			m = next
		}
		if !(gain > smallGain) {
			break
		}
	}
	return m
}

// BestII returns the model II with the least AIC that is found by varying one order
// at a time, from a model I.
func (p *Products) BestII(start Model, delays, orders Range, maxQ int) Model {
	best := start
	try := func(b, order, q int, beta []float64) Model {
		m := p.Fit(b, order, q, beta)
		if m.AIC < best.AIC {
			best = m
		}
		return m
	}
	for range 3 {
		before, last := best, best
		for q := 1; q <= maxQ; q++ {
			last = try(before.B, before.P(), q, last.Beta)
		}
		for order, from := orders.Low, best; order <= orders.High; order++ {
			try(from.B, order, from.Q(), from.Beta)
			// A model I soaks up the noise's poles, so a lower p needs a higher q.
			if q := min(from.Q()+from.P()-order, maxQ); q > from.Q() && order >= from.P()-8 {
				try(from.B, order, q, from.Beta)
			}
		}
		for b, from := max(delays.Low, best.B-3), best; b <= min(delays.High, from.B+3); b++ {
			try(b, from.P(), from.Q(), from.Beta)
		}
		if before.AIC-best.AIC < 0.5 {
			break
		}
	}
	return best
}

// Covariance returns that of α[1..p] and β[1..q], the inverse of Fisher's information, or nil.
func (p *Products) Covariance(m Model) *mat.SymDense {
	_, hessian := p.slopes(m)
	var factor mat.Cholesky
	if !factor.Factorize(hessian) {
		return nil
	}
	var covariance mat.SymDense
	_ = factor.InverseTo(&covariance) // large variances say the same as its warning
	covariance.ScaleSym(m.Variance*p.n/(p.n-float64(m.P()+m.Q())), &covariance)
	return &covariance
}
