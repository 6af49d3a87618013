package spac

import (
	"math"

	"tsuji/analysis"
)

const (
	k40 = 2 * math.Pi / 40
	// floor is the standard deviation of ln c that no record can reduce: the
	// tape, unmatched sensors, and ground that is not flat layers.
	floor = 0.02
)

// A crossing is where the trusted curve has a wavelength of 40 m.
type crossing struct {
	velocity float64
	// The variances of ln C40, by cause.
	sampling, direction, loss, scatter float64
}

func (c crossing) deviation() float64 {
	return math.Sqrt(c.sampling + c.direction + c.loss + c.scatter + floor*floor)
}

// findCrossing reads C40 off local lines through the curve. It never
// extrapolates, and reports false unless the curve crosses exactly once.
func findCrossing(curve []point) (crossing, bool) {
	var at float64
	count := 0
	excess := func(x float64) float64 { return fitLine(curve, x).value - math.Log(k40) }
	for i := 1; i < len(curve); i++ {
		x0, x1 := math.Log(curve[i-1].frequency), math.Log(curve[i].frequency)
		if y0, y1 := excess(x0), excess(x1); y0 < 0 && y1 >= 0 {
			at = x0 + (x1-x0)*y0/(y0-y1)
			count++
		}
	}
	if count != 1 {
		return crossing{}, false
	}
	return assessCrossing(curve, at)
}

func assessCrossing(curve []point, at float64) (crossing, bool) {
	l := fitLine(curve, at)
	c := crossing{velocity: 40 * math.Exp(at)}
	var moved replicates
	var total, roughness float64
	for i, p := range curve {
		moved.addScaled(l.weights[i], &p.replicates)
		// These errors are shared by neighbouring points, and do not average out.
		w := math.Abs(l.weights[i])
		c.direction += w * p.direction
		c.loss += w * p.loss
		c.scatter += w * p.scatter * max(1, p.misfit*p.misfit)
		residual := math.Log(p.k) - l.value - l.slope*(math.Log(p.frequency)-at)
		roughness += w * residual * residual
		total += w
	}
	// An error in k moves the crossing along the 40 m line by that error over
	// the slope. A steep slope is itself uncertain, so its credit is limited.
	slope := min(l.slope, 1.5)
	scale := 1 / (total * slope * slope)
	c.direction *= scale
	c.loss *= scale
	c.scatter *= scale
	c.sampling = max(moved.variance()*total, roughness/2) * scale
	return c, l.slope > minSlope
}

// Over measured profiles, 95 % of C40 / Vs30 lie between these.
const lowestRatio, highestRatio = 0.78, 1.14

// vs30From takes Vs30 as C40, and widens the interval by their scatter.
func vs30From(c40 analysis.Estimate) analysis.Estimate {
	widen := func(bound, ratio float64) float64 {
		return math.Exp(math.Hypot(math.Log(bound/c40.Value), math.Log(ratio)))
	}
	return analysis.Estimate{
		Value: c40.Value,
		Low:   c40.Value / widen(c40.Low, highestRatio),
		High:  c40.Value * widen(c40.High, lowestRatio),
	}
}
