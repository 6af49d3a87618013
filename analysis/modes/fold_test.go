package modes

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"tsuji/analysis/ground"
)

var grounds = flag.Int("grounds", 40, "how many hostile grounds to search for hidden modes")

// hostile returns a ground of strong contrasts in any order, wet or dry, over rock.
func hostile(seed uint64) (m ground.Model) {
	random := rand.New(rand.NewPCG(seed, 6))
	between := func(low, high float64) float64 { return low * math.Pow(high/low, random.Float64()) }
	for range 1 + random.IntN(6) {
		m = append(m, ground.Soil(between(0.5, 40), between(60, 1200), random.IntN(2) == 0))
	}
	return append(m, ground.Soil(0, between(400, 3500), true))
}

// scan returns the velocities at which the count changes, from a fine even search.
func scan(s *solver, frequency float64, wanted int) (velocities []float64) {
	const steps = 1500
	count, top := 0, math.Asinh(s.floor)
	for i := steps - 1; i >= 0 && len(velocities) < wanted; i-- {
		q := math.Sinh(top * float64(i) / steps)
		now := s.probe(frequency, q).count
		for range max(now-count, count-now) {
			velocities = append(velocities, s.velocity(q))
		}
		count = now
	}
	return velocities[:min(wanted, len(velocities))]
}

func TestNoModeHidesInAFold(t *testing.T) {
	frequencies := floats.LogSpan(make([]float64, 60), 0.3, 60)
	backward, missed, slowest, lowest := 0, 0, math.Inf(1), math.Inf(1)
	for seed := range uint64(*grounds) {
		model := hostile(seed)
		s := newSolver(model, RayleighWave)
		first := PhaseVelocities(nil, model, RayleighWave, 1, frequencies)[0]
		for i, points := range Points(model, RayleighWave, 5, frequencies) {
			want := scan(s, frequencies[i], 5)
			agree := slices.EqualFunc(points, want, func(p Point, c float64) bool { return math.Abs(p.PhaseVelocity/c-1) < 0.004 })
			if !agree || len(want) > 0 && math.Abs(first[i]/points[0].PhaseVelocity-1) > 1e-9 {
				missed++
				t.Errorf("ground %d at %g Hz: got %v, and %g alone; want %.1f", seed, frequencies[i], points, first[i], want)
			}
			for _, p := range points {
				if p.GroupVelocity < 0 {
					backward++
					least := slices.MinFunc(model, func(a, b ground.Layer) int { return int(math.Copysign(1, a.Vs-b.Vs)) }).Vs
					slowest, lowest = min(slowest, p.PhaseVelocity/least), min(lowest, p.Frequency/s.foldFrequency)
				}
			}
		}
	}
	t.Logf("%d backward modes, %d frequencies wrong; none below %.2f times the least Vs or %.2f times Dunkerley's frequency",
		backward, missed, slowest, lowest)
	if backward == 0 {
		t.Error("no ground had a fold")
	}
}

func TestAFoldIsFoundUpToItsTips(t *testing.T) {
	model := ground.Model{ground.Soil(1, 355, false), ground.Soil(3.875, 80, false), ground.Soil(0, 900, true)}
	s := newSolver(model, RayleighWave)
	// At a fixed wavenumber a branch has one frequency, which bisection finds for certain.
	folded := 0
	for _, k := range floats.Span(make([]float64, 400), 0.06, 0.4) {
		low, high := 0.0, k*900/(2*math.Pi)
		for range 60 {
			if f := (low + high) / 2; s.probe(f, decayAt(2*math.Pi*f/k/900)).count > 0 {
				high = f
			} else {
				low = f
			}
		}
		points := Points(model, RayleighWave, 3, []float64{low})[0]
		i := slices.IndexFunc(points, func(p Point) bool { return math.Abs(2*math.Pi*low/p.PhaseVelocity/k-1) < 1e-6 })
		if i < 0 {
			t.Fatalf("%g m/s is missing from %v", 2*math.Pi*low/k, points)
		}
		if points[i].GroupVelocity < 0 {
			folded++
		}
		if alone, _ := Rayleigh(model, low); math.Abs(alone.PhaseVelocity/points[0].PhaseVelocity-1) > 1e-7 {
			t.Errorf("the fundamental is %v alone, and the first of %v", alone, points)
		}
	}
	if folded == 0 {
		t.Error("the fundamental never ran backward")
	}
}
