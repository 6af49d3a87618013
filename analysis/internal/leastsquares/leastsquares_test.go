package leastsquares

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"tsuji/internal/testkit"
)

// squares is a Problem of residuals and their derivatives, a row for each.
type squares struct {
	at func(x []float64) (residuals []float64, jacobian [][]float64)

	residuals []float64
	jacobian  [][]float64
	costed    [][]float64
}

func (p *squares) Cost(x []float64) (sum float64) {
	p.residuals, p.jacobian = p.at(x)
	p.costed = append(p.costed, slices.Clone(x))
	for _, r := range p.residuals {
		sum += r * r
	}
	return sum
}

// Linearise uses what Cost left, so every test fails if that is for another point.
func (p *squares) Linearise(x []float64, normal *mat.SymDense, downhill []float64) {
	if !slices.Equal(x, p.costed[len(p.costed)-1]) {
		panic("the last cost was for another point")
	}
	for i, row := range p.jacobian {
		normal.SymRankOne(normal, 1, mat.NewVecDense(len(row), row))
		for j, slope := range row {
			downhill[j] -= slope * p.residuals[i]
		}
	}
}

func tenfold(damping float64, accepted bool) float64 {
	if accepted {
		return damping / 10
	}
	return damping * 10
}

func usual() Settings {
	return Settings{
		Damping:   Damping{Start: 1e-3, Marquardt: true, Next: tenfold},
		Converged: func(t Trial) bool { return t.Length < 1e-12 },
		MaxTrials: 500,
	}
}

// line fits a + b·t to 1, 3, 4 and 8 at t = 0 to 3. Its normal matrix is [4 6; 6 14],
// downhill from the origin is (16, 35), and the best fit is a = 0.7, b = 2.2.
func line() *squares {
	return &squares{at: func(x []float64) (r []float64, j [][]float64) {
		for t, y := range []float64{1, 3, 4, 8} {
			r = append(r, x[0]+x[1]*float64(t)-y)
			j = append(j, []float64{1, float64(t)})
		}
		return r, j
	}}
}

// saturation fits b1·(1 − exp(−b2·t)).
func saturation(times, values []float64) *squares {
	return &squares{at: func(b []float64) (r []float64, j [][]float64) {
		for i, t := range times {
			decay := math.Exp(-b[1] * t)
			r = append(r, b[0]*(1-decay)-values[i])
			j = append(j, []float64{1 - decay, b[0] * t * decay})
		}
		return r, j
	}}
}

func rosenbrock() *squares {
	return &squares{at: func(x []float64) ([]float64, [][]float64) {
		return []float64{10 * (x[1] - x[0]*x[0]), 1 - x[0]}, [][]float64{{-20 * x[0], 10}, {-1, 0}}
	}}
}

func near(t *testing.T, name string, got, want []float64, tolerance float64) {
	t.Helper()
	for i := range want {
		testkit.Near(t, fmt.Sprintf("%s, unknown %d", name, i), got[i], want[i], tolerance)
	}
}

// Misra1a and BoxBOD are from NIST's Statistical Reference Datasets, with their certified
// values. The others are problems 1 and 2 of Moré, Garbow and Hillstrom (1981).
func TestPublishedProblems(t *testing.T) {
	misra1a := saturation(
		[]float64{77.6, 114.9, 141.1, 190.8, 239.9, 289.0, 332.8, 378.4, 434.8, 477.3, 536.8, 593.1, 689.1, 760.0},
		[]float64{10.07, 14.73, 17.94, 23.93, 29.61, 35.18, 40.02, 44.82, 50.76, 55.05, 61.01, 66.40, 75.47, 81.78})
	boxBOD := saturation([]float64{1, 2, 3, 5, 7, 10}, []float64{109, 149, 149, 191, 213, 224})
	freudensteinRoth := &squares{at: func(x []float64) ([]float64, [][]float64) {
		a, b := x[0], x[1]
		return []float64{a - 13 + ((5-b)*b-2)*b, a - 29 + ((b+1)*b-14)*b}, [][]float64{{1, 10*b - 3*b*b - 2}, {1, 3*b*b + 2*b - 14}}
	}}
	var solver Solver
	for name, c := range map[string]struct {
		problem         *squares
		start, want     []float64
		cost, tolerance float64
	}{
		"Misra1a from afar": {misra1a, []float64{500, 1e-4}, []float64{2.3894212918e+02, 5.5015643181e-04}, 1.2455138894e-01, 1e-7},
		"Misra1a from near": {misra1a, []float64{250, 5e-4}, []float64{2.3894212918e+02, 5.5015643181e-04}, 1.2455138894e-01, 1e-7},
		"BoxBOD":            {boxBOD, []float64{100, 0.75}, []float64{2.1380940889e+02, 5.4723748542e-01}, 1.1680088766e+03, 1e-7},
		"Rosenbrock":        {rosenbrock(), []float64{-1.2, 1}, []float64{1, 1}, 0, 1e-10},
		// This is the local minimum, which is published to four digits.
		"Freudenstein and Roth": {freudensteinRoth, []float64{0.5, -2}, []float64{11.41, -0.8968}, 48.9842, 5e-4},
	} {
		for _, marquardt := range []bool{false, true} {
			s := usual()
			s.Damping.Marquardt = marquardt
			r := solver.Minimise(t.Context(), c.problem, c.start, s)
			near(t, name, r.X, c.want, c.tolerance)
			testkit.Near(t, name+", cost", 1+r.Cost, 1+c.cost, c.tolerance)
			if r.Status != Converged {
				t.Errorf("%s: %+v", name, r)
			}
		}
	}
}

func TestOneStepHasItsClosedForm(t *testing.T) {
	for name, c := range map[string]struct {
		damping Damping
		longest float64
		want    []float64
	}{
		"undamped":    {Damping{}, 0, []float64{0.7, 2.2}},
		"added":       {Damping{Start: 2}, 0, []float64{46.0 / 60, 114.0 / 60}},                       // [6 6; 6 16]
		"relative":    {Damping{Start: 2.0 / 9, Relative: true}, 0, []float64{46.0 / 60, 114.0 / 60}}, // the mean is 9
		"Marquardt's": {Damping{Start: 1, Marquardt: true}, 0, []float64{238.0 / 188, 184.0 / 188}},   // [8 6; 6 28]
		"shortened":   {Damping{}, 1.1, []float64{0.35, 1.1}},
	} {
		s := usual()
		s.Damping, s.LongestStep, s.MaxTrials = c.damping, c.longest, 1
		s.Damping.Next = tenfold
		near(t, name, new(Solver).Minimise(t.Context(), line(), []float64{0, 0}, s).X, c.want, 1e-14)
	}
}

func TestTheBestFitWithinBounds(t *testing.T) {
	for name, c := range map[string]struct{ lower, upper, start, want []float64 }{
		"a slope of at most 2":        {[]float64{-9, -9}, []float64{9, 2}, []float64{0, 0}, []float64{1, 2}},
		"an intercept of at least 2":  {[]float64{2, -9}, []float64{9, 9}, []float64{5, 5}, []float64{2, 23.0 / 14}},
		"a start on bounds, and left": {[]float64{-1, -1}, []float64{9, 9}, []float64{-1, 9}, []float64{0.7, 2.2}},
	} {
		for _, stiffness := range []float64{0, 1e9} {
			s, p := usual(), line()
			s.Bounds = Bounds{Lower: c.lower, Upper: c.upper, Stiffness: stiffness}
			near(t, name, new(Solver).Minimise(t.Context(), p, c.start, s).X, c.want, 1e-7)
			for _, x := range p.costed {
				if x[0] < c.lower[0] || x[0] > c.upper[0] || x[1] < c.lower[1] || x[1] > c.upper[1] {
					t.Errorf("%s: %v was tried", name, x)
				}
			}
		}
	}
}

func TestTheStatusSaysWhyASearchEnded(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	start := []float64{-1.2, 1}
	for name, c := range map[string]struct {
		change func(*Settings)
		ctx    context.Context
		status Status
		trials int
		moved  bool
	}{
		"the caller's test": {func(s *Settings) { s.Converged = Trial.Accepted }, t.Context(), Converged, 2, true},
		"trials":            {func(s *Settings) { s.MaxTrials = 1 }, t.Context(), LimitReached, 1, false},
		"steps":             {func(s *Settings) { s.MaxSteps = 1 }, t.Context(), LimitReached, 2, true},
		"the context":       {func(*Settings) {}, ended, Cancelled, 0, false},
		"every unknown held": {func(s *Settings) {
			s.Bounds, s.MaxRefusals = Bounds{Lower: start, Upper: start}, 3
		}, t.Context(), Stalled, 3, false},
	} {
		s := usual()
		c.change(&s)
		r := new(Solver).Minimise(c.ctx, rosenbrock(), start, s)
		if r.Status != c.status || r.Trials != c.trials || slices.Equal(r.X, start) == c.moved || r.Cost != rosenbrock().Cost(r.X) {
			t.Errorf("%s: %+v", name, r)
		}
	}
	if !slices.Equal(start, []float64{-1.2, 1}) {
		t.Errorf("the start has become %v", start)
	}
}

// The undamped step from 10 leads to a negative x, where the logarithm is not a number.
func TestAnImpossiblePointIsRefused(t *testing.T) {
	p := &squares{at: func(x []float64) ([]float64, [][]float64) {
		return []float64{math.Log(x[0])}, [][]float64{{1 / x[0]}}
	}}
	near(t, "the root", new(Solver).Minimise(t.Context(), p, []float64{10}, usual()).X, []float64{1}, 1e-12)
	if p.costed[1][0] > 0 {
		t.Errorf("the first trial, %v, was possible", p.costed[1])
	}
}

func TestEquationsWithoutASolutionStall(t *testing.T) {
	for name, slope := range map[string]float64{"singular": 0, "not a number": math.NaN()} {
		p := &squares{at: func(x []float64) ([]float64, [][]float64) { return []float64{x[0] - 1}, [][]float64{{1, slope}} }}
		s := usual()
		s.MaxRefusals = 4
		if r := new(Solver).Minimise(t.Context(), p, []float64{0, 0}, s); r.Status != Stalled || len(p.costed) != 1 {
			t.Errorf("%s: %+v, after the costs of %v", name, r, p.costed)
		}
	}
}

// bowl is the squared distance from (1, 1, …). It allocates nothing.
type bowl struct{}

func (bowl) Cost(x []float64) (sum float64) {
	for _, v := range x {
		sum += (v - 1) * (v - 1)
	}
	return sum
}

func (bowl) Linearise(x []float64, normal *mat.SymDense, downhill []float64) {
	for i, v := range x {
		normal.SetSym(i, i, normal.At(i, i)+1)
		downhill[i] += 1 - v
	}
}

func TestAUsedSolverAllocatesOnlyItsResults(t *testing.T) {
	var solver Solver
	var large, small Result
	origin, s := make([]float64, 12), usual()
	allocations := testing.AllocsPerRun(5, func() {
		large = solver.Minimise(t.Context(), bowl{}, origin, s)
		small = solver.Minimise(t.Context(), bowl{}, origin[:3], s)
	})
	if allocations > 2 {
		t.Errorf("two searches allocate %g times", allocations)
	}
	near(t, "twelve unknowns", large.X, slices.Repeat([]float64{1}, 12), 1e-12)
	near(t, "three unknowns", small.X, []float64{1, 1, 1}, 1e-12)
}
