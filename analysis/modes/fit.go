package modes

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tsuji/analysis/ground"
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

// FitVs adjusts every layer's Vs, holding all else, so that the modes match the
// observations: equation (16) of Yamada, Noda and Uematsu, repeated with Levenberg's
// damping until it settles. It finds the best model near the start, not the best of all.
func FitVs(start ground.Model, observations []Observation) (Fit, error) {
	if err := errors.Join(start.Validate(), validateObservations(observations, len(start))); err != nil {
		return Fit{}, err
	}
	now, damping := linearise(slices.Clone(start), observations), 1.0
	var fit Fit
	for ; fit.Iterations < 200 && !fit.Converged; fit.Iterations++ {
		var step mat.VecDense
		step.MulVec(now.inverse(damping), now.gradient)
		trial, size := slices.Clone(now.model), mat.Norm(&step, math.Inf(1))
		for i := range trial {
			trial[i].Vs *= math.Exp(step.AtVec(i) * min(1, 0.3/size))
		}
		fit.Converged, damping = size < 1e-7, damping*4
		if trial.Validate() != nil {
			continue
		}
		if next := linearise(trial, observations); next.misfit < now.misfit {
			now, damping = next, max(damping/16, 1e-6)
		}
	}
	fit.Model, fit.Misfit, fit.Absent = now.model, now.misfit, now.absent
	scale := max(1, now.misfit)
	covariance := now.inverse(scale * scale)
	for i, l := range now.model {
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

// A linearisation holds the normal equations for changes in the logarithms of Vs.
type linearisation struct {
	model    ground.Model
	normal   *mat.SymDense
	gradient *mat.VecDense
	misfit   float64
	absent   int
}

func linearise(m ground.Model, observations []Observation) linearisation {
	n := len(m)
	l := linearisation{model: m, normal: mat.NewSymDense(n, nil), gradient: mat.NewVecDense(n, nil)}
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
		l.gradient.AddScaledVec(l.gradient, residual, v)
		l.misfit += residual * residual
	}
	l.misfit = math.Sqrt(l.misfit / float64(len(observations)))
	return l
}

// inverse returns that of the normal matrix with damping added to its diagonal.
func (l linearisation) inverse(damping float64) *mat.Dense {
	damped := mat.DenseCopyOf(l.normal)
	for i := range l.model {
		damped.Set(i, i, damped.At(i, i)+damping)
	}
	_ = damped.Inverse(damped) // a poor step from an ill-conditioned matrix is tried and refused like any other
	return damped
}
