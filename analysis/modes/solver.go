package modes

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"tsuji/analysis/ground"
)

// A solver finds a medium's modes at rising frequencies. What it found at earlier
// ones only tells it where to look first.
type solver struct {
	medium
	frequency float64
	ceiling   probe // at q = 0; its count is unknown until it is needed
	roots     []root
	tracks    []track
	marks     []mark
	order     []int
	shape     shape
	found     []Point
}

// A root is a mode at the solver's frequency.
type root struct {
	q     float64
	count int // what a probe counts just faster than it
}

const unknown = math.MaxInt32

var solvers = sync.Pool{New: func() any { return new(solver) }}

func newSolver(m ground.Model, wave Wave) *solver {
	s := solvers.Get().(*solver)
	s.load(m, wave)
	s.tracks = s.tracks[:0]
	return s
}

func (s *solver) release() { solvers.Put(s) }

// rising returns the places of the frequencies, from the lowest up.
func (s *solver) rising(frequencies []float64) []int {
	s.order = resized(s.order, len(frequencies))
	for i := range s.order {
		s.order[i] = i
	}
	if !slices.IsSorted(frequencies) {
		slices.SortFunc(s.order, func(i, j int) int { return cmp.Compare(frequencies[i], frequencies[j]) })
	}
	return s.order
}

// solve returns those of the first count modes that exist, until its next call.
func (s *solver) solve(frequency float64, count int) []root {
	s.frequency, s.ceiling, s.roots = frequency, probe{count: unknown}, s.roots[:0]
	if count < 1 || s.floor == 0 || !(frequency > 0) {
		return nil
	}
	x := math.Log(frequency)
	slow := s.floor
	for n := range count {
		if n == len(s.tracks) {
			s.tracks = append(s.tracks, track{})
		}
		guess, reach := s.tracks[n].predict(x)
		q, ok := s.find(search{slow: slow, fast: 0, before: n, after: n + 1, open: true}, guess, reach)
		if !ok {
			s.tracks = s.tracks[:n]
			break
		}
		s.tracks[n].add(x, q)
		s.roots, slow = append(s.roots, root{q, n + 1}), q
	}
	if s.wave == RayleighWave {
		s.unfold(count)
	}
	return s.roots
}

// points is solve with each mode's properties.
func (s *solver) points(frequency float64, count int) []Point {
	s.found = s.found[:0]
	for _, r := range s.solve(frequency, count) {
		s.found = append(s.found, s.shape.find(&s.medium, frequency, r.q))
	}
	return s.found
}

// existing returns the count at the half-space's Vs.
func (s *solver) existing() int {
	if s.ceiling.count == unknown {
		s.ceiling = s.probe(s.frequency, 0)
	}
	return s.ceiling.count
}

// A search is for the q between slow and fast at which the count steps from before to after.
type search struct {
	slow, fast    float64
	before, after int
	open          bool // no probe has yet shown that the step exists
}

// tolerance bounds the relative error of a secant step at which a search ends. The
// step taken is of higher order, and so better still.
const tolerance = 1e-12

// find interpolates the dispersion function where the counts show that only the
// wanted root is near. Elsewhere it strides away from the guess, and then bisects.
func (s *solver) find(b search, guess, reach float64) (float64, bool) {
	var near interpolation
	q, pole := guess, b.slow*(1+1e-9)
	older, old := math.Inf(1), math.Inf(1) // the last two steps
	for {
		if !(q > b.fast && q < b.slow) {
			if b.open && s.existing() < b.after {
				return 0, false
			}
			b.open = false
			q = (b.slow + b.fast) / 2
			if !(b.slow-b.fast > 1e-14*b.slow+1e-30) {
				return q, true
			}
		}
		p := s.probe(s.frequency, q)
		way := -1.0
		if (p.count-b.after)*(b.after-b.before) >= 0 {
			b.fast, b.open, way = q, false, 1
		} else {
			b.slow = q
		}
		step, doubt := math.NaN(), 0.0
		if p.count == b.before || p.count == b.after {
			// The mode before this one is divided out, which straightens the function.
			step, doubt = near.add(q, p.value/(pole-q))
		}
		size := step * way
		if p.value == 0 && !math.IsNaN(step) || doubt < tolerance*q && size > -1e-15*q && size < 1e-6*q && q+step > 0 {
			return q + step, true
		}
		if !(size > 0 && size < older/2 && q+step > b.fast && q+step < b.slow) {
			size, reach = reach, 4*reach
			if !(size < (b.slow-b.fast)/2) {
				older, old, q = old, (b.slow-b.fast)/2, math.NaN()
				continue
			}
			older, old = math.Inf(1), math.Inf(1)
		} else {
			older, old = old, size
		}
		q += way * size
	}
}

// An interpolation holds the last two values of a function, the newer first, and the slope between them.
type interpolation struct {
	n        int
	q, value [2]float64
	slope    float64
}

// add takes another value, and returns the step from it to the function's zero
// and the error that the plain secant step would have.
func (in *interpolation) add(q, value float64) (step, doubt float64) {
	slope := (value - in.value[0]) / (q - in.q[0])
	step, doubt = -value/slope, math.Inf(1)
	if in.n == 0 {
		step = math.NaN()
	} else if in.n > 1 {
		secant, span := step, q-in.q[1]
		step = -value / (slope + (slope-in.slope)/span*(q+secant-in.q[0]))
		// One huge value also makes a tiny step, so the three must lie near a line, or very close together.
		straight := math.Abs(in.slope-slope) < math.Abs(slope)/2 && math.Abs(value-in.value[1]-slope*span) < math.Abs(slope*span)/2
		if straight || math.Abs(span)+math.Abs(q-in.q[0]) < 1e-11*q {
			doubt = math.Abs(step - secant)
		}
	}
	*in = interpolation{in.n + 1, [2]float64{q, in.q[0]}, [2]float64{value, in.value[0]}, slope}
	return step, doubt
}

// A track extrapolates a mode's q over the logarithm of frequency, by Newton's
// divided differences of its last few roots, the newest first.
type track struct {
	n              int
	x, differences [5]float64
}

func (t *track) add(x, q float64) {
	if t.n > 0 && x == t.x[0] {
		return
	}
	t.n = min(t.n+1, len(t.x))
	for i, at := 0, x; i < t.n; i++ {
		next := (q - t.differences[i]) / (x - t.x[i])
		t.differences[i], q = q, next
		t.x[i], at = at, t.x[i]
	}
}

// predict returns a guess and its likely error, or NaNs. It uses terms while they shrink.
func (t *track) predict(x float64) (guess, reach float64) {
	if t.n == 0 {
		return math.NaN(), math.NaN()
	}
	guess, reach = t.differences[0], 0.2*t.differences[0]
	product := 1.0
	for i := 1; i < t.n; i++ {
		product *= x - t.x[i-1]
		term := t.differences[i] * product
		if i > 2 && math.Abs(term) > reach {
			break
		}
		guess, reach = guess+term, math.Abs(term)
	}
	return guess, reach/2 + 1e-9*t.differences[0]
}
