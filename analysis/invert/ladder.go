package invert

import (
	"math"
	"slices"

	"tsuji/analysis/ground"
)

// A ladder is the space that is chosen from the data: layers that thicken with depth,
// more of them than the data can fix, so that the range of profiles is not narrowed
// by a guess at their number. Its coordinates are the level of Vs, then each layer's
// thickness and the step in Vs at its base, and last the water table unless that is given.
type ladder struct {
	normalPrior
	thicknesses []float64 // the likeliest
	// The mean Vs down to anchorDepth is likeliest to be anchorVs.
	anchorDepth, anchorVs, anchorSpread float64
	step                                func(x float64) float64
	waterTable                          *float64
}

// These give the rise in ln Vs at an interface: likeliest 0.15, and now and then large.
// Two standard deviations make Vs 2.3 times as fast, or with reversals a third slower.
func risingStep(x float64) float64 { return 0.15 * math.Exp(0.85*x) }
func anyStep(x float64) float64    { return 0.1 + 0.2*math.Exp(0.68*x) - 0.15*math.Exp(-0.65*x) }

const (
	// depthRatio is that of one interface to the one above, as far as the count of layers allows.
	depthRatio               = 1.7
	fewestLayers, mostLayers = 5, 8 // above the half-space
	thicknessSpread          = 0.45
	// The water table is likeliest at this depth in metres.
	waterDepth, waterSpread = 2, 1
	slowest, fastest        = 30, 4500
)

func newLadder(targets []*target, s Settings) *ladder {
	// H/V alone has no scale, so the anchor is that of any soil.
	l := &ladder{anchorDepth: 30, anchorVs: 250, anchorSpread: 0.5, step: anyStep, waterTable: s.WaterTable}
	if s.ForbidReversals {
		l.step = risingStep
	}
	top, bottom, deepVs := 2.0, 40.0, 300.0
	if t := targets[0]; !t.isHV {
		wavelengths, velocities := t.wavelengths()
		l.anchorDepth, l.anchorVs, l.anchorSpread = 0.75*median(wavelengths), median(velocities), 0.25
		top, bottom, deepVs = slices.Min(wavelengths)/4, max(bottom, 0.6*slices.Max(wavelengths)), slices.Max(velocities)
	}
	if t := targets[len(targets)-1]; t.isHV {
		top = min(top, max(top/2, l.anchorVs/(6*t.frequencies[len(t.frequencies)-1])))
		if peak, ok := t.peak(); ok {
			bottom = max(bottom, 1.3*deepVs/(4*peak))
		}
	}
	top = min(top, bottom/8)
	count := min(max(fewestLayers, 1+int(math.Round(math.Log(bottom/top)/math.Log(depthRatio)))), mostLayers)
	above := 0.0
	for i := range count {
		depth := top * math.Pow(bottom/top, float64(i)/float64(count-1))
		l.thicknesses, above = append(l.thicknesses, depth-above), depth
	}
	return l
}

// steadied returns the curve with each point replaced by the median of three, so that no wild point sets a scale.
func (t *target) steadied() []float64 {
	values := make([]float64, len(t.observed))
	for i, y := range t.observed {
		values[i] = t.plain(y) * t.unit
	}
	steady := slices.Clone(values)
	for i := 1; i < len(values)-1; i++ {
		steady[i] = median(values[i-1 : i+2])
	}
	if n := len(values); n > 2 {
		const endStep = 1.3
		steady[0] = max(steady[1]/endStep, min(steady[0], steady[1]*endStep))
		steady[n-1] = max(steady[n-2]/endStep, min(steady[n-1], steady[n-2]*endStep))
	}
	return steady
}

func (t *target) wavelengths() (wavelengths, velocities []float64) {
	velocities = t.steadied()
	for i, c := range velocities {
		wavelengths = append(wavelengths, c/t.frequencies[i])
	}
	return wavelengths, velocities
}

// peak returns the lowest frequency at which H/V has a maximum that speaks of a contrast.
// It may be the curve's first, if the peak itself lies lower.
func (t *target) peak() (float64, bool) {
	const telling = 2 * math.Sqrt2
	ratios := t.steadied()
	for i, r := range ratios[:len(ratios)-1] {
		if r > max(telling, 0.6*slices.Max(ratios)) && r >= slices.Max(ratios[i:min(i+4, len(ratios))]) {
			return t.frequencies[i], true
		}
	}
	return 0, false
}

func (l *ladder) size() int {
	if l.waterTable != nil {
		return 1 + 2*len(l.thicknesses)
	}
	return 2 + 2*len(l.thicknesses)
}

func (l *ladder) layers(x []float64) (ground.Model, float64) {
	m := make(ground.Model, len(l.thicknesses)+1)
	m[0].Vs = 1
	for i, h := range l.thicknesses {
		m[i].Thickness = h * math.Exp(thicknessSpread*x[1+2*i])
		m[i+1].Vs = m[i].Vs * math.Exp(l.step(x[2+2*i]))
	}
	scale := l.anchorVs * math.Exp(l.anchorSpread*x[0]) * m.TravelTime(l.anchorDepth) / l.anchorDepth
	for i := range m {
		m[i].Vs = max(slowest, min(scale*m[i].Vs, fastest))
	}
	if l.waterTable != nil {
		return m, *l.waterTable
	}
	return m, waterDepth * math.Exp(waterSpread*x[len(x)-1])
}

func (l *ladder) ground(x []float64) ground.Model { return soil(l.layers(x)) }

func clamp(v, limit float64) float64 { return max(-limit, min(v, limit)) }
