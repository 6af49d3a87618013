package modes

import (
	"cmp"
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"tsuji/analysis/ground"
)

var grounds = flag.Int("grounds", 60, "how many hostile grounds to search for hidden modes")

// hostile returns a ground of strong contrasts in any order, wet or dry, over rock.
func hostile(seed uint64) (m ground.Model) {
	random := rand.New(rand.NewPCG(seed, 6))
	between := func(low, high float64) float64 { return low * math.Pow(high/low, random.Float64()) }
	for range 1 + random.IntN(6) {
		l := ground.Soil(between(0.5, 40), between(50, 2500), random.IntN(2) == 0)
		if random.IntN(3) == 0 {
			l.Vp, l.Density = l.Vs*between(1.42, 4), between(1100, 2800)
		}
		m = append(m, l)
	}
	return append(m, ground.Soil(0, between(400, 3500), true))
}

// branch returns the frequency of a branch at a wavenumber, or 0 if it is past its cut-off.
// At a fixed wavenumber the count never falls, so bisection finds it for certain.
func branch(s *solver, n int, k float64) float64 {
	top := k * s.vs / (2 * math.Pi)
	low, high := 0.0, top
	if s.probe(top, 0).count <= n {
		return 0
	}
	for range 48 {
		if f := (low + high) / 2; s.probe(f, decayAt(f/top)).count > n {
			high = f
		} else {
			low = f
		}
	}
	return low
}

// runsAt allows for a fold's tip, where the last digits of the frequency move the velocity a long way.
func runsAt(p Point, velocity float64) bool {
	return math.Abs(p.PhaseVelocity/velocity-1) < min(1e-4, 1e-6*(1+p.PhaseVelocity/math.Abs(p.GroupVelocity)))
}

// A census compares the modes found at fixed frequencies with branches followed over wavenumber.
type census struct {
	points, backward, missed int
	slowest, lowest          float64 // of the backward modes, over the least Vs and over Dunkerley's frequency
}

func (c *census) take(t *testing.T, model ground.Model, branches int, wavenumbers []float64) {
	s := newSolver(model, RayleighWave)
	least := slices.MinFunc(model, func(a, b ground.Layer) int { return cmp.Compare(a.Vs, b.Vs) }).Vs
	for n := range branches {
		var frequencies, velocities []float64
		for _, k := range wavenumbers {
			if f := branch(s, n, k); f > 0 {
				frequencies, velocities = append(frequencies, f), append(velocities, 2*math.Pi*f/k)
			}
		}
		first := PhaseVelocities(nil, model, RayleighWave, 1, frequencies)[0]
		for i, points := range Points(model, RayleighWave, 5, frequencies) {
			c.points++
			j := slices.IndexFunc(points, func(p Point) bool { return runsAt(p, velocities[i]) })
			beyond := len(points) == 5 && velocities[i] > points[4].PhaseVelocity
			if j < 0 && !beyond || !runsAt(points[0], first[i]) {
				c.missed++
				t.Errorf("want %g m/s at %g Hz, got %.6g and %g for the fundamental alone, in %.4g",
					velocities[i], frequencies[i], PhaseVelocities(nil, model, RayleighWave, 5, frequencies[i:i+1]), first[i], model)
			} else if j >= 0 && points[j].GroupVelocity < 0 {
				c.backward++
				c.slowest, c.lowest = min(cmp.Or(c.slowest, 1e9), velocities[i]/least), min(cmp.Or(c.lowest, 1e9), frequencies[i]/s.foldFrequency)
			}
		}
	}
}

func TestNoModeHidesInAFold(t *testing.T) {
	var c census
	for seed := range uint64(*grounds) {
		model := hostile(seed)
		c.take(t, model, 5, floats.LogSpan(make([]float64, 60), 0.1/model.Depth(), 30/model.Depth()))
	}
	t.Logf("%+v", c)
	if c.backward == 0 {
		t.Error("no ground had a fold")
	}
}

func TestAFoldInTheFundamentalIsFoundUpToItsTips(t *testing.T) {
	var c census
	model := ground.Model{ground.Soil(1, 355, false), ground.Soil(3.875, 80, false), ground.Soil(0, 900, true)}
	c.take(t, model, 1, floats.Span(make([]float64, 2000), 0.06, 0.4))
	if c.backward == 0 {
		t.Error("the fundamental never ran backward")
	}
}
