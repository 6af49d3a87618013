package spac

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"tsuji/analysis"
	"tsuji/internal/testkit"
)

// These tests hand exact values to each decision, as no random record could. Every
// limit is written out on both sides, so that a change of its constant fails here.

// testFrequencies run from 0.5 to 26 Hz.
var testFrequencies = floats.LogSpan(make([]float64, 161), 0.5, 0.5*math.Pow(1.025, 160))

// scatterOf returns replicates with a standard deviation.
func scatterOf(deviation float64) (r replicates) {
	var unit replicates
	for g := range unit {
		unit[g] = float64(1 - 2*(g%2))
	}
	r.addScaled(deviation/math.Sqrt(unit.variance()), &unit)
	return r
}

// linkOf returns a link of 10 m whose coherence is given by frequency, and has a standard deviation.
func linkOf(a, b int, deviation float64, coherence func(f float64) complex128) link {
	l := link{pair: &pair{a: a, b: b, distance: 10, windows: 30}, logRatio: make([]float64, len(testFrequencies))}
	for _, f := range testFrequencies {
		l.re.values = append(l.re.values, real(coherence(f)))
		l.im.values = append(l.im.values, imag(coherence(f)))
		l.re.replicates = append(l.re.replicates, scatterOf(deviation))
	}
	return l
}

func flat(level float64) func(float64) complex128 {
	return func(float64) complex128 { return complex(level, 0) }
}

// steps returns a coherence with one level below 2 Hz, one from there to 8 Hz, and one above.
func steps(low, middle, high float64) func(float64) complex128 {
	return func(f float64) complex128 {
		switch {
		case f < 2:
			return complex(low, 0)
		case f < 8:
			return complex(middle, 0)
		}
		return complex(high, 0)
	}
}

func usedSensors(n int) []Sensor { return slices.Repeat([]Sensor{{Used: true}}, n) }

// curveOf returns n exact points from 4 Hz up, whose ln k has a slope over ln f and begins at a wavelength of 50 m.
func curveOf(n int, slope float64) (points []point) {
	for i := range n {
		x := float64(i) * math.Log(1.025)
		p := point{frequency: 4 * math.Exp(x), field: field{k: 2 * math.Pi / 50 * math.Exp(slope*x)}, solved: true}
		p.logFrequency, p.logK = math.Log(p.frequency), math.Log(p.k)
		points = append(points, p)
	}
	return points
}

func isGood(e evidence, c crossing) bool {
	var findings analysis.Findings
	e.checkQuality(c, &findings)
	return findings.Grade(true) == analysis.Good
}

func soundEvidence() evidence {
	return evidence{descent: descent{peak: 0.99}, windows: 30, shortest: 10}
}

func TestTheLimitsOfAGoodResult(t *testing.T) {
	testkit.Limit(t, "peak coherence", 0.851, 0.849, func(peak float64) bool {
		e := soundEvidence()
		e.peak = peak
		return isGood(e, crossing{})
	})
	testkit.Limit(t, "coherence of a narrow peak", 0.751, 0.749, func(peak float64) bool {
		e := soundEvidence()
		e.peak, e.narrowPeak = peak, true
		return isGood(e, crossing{})
	})
	testkit.Limit(t, "shortfall at a narrow peak, over that an octave below", 0.499, 0.501, func(x float64) bool {
		level := slices.Concat(slices.Repeat([]float64{1 - 0.2/x}, 45), slices.Repeat([]float64{0.8}, 45))
		return descent{start: 60, level: level}.isNarrow()
	})
	testkit.Limit(t, "half-width", 0.149, 0.151, func(halfWidth float64) bool {
		deviation := math.Log1p(halfWidth) / 1.96
		return isGood(soundEvidence(), crossing{sampling: deviation*deviation - 0.025*0.025})
	})
	testkit.Limit(t, "sampling error that is enough alone", 0.0199, 0.0201, func(d float64) bool {
		return soundEvidence().enough(crossing{sampling: d * d})
	})
	testkit.Limit(t, "sampling error that is enough beside 10 %", 0.0499, 0.0501, func(d float64) bool {
		return soundEvidence().enough(crossing{sampling: d * d, budget: budget{direction: 0.1 * 0.1}})
	})
}

func TestTheLimitsOfARegularCurve(t *testing.T) {
	// Four points at 4 Hz and 200 m/s are followed by four at 5 Hz that are faster.
	type climb struct{ size, deviation, shared, crossing, loss, kr float64 }
	regular := func(c climb) bool {
		e := soundEvidence()
		earlier := point{frequency: 4, field: field{k: 2 * math.Pi * 4 / 200}, budget: budget{loss: c.loss * c.loss}}
		later := point{frequency: 5, field: field{k: 2 * math.Pi * 5 / (200 * math.Exp(c.size))}, replicates: scatterOf(c.deviation)}
		earlier.replicates = scatterOf(c.shared)
		later.replicates.addScaled(1, &earlier.replicates)
		e.fitted = slices.Concat(slices.Repeat([]point{earlier}, 4), slices.Repeat([]point{later}, 4))
		e.shortest = c.kr / later.k
		return isGood(e, crossing{velocity: 40 * c.crossing})
	}
	testkit.Limit(t, "rise", 0.0699, 0.0701, func(x float64) bool { return regular(climb{size: x, crossing: 5}) })
	testkit.Limit(t, "its deviations", 2.99, 3.01, func(x float64) bool { return regular(climb{size: 0.08, deviation: 0.08 / x, crossing: 5}) })
	testkit.Limit(t, "its deviations of single points", 2.99, 3.01, func(x float64) bool {
		return regular(climb{size: 0.08, shared: 0.08 / x / math.Sqrt2, crossing: 5})
	})
	testkit.Limit(t, "crossing over its start", 2.31, 2.29, func(x float64) bool { return regular(climb{size: 0.08, crossing: 4 * x}) })
	testkit.Limit(t, "its end over the crossing", 1.31, 1.29, func(x float64) bool { return regular(climb{size: 0.08, crossing: 5 / x}) })
	testkit.Limit(t, "its loss", 0.051, 0.049, func(x float64) bool { return regular(climb{size: 0.08, crossing: 5, loss: x}) })
	testkit.Limit(t, "its kr", 2.21, 2.19, func(x float64) bool { return regular(climb{size: 0.08, crossing: 5, kr: x}) })
}

func TestTheLimitsOfATrustedCurve(t *testing.T) {
	whole := func(points []point, longest float64) bool { return len(trusted(points, longest)) == len(points) }
	trustsWith := func(set func(*point, float64)) func(float64) bool {
		return func(x float64) bool {
			points := curveOf(20, 1)
			set(&points[9], x)
			return whole(points, 14)
		}
	}
	testkit.Limit(t, "sampling", 0.159, 0.161, trustsWith(func(p *point, d float64) { p.replicates = scatterOf(d) }))
	testkit.Limit(t, "loss", 0.099, 0.101, trustsWith(func(p *point, d float64) { p.loss = d * d }))
	testkit.Limit(t, "direction", 0.349, 0.351, trustsWith(func(p *point, d float64) { p.direction = d * d }))
	testkit.Limit(t, "misfit", 2.99, 3.01, trustsWith(func(p *point, d float64) { p.misfit = d }))
	trustsSlope := func(slope float64) bool { return whole(curveOf(20, slope), 14) }
	testkit.Limit(t, "least slope", 0.401, 0.399, trustsSlope)
	testkit.Limit(t, "greatest slope", 5.99, 6.01, trustsSlope)
	testkit.Limit(t, "wavelength over distance", 11.99, 12.01, func(x float64) bool { return whole(curveOf(20, 1), 50/x) })
	testkit.Limit(t, "points", 5, 4, func(n int) bool { return whole(curveOf(n, 1), 14) })
	testkit.Limit(t, "hole", 5, 6, func(n int) bool { return whole(slices.Delete(curveOf(30, 1), 10, 10+n), 14) })
	testkit.Limit(t, "trough over the curve's end", 1.299, 1.301, func(x float64) bool {
		return descent{trough: 0}.confirms([]point{{frequency: 10}}, []float64{10 * x})
	})
}

func TestTheFitEndsAtTwiceTheShortestDistance(t *testing.T) {
	testkit.Limit(t, "wavelength over distance", 2.02, 1.98, func(x float64) bool {
		f := fitter{sensors: 3, frequencies: testFrequencies[:1], method: Auto, losses: []loss{{deviation: 0.005}}}
		for s := range 3 { // an equilateral triangle
			l := linkOf(s, (s+1)%3, 0, flat(math.J0(2*math.Pi/x)))
			l.azimuth, l.im.replicates = 2*math.Pi*float64(s)/3, l.re.replicates
			f.links = append(f.links, l)
		}
		f.prepare()
		return len(f.fitFirstLobe(0)) == 1
	})
}

func TestTheLimitsOfADescent(t *testing.T) {
	turnsNegative := func(level, deviation float64) bool {
		return findDescent([]link{linkOf(0, 1, deviation, steps(0.9, 0.5, level))}).trough >= 0
	}
	testkit.Limit(t, "trough", -0.101, -0.099, func(level float64) bool { return turnsNegative(level, 0) })
	testkit.Limit(t, "its deviations", 1.51, 1.49, func(x float64) bool { return turnsNegative(-0.3, 0.3/x) })
	testkit.Limit(t, "dip before the peak", 0.249, 0.251, func(dip float64) bool {
		return findDescent([]link{linkOf(0, 1, 0, steps(0.99, 0.8-dip, 0.8))}).peak > 0.9
	})
}

func TestTheLimitOfALayoutNearALine(t *testing.T) {
	testkit.Limit(t, "corner", 140.0, 141.0, func(angle float64) bool {
		layout, err := analysis.Corner([3]string{"A", "B", "C"}, 10, 10, angle)
		testkit.Must(t, err)
		a, err := New(layout, 100, DefaultSettings())
		testkit.Must(t, err)
		var links []link
		for _, p := range a.pairs {
			l := linkOf(p.a, p.b, 0, flat(0))
			l.pair = &p
			links = append(links, l)
		}
		return !isBlind(links, 3)
	})
}

func TestTheLimitsOfASoundSensor(t *testing.T) {
	// findingsOf judges three sensors. The last has the given coherence with the others.
	findingsOf := func(others, last, deviation float64) (findings analysis.Findings) {
		links := []link{linkOf(0, 1, 0, flat(others)), linkOf(0, 2, deviation, flat(last)), linkOf(1, 2, deviation, flat(last))}
		soundLinks(links, usedSensors(3), &findings)
		checkCoupling(links, usedSensors(3), 50, 100, &findings)
		return findings
	}
	testkit.Limit(t, "coherence", 0.651, 0.649, func(x float64) bool { return !findingsOf(0.9, x, 0).Has("incoherent_sensor") })
	testkit.Limit(t, "its deviations", 4.01, 3.99, func(x float64) bool { return !findingsOf(0.9, 0.8, 0.8/x).Has("low_coherence") })
	testkit.Limit(t, "the others' coherence beside a weak sensor", 0.866, 0.868, func(x float64) bool {
		findings := findingsOf(x, 0.6, 0)
		return findings.Has("low_coherence") && !findings.Has("incoherent_sensor")
	})
	testkit.Limit(t, "the others' coherence beside a negative one", 0.649, 0.651, func(x float64) bool {
		return !findingsOf(x, -0.9, 0).Has("reversed_sensor")
	})
	testkit.Limit(t, "coherence of copies", 0.99989, 0.99991, func(x float64) bool { return !findingsOf(x, 0.9, 0).Has("identical_records") })
	testkit.Limit(t, "coherence of related records", 0.251, 0.249, func(x float64) bool { return !findingsOf(x, x, 0).Has("incoherent") })
	testkit.Limit(t, "shortfall", 0.099, 0.101, func(x float64) bool { return !findingsOf(0.99, 1-x, 0).Has("poor_coupling") })
	testkit.Limit(t, "shortfall over the others'", 2.99, 3.01, func(x float64) bool { return !findingsOf(0.95, 1-0.05*x, 0).Has("poor_coupling") })

	for name, sign := range map[string]float64{"peak of amplitude": 1, "dip of amplitude": -1} {
		testkit.Limit(t, name, 1.99, 2.01, func(factor float64) bool {
			l := linkOf(0, 1, 0, flat(0.99))
			floats.AddConst(sign*math.Log(factor), l.logRatio[60:70])
			return !bends([]link{l}, 1, 50, 100)
		})
	}
	testkit.Limit(t, "distance over the usual", 19.9, 20.1, func(x float64) bool {
		var findings analysis.Findings
		checkPlaces(analysis.Layout{{}, {X: 10}, {Y: 10}, {X: -10 * x}}, &findings)
		return findings.Grade(true) == analysis.Good
	})
}

func TestTheLimitsOfASoundClock(t *testing.T) {
	// wave is a real coherence that swings to -0.4 at 10 Hz.
	wave := func(f float64) complex128 { return complex(math.J0(0.383*f), 0) }
	// passes reports on an array whose last sensor is late by so many seconds against the first, and against the rest.
	passes := func(sensors int, first, rest, crossing float64, coherence func(float64) complex128) bool {
		var links []link
		for b := range sensors {
			for a := range b {
				var delay float64
				if b == sensors-1 {
					delay = []float64{first, rest}[min(a, 1)]
				}
				links = append(links, linkOf(a, b, 0, func(f float64) complex128 { return coherence(f) * cmplx.Rect(1, 2*math.Pi*f*delay) }))
			}
		}
		var findings analysis.Findings
		checkClocks(links, usedSensors(sensors), testFrequencies, 0, crossing, &findings)
		return findings.Grade(true) == analysis.Good
	}
	testkit.Limit(t, "phase at the crossing", 0.399, 0.401, func(phase float64) bool {
		return passes(3, 0.01, 0.01, phase/(2*math.Pi*0.01), wave)
	})
	testkit.Limit(t, "other delay beside 100 ms", 0.13, 0.128, func(x float64) bool { return passes(3, 0.1, x, 5, wave) })
	// The longest trial delay, of 0.2 s, still explains one that is a little longer.
	testkit.Limit(t, "delay", 0.216, 0.214, func(x float64) bool { return passes(3, x, x, 5, wave) })
	testkit.Limit(t, "sensors", 6, 5, func(n int) bool { return passes(n, 0.03, 0.03, 5, wave) })
	testkit.Limit(t, "swing", -0.199, -0.201, func(x float64) bool { return passes(3, 0.03, 0.03, 5, steps(0.9, 0.5, x)) })
	testkit.Limit(t, "swing's frequency over the crossing", 3.1, 2.9, func(x float64) bool {
		return passes(3, 0.03, 0.03, 8/x, steps(0.9, 0.5, -0.3))
	})
	testkit.Limit(t, "imaginary part that no delay explains", 0.2, 0.195, func(x float64) bool {
		return passes(3, 0.03, 0.03, 5, func(f float64) complex128 { return wave(f) + complex(0, x*math.Cos(40*math.Log(f))) })
	})
}

func TestVs30HasTheScatterOfMeasuredProfiles(t *testing.T) {
	exact := estimateVs30(analysis.Estimate{Value: 200, Low: 200, High: 200}, nil, Auto)
	testkit.Near(t, "the lower bound", exact.Low, 200/1.14, 1e-12)
	testkit.Near(t, "the upper bound", exact.High, 200/0.78, 1e-12)
	// An interval of the same size adds in quadrature.
	wide := estimateVs30(analysis.Estimate{Value: 200, Low: 200 / 1.14, High: 200 / 0.78}, nil, Auto)
	testkit.Near(t, "the wider lower bound", wide.Low, 200/math.Pow(1.14, math.Sqrt2), 1e-12)
	testkit.Near(t, "the wider upper bound", wide.High, 200/math.Pow(0.78, math.Sqrt2), 1e-12)
}

func TestTheLimitsOfAgreement(t *testing.T) {
	agree := func(a, b Result) bool { return len(checkAgreement([]setup{{a, 1}, {b, 2}})) == 0 }
	testkit.Limit(t, "deviations between C40s", 1.95, 1.97, func(x float64) bool {
		return agree(Result{C40: new(analysis.LogNormal(200, 0.03))}, Result{C40: new(analysis.LogNormal(200*math.Exp(0.05*x), 0.04))})
	})
	// curve has n points, of which the first few are much faster.
	curve := func(n, faster int) (r Result) {
		for i := range n {
			velocity := 200.0
			if i < faster {
				velocity = 400
			}
			r.Dispersion = append(r.Dispersion, velocityAt(float64(i+1), analysis.LogNormal(velocity, 0.03)))
		}
		return r
	}
	testkit.Limit(t, "points apart, of 20", 10, 11, func(n int) bool { return agree(curve(20, 0), curve(20, n)) })
	testkit.Limit(t, "common points, all apart", 4, 5, func(n int) bool { return agree(curve(20, 0), curve(n, n)) })
}

func TestHowMuchIncoherentNoiseIsTakenOut(t *testing.T) {
	// Coherence has a plateau at 0.9, and the power is level but for a hole, in which the floor is half of it.
	power := slices.Repeat([]float64{1}, len(testFrequencies))
	level := slices.Repeat([]float64{0.9}, len(testFrequencies))
	level[150], power[150] = 0, 0.2
	losses := estimateLoss(descent{start: 60, level: level}, power)
	testkit.Near(t, "the loss under the plateau", losses[80].mean, 0.09, 1e-9)
	testkit.Near(t, "its deviation", losses[80].deviation, 0.04, 1e-9)
	testkit.Near(t, "the loss in the hole", losses[150].mean, 0.4, 1e-9)
	testkit.Near(t, "its deviation", losses[150].deviation, 0.2, 1e-9)
}
