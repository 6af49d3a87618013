package modes

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tsuji/analysis/ground"
	"tsuji/analysis/internal/leastsquares"
)

// An Observation is a measured phase velocity of one mode.
type Observation struct {
	Wave                Wave
	Mode                int
	Frequency, Velocity float64
	// Deviation is the velocity's standard deviation, which weights it. With 0 it is 1 % of the velocity.
	Deviation float64
}

func (o Observation) deviation() float64 {
	if o.Deviation == 0 {
		return o.Velocity / 100
	}
	return o.Deviation
}

// A Fit is the result of [FitVs].
type Fit struct {
	Model ground.Model
	// Deviation is the standard deviation of each layer's Vs, to first order, from those
	// of the observations, widened by Misfit if that exceeds 1. It is at most about Vs
	// itself, which means that the data do not fix that layer.
	Deviation []float64
	// Misfit is the root mean square of the residuals, each over its standard deviation.
	Misfit float64
	// Absent counts the observations whose mode the model lacks. They are compared with the half-space's Vs.
	Absent     int
	Iterations int
	Converged  bool
}

// The course of a fit, whose unknowns are the logarithms of Vs. All are chosen.
const (
	maxFitTrials = 200
	longestStep  = 0.3
	settledStep  = 1e-7
	// The damping falls by dampingFactor after a step that is accepted, and rises by it after one that is not.
	startDamping  = 1
	dampingFactor = 4
	leastDamping  = 1e-6
)

func nextDamping(damping float64, accepted bool) float64 {
	if accepted {
		return max(damping/dampingFactor, leastDamping)
	}
	return damping * dampingFactor
}

// FitVs adjusts every layer's Vs, holding all else, so that the modes match the
// observations: equation (16) of Yamada, Noda and Uematsu, repeated with Levenberg's
// damping until it settles. It finds the best model near the start, not the best of all.
func FitVs(start ground.Model, observations []Observation) (Fit, error) {
	if err := errors.Join(start.Validate(), validateObservations(observations, len(start))); err != nil {
		return Fit{}, err
	}
	problem := &vsProblem{start: start, observations: observations}
	r := new(leastsquares.Solver).Minimise(context.Background(), problem, make([]float64, len(start)), leastsquares.Settings{
		Damping:     leastsquares.Damping{Start: startDamping, Next: nextDamping},
		LongestStep: longestStep,
		MaxTrials:   maxFitTrials,
		Converged:   func(t leastsquares.Trial) bool { return t.Length < settledStep },
	})
	best := linearise(problem.model(r.X), observations)
	fit := Fit{Model: best.model, Misfit: best.misfit, Absent: best.absent, Iterations: r.Trials, Converged: r.Status == leastsquares.Converged}
	scale := max(1, best.misfit)
	covariance := best.inverse(scale * scale)
	for i, l := range best.model {
		fit.Deviation = append(fit.Deviation, l.Vs*scale*math.Sqrt(covariance.At(i, i)))
	}
	return fit, nil
}

func validateObservations(observations []Observation, unknowns int) error {
	if len(observations) < unknowns {
		return fmt.Errorf("there are %d observations, too few for the Vs of %d layers", len(observations), unknowns)
	}
	for i, o := range observations {
		if !(o.Mode >= 0 && o.Frequency > 0 && o.Velocity > 0 && o.Deviation >= 0) || math.IsInf(o.Frequency+o.Velocity+o.Deviation, 0) {
			return fmt.Errorf("observation %d: the frequency and velocity must be positive, and the mode and deviation not negative", i+1)
		}
	}
	return nil
}

// A vsProblem has for its unknowns the logarithms of each layer's Vs over the start's.
type vsProblem struct {
	start        ground.Model
	observations []Observation
	last         linearisation // left by Cost
}

func (p *vsProblem) model(x []float64) ground.Model {
	m := slices.Clone(p.start)
	for i := range m {
		m[i].Vs *= math.Exp(x[i])
	}
	return m
}

func (p *vsProblem) Cost(x []float64) float64 {
	m := p.model(x)
	if m.Validate() != nil {
		return math.Inf(1)
	}
	p.last = linearise(m, p.observations)
	return p.last.misfit
}

func (p *vsProblem) Linearise(_ []float64, normal *mat.SymDense, downhill []float64) {
	normal.CopySym(p.last.normal)
	copy(downhill, p.last.downhill.RawVector().Data)
}

// A linearisation holds the normal equations for changes in the logarithms of Vs.
type linearisation struct {
	model    ground.Model
	normal   *mat.SymDense
	downhill *mat.VecDense
	misfit   float64
	absent   int
}

func linearise(m ground.Model, observations []Observation) linearisation {
	n := len(m)
	l := linearisation{model: m, normal: mat.NewSymDense(n, nil), downhill: mat.NewVecDense(n, nil)}
	row := make([]float64, n)
	for _, o := range observations {
		// An absent mode is taken at its cut-off, so that losing it cannot improve the fit.
		velocity := m[n-1].Vs
		clear(row)
		row[n-1] = velocity
		if found := At(m, o.Wave, o.Mode+1, o.Frequency); len(found) > o.Mode {
			velocity = found[o.Mode].PhaseVelocity
			phase, _ := found[o.Mode].Derivatives()
			for i, d := range phase {
				row[i] = d.Vs * m[i].Vs
			}
		} else {
			l.absent++
		}
		floats.Scale(1/o.deviation(), row)
		residual, v := (o.Velocity-velocity)/o.deviation(), mat.NewVecDense(n, row)
		l.normal.SymRankOne(l.normal, 1, v)
		l.downhill.AddScaledVec(l.downhill, residual, v)
		l.misfit += residual * residual
	}
	l.misfit = math.Sqrt(l.misfit / float64(len(observations)))
	return l
}

// inverse returns that of the normal matrix, with the weight of a prior added to its diagonal.
func (l linearisation) inverse(prior float64) *mat.Dense {
	matrix := mat.DenseCopyOf(l.normal)
	for i := range l.model {
		matrix.Set(i, i, matrix.At(i, i)+prior)
	}
	_ = matrix.Inverse(matrix) // the prior keeps it regular, so this only warns of the condition
	return matrix
}
