package invert

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// An objective is the cost that one task lowers. It is not safe for concurrent use.
type objective struct {
	ctx      context.Context
	space    space
	targets  []*target
	observed [][]float64 // by target
	centre   []float64   // to which coordinates are drawn where the data are silent
	work     workspace
	scratch  []float64
}

func (p *problem) objective(ctx context.Context) *objective {
	o := &objective{ctx: ctx, space: p.space, targets: p.targets, centre: make([]float64, p.space.size())}
	for _, t := range p.targets {
		o.observed = append(o.observed, t.observed)
	}
	return o
}

func (o *objective) residuals(dst, x []float64) []float64 {
	m := o.space.ground(x)
	dst = dst[:0]
	for i, t := range o.targets {
		dst = t.residuals(dst, o.observed[i], m, &o.work)
	}
	return o.space.penalties(dst, x)
}

// trusted is the residual, in standard deviations, up to which the M-estimator is least squares.
// Beyond it a point's pull falls, as with Cauchy's weights.
const trusted = 2.5

func weight(residual float64) float64 { return min(1, trusted*trusted/(residual*residual)) }

// loss is the sum of squares for small residuals, and grows only as the logarithm of large ones.
func loss(residuals []float64) (sum float64) {
	for _, r := range residuals {
		if math.Abs(r) <= trusted {
			sum += r * r
		} else {
			sum += trusted * trusted * (1 - math.Log(weight(r)))
		}
	}
	return sum
}

// assess leaves the residuals in o.scratch.
func (o *objective) assess(x []float64) candidate {
	o.scratch = o.residuals(o.scratch, x)
	distance := floats.Distance(x, o.centre, 2)
	return candidate{x, loss(o.scratch) + distance*distance}
}

// linearise returns the weighted normal equations for a step from x, by forward differences.
func (o *objective) linearise(x, residuals []float64) (normal *mat.SymDense, downhill []float64) {
	n := len(x)
	columns, moved, weighted := make([][]float64, n), slices.Clone(x), make([]float64, len(residuals))
	normal, downhill = mat.NewSymDense(n, nil), make([]float64, n)
	for j := range x {
		step := math.Copysign(5e-4*o.space.limit(), -x[j])
		moved[j] += step
		columns[j] = o.residuals(make([]float64, 0, len(residuals)), moved)
		moved[j] = x[j]
		for i, r := range residuals {
			columns[j][i] = (columns[j][i] - r) / step
			weighted[i] = weight(r) * columns[j][i]
		}
		for k := range j + 1 {
			normal.SetSym(j, k, floats.Dot(weighted, columns[k]))
		}
		normal.SetSym(j, j, normal.At(j, j)+1)
		downhill[j] = o.centre[j] - x[j] - floats.Dot(weighted, residuals)
	}
	return normal, downhill
}

// An effort says when a refinement ends: after so many steps, or after one that gains less.
type effort struct {
	steps int
	gain  float64
}

var (
	rough    = effort{8, 0.3}
	patient  = effort{20, 0.1}
	thorough = effort{30, 0.002}
)

// refine is Levenberg's damped least squares, with the weights renewed at each step.
func (o *objective) refine(start []float64, e effort) candidate {
	now, damping := o.assess(start), 0.0
	for range e.steps {
		if o.ctx.Err() != nil {
			break
		}
		normal, downhill := o.linearise(now.x, o.scratch)
		if damping == 0 {
			damping = 0.01 * mat.Trace(normal) / float64(len(start))
		}
		next, tries := now, 0
		for ; tries < 8 && !(next.cost < now.cost); tries++ {
			next = o.assess(o.stepFrom(now.x, normal, downhill, damping))
			damping *= 5
		}
		if !(next.cost < now.cost) {
			break
		}
		gain := now.cost - next.cost
		now, damping = next, damping/25
		if gain < e.gain {
			break
		}
	}
	return now
}

// stepFrom solves the damped equations, holding the coordinates that press against a limit.
func (o *objective) stepFrom(x []float64, normal *mat.SymDense, downhill []float64, damping float64) []float64 {
	n, limit := len(x), o.space.limit()
	damped := mat.NewSymDense(n, nil)
	damped.CopySym(normal)
	for j := range x {
		damped.SetSym(j, j, normal.At(j, j)+damping)
		if math.Abs(x[j]) >= limit && x[j]*downhill[j] > 0 {
			damped.SetSym(j, j, 1e9*damped.At(j, j))
		}
	}
	var cholesky mat.Cholesky
	next := make([]float64, n)
	if cholesky.Factorize(damped) {
		// A poor step from an ill-conditioned matrix is tried and refused like any other.
		_ = cholesky.SolveVecTo(mat.NewVecDense(n, next), mat.NewVecDense(n, downhill))
	}
	for j := range next {
		next[j] = clamp(x[j]+next[j], limit)
	}
	return next
}
