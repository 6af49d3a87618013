package invert

import (
	"math"
	"math/rand/v2"
	"slices"

	"tsuji/analysis"
	"tsuji/analysis/ground"
)

// A rival is a ground of another kind than the space's, which the curves do not rule out. The scatter
// knows only what its own space finds likely, so Vs30's interval must reach the rival's too. Either part may be nil.
type rival struct {
	rock ground.Model
	vs30 *analysis.Estimate
}

// challenge seeks a rival to the best ground. H/V alone has none, as its Vs30 rests on what was stated.
func (p *problem) challenge(c *crew, best candidate) (rival, error) {
	if p.targets[0].isHV {
		return rival{}, nil
	}
	if l, chosen := p.space.(*ladder); chosen {
		return p.onRock(c, l, best)
	}
	return p.uneven(c, p.space.ground(best.x))
}

// rivalTasks is the number of tasks that challenge gives its crew.
func (p *problem) rivalTasks() int {
	if p.targets[0].isHV {
		return 0
	}
	if _, chosen := p.space.(*ladder); chosen {
		return len(rockDepths)
	}
	return 1
}

// rockDepths are where the searches for rock begin, in metres.
var rockDepths = [...]float64{5, 9, 15, 25}

// A bedrock is a ladder that ends on rock. A ladder finds so large a step unlikely, and a curve
// that ends while it is still steep does not object to a milder one. The last two coordinates
// are the rock's depth and Vs.
type bedrock struct {
	*ladder
	depth float64
}

func (b bedrock) size() int { return b.ladder.size() + 2 }

func (b bedrock) layers(x []float64) (ground.Model, float64) {
	const depthSpread, rockVs, rockSpread = 0.3, 1200, 0.4
	n := b.ladder.size()
	m, waterTable := b.ladder.layers(x[:n])
	depth := b.depth * math.Exp(depthSpread*x[n])
	m = cut(m, depth)
	last := 0
	for m[:last+1].Depth() < depth-thinnest {
		last++
	}
	return append(m[:last+1], ground.Layer{Vs: max(m[last].Vs, min(rockVs*math.Exp(rockSpread*x[n+1]), fastest))}), waterTable
}

func (b bedrock) ground(x []float64) ground.Model { return soil(b.layers(x)) }

// cut returns a copy of a model with an interface at a depth.
func cut(m ground.Model, depth float64) ground.Model {
	m = slices.Clone(m)
	for i, l := range m {
		switch {
		case depth <= thinnest:
			return m
		case l.Thickness == 0 || depth < l.Thickness-thinnest:
			m[i].Thickness, l.Thickness = depth, max(0, l.Thickness-depth)
			return slices.Insert(m, i+1, l)
		}
		depth -= l.Thickness
	}
	return m
}

// onRock returns the ground on shallow rock with the highest Vs30 that fits about as well as the best, if there is one.
func (p *problem) onRock(c *crew, l *ladder, best candidate) (r rival, err error) {
	// In the cost, which is a χ². A ground that misses the dispersion curve by hopeless is not worth fitting to H/V.
	const asWell, hopeless = 4, 15
	rocky := func(i int) *problem { return &problem{bedrock{l, rockDepths[i]}, p.targets} }
	found, err := c.each(len(rockDepths), func(i int, _ *rand.Rand) candidate {
		o := rocky(i).objective(c.ctx)
		quick := *o
		quick.targets = o.targets[:1]
		fitted := quick.refine(append(slices.Clone(best.x), 0, 0), patient)
		if len(o.targets) == 1 || fitted.cost > best.cost+hopeless {
			return fitted
		}
		return o.refine(fitted.x, rough)
	})
	if err != nil {
		return r, err
	}
	for i, fitted := range found {
		if m := rocky(i).space.ground(fitted.x); fitted.cost <= best.cost+asWell && (r.rock == nil || m.Vs30() > r.rock.Vs30()) {
			r = rival{m, new(analysis.LogNormal(m.Vs30(), rocky(i).newSpread(fitted, nil).of(ground.Model.Vs30)))}
		}
	}
	return r, nil
}

// A grain is a model whose layers are not quite uniform: it is cut into slices, and a
// coordinate shifts the Vs of each. The last shifts every Vp. Stated layers are as a rule fewer
// than the ground's own, and their Vp is a guess.
type grain struct {
	normalPrior
	slices ground.Model
}

func newGrain(m ground.Model) grain {
	for _, depth := range []float64{2, 4, 7, 11, 16, 22, 30, 42, 60} {
		m = cut(m, depth)
	}
	return grain{slices: m}
}

func (g grain) size() int { return len(g.slices) + 1 }

func (g grain) layers(x []float64) (ground.Model, float64) { return g.ground(x), math.NaN() }

func (g grain) ground(x []float64) ground.Model {
	const vsSpread, vpSpread = 0.25, 0.4
	m := slices.Clone(g.slices)
	for i := range m {
		l := &m[i]
		*l = withVs(*l, l.Vs*math.Exp(vsSpread*x[i]))
		l.Vp = max(l.Vp*math.Exp(vpSpread*x[len(m)]), min(l.Vp, math.Sqrt2*l.Vs))
	}
	return m
}

// uneven returns the Vs30 that the dispersion curve gives if a model is taken only as a guide.
func (p *problem) uneven(c *crew, m ground.Model) (rival, error) {
	loose := &problem{newGrain(m), p.targets[:1]}
	found, err := c.each(1, func(int, *rand.Rand) candidate {
		return loose.objective(c.ctx).refine(make([]float64, loose.space.size()), patient)
	})
	if err != nil {
		return rival{}, err
	}
	return rival{vs30: new(analysis.LogNormal(loose.space.ground(found[0].x).Vs30(), loose.newSpread(found[0], nil).of(ground.Model.Vs30)))}, nil
}
