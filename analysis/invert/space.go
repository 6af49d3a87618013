package invert

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"tsuji/analysis/ground"
)

// A space maps coordinates to grounds. Before the data are seen, each coordinate is
// thought to be 0 with a standard deviation of 1, and lies within ±limit.
type space interface {
	size() int
	limit() float64
	// draw fills x at random, as the coordinates are thought to lie.
	draw(x []float64, random *rand.Rand)
	// layers returns those that are sought, and the water table, which is NaN if Vp and density are given.
	layers(x []float64) (m ground.Model, waterTable float64)
	// ground returns the same layers with their Vp and density.
	ground(x []float64) ground.Model
	// penalties appends residuals that grow as x breaks a rule that its limits do not express.
	penalties(dst, x []float64) []float64
}

func draw(s space, random *rand.Rand) []float64 {
	x := make([]float64, s.size())
	s.draw(x, random)
	return x
}

// A normalPrior is the part of a space whose coordinates are normal, and bound by no further rule.
type normalPrior struct{}

// normalLimit is in standard deviations. It is chosen.
const normalLimit = 4

func (normalPrior) limit() float64 { return normalLimit }

func (n normalPrior) draw(x []float64, random *rand.Rand) {
	for i := range x {
		x[i] = clamp(random.NormFloat64(), n.limit())
	}
}

func (normalPrior) penalties(dst, _ []float64) []float64 { return dst }

// thinnest is the least that is cut off a layer, in metres. It is chosen.
const thinnest = 0.01

// soil gives layers the Vp and density of [ground.Soil], and splits the one that holds the water table.
func soil(layers ground.Model, waterTable float64) ground.Model {
	m := make(ground.Model, 0, len(layers)+1)
	add := func(thickness float64, like ground.Layer, saturated bool) {
		m = append(m, ground.Soil(thickness, like.Vs, saturated))
		m[len(m)-1].Q = like.Q
	}
	for _, l := range layers {
		dry := waterTable
		waterTable -= l.Thickness
		if dry > thinnest && dry < l.Thickness-thinnest {
			add(dry, l, false)
			add(l.Thickness-dry, l, true)
		} else {
			add(l.Thickness, l, dry <= thinnest)
		}
	}
	return m
}

// A boundedSpace is the space within stated bounds. A coordinate runs from -0.5 to 0.5 over the
// logarithm of its value, so that the prior matters only where the data fix nothing.
type boundedSpace struct {
	Settings
	free int
}

// All are chosen.
const (
	// startFactor is how far a free value may lie from the starting model's.
	startFactor = 3
	maxLayers   = 30
	// These only refuse bounds in wrong units.
	lowestBoundVs, highestBoundVs = 10, 30e3 // m/s
	thickestBound                 = 1e6      // metres
	// reversalTolerance is the fall of ln Vs that costs as much as a residual of one standard deviation.
	reversalTolerance = 0.05
)

// A sought water table lies between these depths, in metres. They are chosen.
var waterTableBounds = [2]float64{0.3, 30}

func newBoundedSpace(s Settings) (*boundedSpace, error) {
	if s.Model != nil {
		if err := s.Model.Validate(); err != nil {
			return nil, err
		}
	}
	b := &boundedSpace{Settings: s}
	b.Bounds = slices.Clone(s.Bounds)
	if s.Bounds == nil {
		around := func(v float64, free bool) [2]float64 {
			if free {
				return [2]float64{v / startFactor, v * startFactor}
			}
			return [2]float64{v, v}
		}
		for _, l := range s.Model {
			vs := around(l.Vs, s.FreeVs)
			vs[0] = max(vs[0], lowestBoundVs)
			b.Bounds = append(b.Bounds, Bounds{Thickness: around(l.Thickness, s.FreeThickness), Vs: vs})
		}
	}
	if err := b.check(); err != nil {
		return nil, err
	}
	for _, l := range b.Bounds {
		for _, r := range [][2]float64{l.Thickness, l.Vs} {
			if r[0] < r[1] {
				b.free++
			}
		}
	}
	if b.free == 0 {
		return nil, errors.New("nothing is free: the bounds fix every thickness and Vs")
	}
	if b.seeksWater() {
		b.free++
	}
	return b, nil
}

func (b *boundedSpace) seeksWater() bool { return b.Model == nil && b.WaterTable == nil }

// check refuses empty bounds, after narrowing them to what is possible without reversals.
func (b *boundedSpace) check() error {
	n := len(b.Bounds)
	if n == 0 || n > maxLayers {
		return fmt.Errorf("there are %d layers: give from 1 to %d", n, maxLayers)
	}
	if b.Model != nil && len(b.Model) != n {
		return fmt.Errorf("the model has %d layers and the bounds have %d", len(b.Model), n)
	}
	for i, l := range b.Bounds {
		switch h, vs := l.Thickness, l.Vs; {
		case h[0] > h[1]:
			return fmt.Errorf("layer %d: the bounds on thickness, %g to %g m, are empty", i+1, h[0], h[1])
		case vs[0] > vs[1]:
			return fmt.Errorf("layer %d: the bounds on Vs, %g to %g m/s, are empty", i+1, vs[0], vs[1])
		case i == n-1 && h != [2]float64{}:
			return fmt.Errorf("layer %d is the half-space, so the bounds on its thickness must be 0", i+1)
		case i < n-1 && !(h[0] > 0 && h[1] <= thickestBound):
			return fmt.Errorf("layer %d: a thickness of %g to %g m: it must be positive, and at most 1000 km", i+1, h[0], h[1])
		case !(vs[0] >= lowestBoundVs && vs[1] <= highestBoundVs):
			return fmt.Errorf("layer %d: a Vs of %g to %g: it must be in m/s, from 10 to 30,000", i+1, vs[0], vs[1])
		}
	}
	if !b.ForbidReversals {
		return nil
	}
	for i := 1; i < n; i++ {
		vs := &b.Bounds[i].Vs
		vs[0] = max(vs[0], b.Bounds[i-1].Vs[0])
		if vs[0] > vs[1] {
			return fmt.Errorf("layer %d: without reversals its bounds are empty, as its Vs is at most %g m/s and one above is at least %g", i+1, vs[1], vs[0])
		}
	}
	for i := n - 2; i >= 0; i-- {
		b.Bounds[i].Vs[1] = min(b.Bounds[i].Vs[1], b.Bounds[i+1].Vs[1])
	}
	return nil
}

func (b *boundedSpace) size() int      { return b.free }
func (b *boundedSpace) limit() float64 { return 0.5 }

func (b *boundedSpace) draw(x []float64, random *rand.Rand) {
	for i := range x {
		x[i] = random.Float64() - 0.5
	}
}

// rawLayers returns the layers as the coordinates have them, reversals and all.
func (b *boundedSpace) rawLayers(x []float64) (m ground.Model, waterTable float64) {
	take := func(r [2]float64) float64 {
		if r[0] == r[1] {
			return r[0]
		}
		v := r[0] * math.Pow(r[1]/r[0], x[0]+0.5)
		x = x[1:]
		return v
	}
	m = make(ground.Model, len(b.Bounds))
	copy(m, b.Model)
	for i, l := range b.Bounds {
		m[i].Thickness = take(l.Thickness)
		m[i].Vs = take(l.Vs)
	}
	switch {
	case b.seeksWater():
		return m, take(waterTableBounds)
	case b.WaterTable != nil:
		return m, *b.WaterTable
	}
	return m, math.NaN()
}

func (b *boundedSpace) layers(x []float64) (ground.Model, float64) {
	m, waterTable := b.rawLayers(x)
	for i := 1; i < len(m) && b.ForbidReversals; i++ {
		m[i].Vs = max(m[i].Vs, m[i-1].Vs)
	}
	return m, waterTable
}

func (b *boundedSpace) ground(x []float64) ground.Model {
	m, waterTable := b.layers(x)
	if !math.IsNaN(waterTable) {
		return soil(m, waterTable)
	}
	for i, given := range b.Model {
		given.Thickness = m[i].Thickness
		m[i] = withVs(given, m[i].Vs)
	}
	return m
}

// withVs changes a layer's Vs. Its Vp is raised only where Poisson's ratio would turn negative.
func withVs(l ground.Layer, vs float64) ground.Layer {
	if vs > l.Vs {
		l.Vp = max(l.Vp, vs*min(math.Sqrt2, l.Vp/l.Vs))
	}
	l.Vs = vs
	return l
}

// penalties lead the search back from a reversal, which layers has levelled.
func (b *boundedSpace) penalties(dst, x []float64) []float64 {
	if !b.ForbidReversals {
		return dst
	}
	m, _ := b.rawLayers(x)
	for i := 1; i < len(m); i++ {
		dst = append(dst, max(0, math.Log(m[i-1].Vs/m[i].Vs))/reversalTolerance)
	}
	return dst
}
