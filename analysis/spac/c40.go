package spac

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// wavelength40, in metres, is cited: Konno et al. take the phase velocity there as Vs30.
	wavelength40 = 40
	k40          = 2 * math.Pi / wavelength40
	// z95 is derived: a normal distribution has 95 % within so many standard deviations.
	z95 = 1.96
	// minDeviation is the standard deviation of ln c that no record can reduce. Its parts are
	// chosen: 1 % each for the tape and the smoothing, and 2 % for the higher modes that any ground has.
	minDeviation = 0.025
	// maxSlopeCredit is chosen. A steep curve fixes the crossing better, but a steep slope is itself uncertain.
	maxSlopeCredit = 1.5
)

// A crossing is where the trusted curve has a wavelength of 40 m.
type crossing struct {
	velocity float64
	// The variances are of ln C40.
	sampling float64
	budget
}

func (c crossing) frequency() float64 { return c.velocity / wavelength40 }

func (c crossing) deviation() float64 {
	return math.Sqrt(c.sampling + c.sum() + minDeviation*minDeviation)
}

// findCrossing reads C40 off local lines through the curve. It reports false
// unless there are points on both sides of 40 m, and the lines cross it once.
func findCrossing(curve []point) (crossing, bool) {
	if !slices.ContainsFunc(curve, func(p point) bool { return p.k < k40 }) || curve[len(curve)-1].k < k40 {
		return crossing{}, false
	}
	// Both are chosen, in ln f. A line may cross a little beyond the last point, which lies above it.
	const step, margin = 0.02, 0.08
	var at float64
	count, previous := 0, math.NaN()
	for x := curve[0].logFrequency; x < curve[len(curve)-1].logFrequency+margin; x += step {
		excess := fitLine(curve, x, lineHalfWidth).value - math.Log(k40)
		if previous < 0 && excess >= 0 {
			at = x - step*excess/(excess-previous)
			count++
		}
		previous = excess
	}
	if count != 1 {
		return crossing{}, false
	}
	return assessCrossing(curve, at)
}

func assessCrossing(curve []point, at float64) (crossing, bool) {
	l := fitLine(curve, at, lineHalfWidth)
	c := crossing{velocity: wavelength40 * math.Exp(at)}
	var moved replicates
	var roughness float64
	// An error in k moves the crossing along the 40 m line by that error over the slope.
	slope := min(l.slope, maxSlopeCredit)
	total := floats.Norm(l.weights, 1)
	for i, p := range curve {
		moved.addScaled(l.weights[i]/slope, &p.replicates)
		// The budget's errors are shared by neighbouring points, and do not average out.
		w := math.Abs(l.weights[i]) / (total * slope * slope)
		c.addScaled(w, p.budget)
		residual := p.logK - l.value - l.slope*(p.logFrequency-at)
		roughness += w * residual * residual
	}
	c.sampling = max(moved.variance(), roughness/2)
	return c, l.slope > minSlope
}
