package invert

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	// trials is the number of genetic searches, each from its own seed.
	trials = 6
	// finalists is the number of models that each of the two thorough refinements starts from.
	finalists = 2
	// members is the number of fits to disturbed curves. The extremes of 39 draws hold a further one 95 % of the time.
	members = 40
)

// search returns the optima that the trials and their mean lead to, the best first.
func (p *problem) search(c *crew) ([]candidate, error) {
	optima, err := c.each(trials, func(_ int, random *rand.Rand) candidate {
		o := p.objective(c.ctx)
		return o.refine(o.evolve(random).x, rough)
	})
	if err != nil {
		return nil, err
	}
	mean := make([]float64, p.space.size())
	for _, o := range optima {
		floats.AddScaled(mean, 1.0/trials, o.x)
	}
	// The mean of trials that ended in different valleys may lie in none, so the best one goes on too.
	finals, err := p.finish(c, [finalists][]float64{mean, ranked(optima)[0].x})
	return ranked(append(finals, optima[1:]...)), err
}

func (p *problem) finish(c *crew, starts [finalists][]float64) ([]candidate, error) {
	return c.each(finalists, func(i int, _ *rand.Rand) candidate { return p.objective(c.ctx).refine(starts[i], thorough) })
}

// evolve is a genetic search on real numbers. Parents win tournaments of two, a child
// is a blend of them with now and then a gene drawn afresh, and the fittest survive.
func (o *objective) evolve(random *rand.Rand) candidate {
	const size, generations, overshoot = 20, 9, 0.4
	population := make([]candidate, 2*size)
	for i := range population {
		population[i] = o.assess(draw(o.space, random))
	}
	for range generations {
		if o.ctx.Err() != nil {
			break
		}
		ranked(population)
		parent := func() []float64 { return population[min(random.IntN(size), random.IntN(size))].x }
		for i := range size {
			a, b, child := parent(), parent(), draw(o.space, random)
			for j := range child {
				if random.Float64() > 0.5/float64(len(child)+1) {
					share := (1+2*overshoot)*random.Float64() - overshoot
					child[j] = clamp(a[j]+share*(b[j]-a[j]), o.space.limit())
				}
			}
			population[size+i] = o.assess(child)
		}
	}
	return ranked(population)[0]
}

// scatter fits curves that are disturbed by their own errors, each drawn towards another
// ground where the data are silent. Half the fits start from the optima and half afresh.
// The costs that it returns are for the true curves.
func (p *problem) scatter(c *crew, optima []candidate) ([]candidate, error) {
	starts := p.fitting(optima[0], optima)
	return c.each(members, func(i int, random *rand.Rand) candidate {
		o := p.objective(c.ctx)
		for j, t := range p.targets {
			o.observed[j] = t.disturbed(random)
		}
		var start []float64
		if i%2 == 0 {
			o.centre, start = draw(p.space, random), starts[i/2%len(starts)].x
		} else {
			o.centre, start = o.freshStart(random)
		}
		return p.objective(c.ctx).assess(o.refine(start, rough).x)
	})
}

func (t *target) disturbed(random *rand.Rand) []float64 {
	noise := mat.NewVecDense(len(t.observed), nil)
	for i := range t.observed {
		noise.SetVec(i, random.NormFloat64())
	}
	noise.MulVec(t.factor, noise)
	return floats.AddTo(make([]float64, noise.Len()), t.observed, noise.RawVector().Data)
}

// freshStart draws a few grounds and returns the one that promises most, with the place to start from.
// In a joint search each is first fitted to the dispersion curve, which costs little and has few false valleys.
func (o *objective) freshStart(random *rand.Rand) (centre, start []float64) {
	const draws = 5
	least := math.Inf(1)
	for range draws {
		drawn := draw(o.space, random)
		x := drawn
		if len(o.targets) > 1 {
			quick := objective{ctx: o.ctx, space: o.space, targets: o.targets[:1], observed: o.observed, centre: drawn}
			x = quick.refine(drawn, cursory).x
		}
		if cost := loss(o.residuals(nil, x)); start == nil || cost < least {
			centre, start, least = drawn, x, cost
		}
	}
	return centre, start
}

// polish returns the best model of all: the scatter may have come on a deeper valley than the trials did.
func (p *problem) polish(c *crew, optima, ensemble []candidate) (candidate, error) {
	finals, err := p.finish(c, [finalists][]float64{optima[0].x, ranked(slices.Clone(ensemble))[0].x})
	return ranked(finals)[0], err
}

// fitting returns those of the list that fit the curves as nearly as the best as chance
// allows. The others are stuck in false valleys.
func (p *problem) fitting(best candidate, list []candidate) []candidate {
	// The excess is about chi-squared, in as many values as such curves can fix.
	freedom := float64(min(p.space.size(), 8))
	o := p.objective(context.Background())
	most := loss(o.residuals(nil, best.x)) + freedom + 4*math.Sqrt(2*freedom)
	return slices.DeleteFunc(slices.Clone(list), func(c candidate) bool { return loss(o.residuals(nil, c.x)) > most })
}
