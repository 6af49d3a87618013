// Package leastsquares lowers a sum of squares by damped Gauss-Newton steps: the
// method of Levenberg and Marquardt, within bounds.
//
// Each trial solves (JᵀWJ + D)·step = −JᵀWr, where r are the residuals, J their
// derivatives, W their weights and D the damping. A trial that lowers the cost is
// accepted, and any other is refused. The search finds the minimum that lies
// downhill of its start, which need not be the lowest.
package leastsquares

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// A Problem is a cost and its normal equations. Its methods must not keep x.
type Problem interface {
	// Cost returns the weighted sum of squares at x, or any measure that rises and
	// falls with it. It is +Inf or NaN where x is impossible.
	Cost(x []float64) float64
	// Linearise puts JᵀWJ into normal and −JᵀWr into downhill, which are both zero at first.
	// The last call of Cost was for the same x, so its residuals can be used again.
	Linearise(x []float64, normal *mat.SymDense, downhill []float64)
}

// Settings say how a search steps and when it ends.
type Settings struct {
	Damping Damping
	Bounds  Bounds
	// LongestStep is the most that an unknown may change in a step. A longer step
	// is shortened, and keeps its direction. 0 is no limit.
	LongestStep float64
	// Converged is asked after every trial, accepted or not.
	Converged func(Trial) bool
	// These limit the trials, the accepted ones, and the refused ones in a row. 0 is no limit.
	MaxTrials, MaxSteps, MaxRefusals int
}

// Damping is the λ that shortens a step and turns it downhill. It is added to the
// diagonal of the normal matrix, which suits unknowns of one scale.
type Damping struct {
	// Start is λ for the first trial. If Relative is set, it is a share of the diagonal's mean.
	Start    float64
	Relative bool
	// Marquardt multiplies the diagonal by 1 + λ instead, which suits unknowns of any scale.
	Marquardt bool
	// Next returns λ for the trial after one that was accepted or refused.
	Next func(damping float64, accepted bool) float64
}

// Bounds are the least and the greatest value of each unknown, or both nil. A step
// ends at them, and an unknown that presses against one is left out of the next step.
type Bounds struct {
	Lower, Upper []float64
	// Stiffness, unless it is 0, keeps such an unknown in the step and multiplies
	// its diagonal element. The others can then draw it off the bound.
	Stiffness float64
}

// A Trial is a step that has been tried.
type Trial struct {
	// Before and After are the costs. After is +Inf if the equations had no solution.
	Before, After float64
	Damping       float64
	// Length is the largest change of an unknown, before LongestStep and the bounds
	// applied. It is +Inf if the equations had no solution.
	Length float64
}

// Accepted reports whether the trial lowered the cost.
func (t Trial) Accepted() bool { return t.After < t.Before }

// A Status says why a search ended.
type Status int

// The reasons for which a search ends.
const (
	// Converged means that [Settings.Converged] said so.
	Converged Status = iota + 1
	// Stalled means that MaxRefusals trials in a row found no lower cost.
	Stalled
	// LimitReached means that MaxTrials or MaxSteps ended a search that was still moving.
	LimitReached
	// Cancelled means that the context ended.
	Cancelled
)

// A Result is the point of least cost that a search came to.
type Result struct {
	X      []float64
	Cost   float64
	Trials int
	Status Status
}

// A Solver holds work buffers, which serve one search after another, of any size.
// Its zero value is ready. It is not safe for concurrent use.
type Solver struct {
	equations equations
	trial     []float64
}

// Minimise searches from a start within the bounds, which it does not change.
func (s *Solver) Minimise(ctx context.Context, p Problem, start []float64, settings Settings) Result {
	r := Result{X: slices.Clone(start), Cost: p.Cost(start)}
	damping := settings.Damping.Start
	steps, refusals := 0, 0
	for r.Status == 0 {
		if ctx.Err() != nil {
			r.Status = Cancelled
			break
		}
		if refusals == 0 {
			s.equations.reset(len(start))
			p.Linearise(r.X, &s.equations.normal, s.equations.downhill)
		}
		if r.Trials == 0 && settings.Damping.Relative {
			damping = damping * s.equations.normal.Trace() / float64(len(start))
		}

		trial := s.try(p, r, damping, &settings)
		r.Trials++
		if trial.Accepted() {
			copy(r.X, s.trial)
			r.Cost = trial.After
			steps++
			refusals = 0
		} else {
			refusals++
		}
		damping = settings.Damping.Next(damping, trial.Accepted())

		switch {
		case settings.Converged(trial):
			r.Status = Converged
		case reached(refusals, settings.MaxRefusals):
			r.Status = Stalled
		case reached(r.Trials, settings.MaxTrials), reached(steps, settings.MaxSteps):
			r.Status = LimitReached
		}
	}
	return r
}

func reached(count, limit int) bool { return limit > 0 && count >= limit }

// try takes one step from the best point so far, and leaves its end in s.trial.
func (s *Solver) try(p Problem, from Result, damping float64, settings *Settings) Trial {
	t := Trial{Before: from.Cost, After: math.Inf(1), Damping: damping, Length: math.Inf(1)}
	step, ok := s.equations.solve(from.X, damping, settings)
	if !ok {
		return t
	}
	t.Length = 0
	for _, change := range step {
		t.Length = max(t.Length, math.Abs(change))
	}
	share := 1.0
	if settings.LongestStep > 0 {
		share = min(1, settings.LongestStep/t.Length)
	}
	s.trial = append(s.trial[:0], from.X...)
	for i, change := range step {
		s.trial[i] = settings.Bounds.clamp(i, from.X[i]+share*change)
	}
	t.After = p.Cost(s.trial)
	return t
}

func (b *Bounds) clamp(i int, x float64) float64 {
	if b.Lower == nil {
		return x
	}
	return max(b.Lower[i], min(x, b.Upper[i]))
}

// holds reports whether unknown i is on a bound, and the way downhill does not lead off it.
func (b *Bounds) holds(i int, x, downhill float64) bool {
	if b.Lower == nil {
		return false
	}
	return x <= b.Lower[i] && downhill <= 0 || x >= b.Upper[i] && downhill >= 0
}
