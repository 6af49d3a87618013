package spac

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// What a trusted point must meet. All of it is chosen, unless said otherwise.
const (
	// shortestWavelength, in shortest distances between sensors, is derived: shorter waves are aliased.
	shortestWavelength = 2
	// longestWavelength is in longest distances between sensors.
	longestWavelength = 12
	// These limit a point's standard deviation of ln c, by cause.
	maxSampling, maxLoss, maxDirection = 0.16, 0.1, 0.35
	// maxMisfit is in standard deviations.
	maxMisfit = 3
	// The slope of ln k over ln f is phase over group velocity, so about 1 or
	// more. A flat coherence gives a smooth, false curve with a slope of 0.
	minSlope, maxSlope = 0.4, 6
	// minRun is the fewest trusted points that make a curve, and maxHole the most
	// untrusted ones that it may bridge.
	minRun, maxHole = 5, 5
	// lineHalfWidth is how far to either side, in ln f, a local line is fitted.
	lineHalfWidth = 0.2
	// A point whose sampling error exceeds noisySampling has its slope fitted
	// twice as wide, as the nearest points could be level by chance.
	noisySampling = 0.07
)

// These find the ends of the descent, and are chosen.
const (
	// Coherence is clearly negative below both -troughDepth and so many of its
	// standard deviations. It is first averaged over a quarter octave, which
	// about halves the sampling error.
	troughDepth, troughDeviations = 0.1, 1.5
	// peakProminence is how far coherence must fall below a peak, towards lower
	// frequencies, for the search to end there.
	peakProminence = 0.25
)

// A descent is the fall of coherence from its peak at long wavelengths.
type descent struct {
	start int     // frequency index of the peak
	peak  float64 // mean coherence there of each sensor with its nearest neighbour
	// trough is the frequency index at which some coherence first turns clearly
	// negative, or -1. Waves do that; noise only takes coherence to zero.
	trough int
	level  []float64 // that mean coherence, by frequency
}

// findDescent looks back from where coherence first turns negative for the peak
// before it. Lower peaks may be cut off by a hole in the spectrum, and higher
// ones are side lobes.
func findDescent(links []link) descent {
	level := movingAverage(nearestLevel(links))
	d := descent{trough: -1, level: level}
	end := len(level)
	first := slices.IndexFunc(level, func(v float64) bool { return v > coherent })
	for _, l := range links {
		for i := first + 1; i < end; i++ {
			if around(l.re.values, i, octave/8) < -max(troughDepth, troughDeviations*l.re.deviation(i)) {
				end, d.trough = i, i
				break
			}
		}
	}
	for i := end - 1; i >= 0; i-- {
		if level[i] > d.peak {
			d.start, d.peak = i, level[i]
		} else if d.peak > coherent && level[i] < d.peak-peakProminence {
			break
		}
	}
	return d
}

// nearestLevel returns the mean coherence of the links that are the shortest
// for one of their sensors.
func nearestLevel(links []link) []float64 {
	nearest := map[int]float64{}
	for _, l := range links {
		for _, s := range [...]int{l.a, l.b} {
			if d, seen := nearest[s]; !seen || l.distance < d {
				nearest[s] = l.distance
			}
		}
	}
	level := make([]float64, len(links[0].re.values))
	var count float64
	for _, l := range links {
		if l.distance == nearest[l.a] || l.distance == nearest[l.b] {
			floats.Add(level, l.re.values)
			count++
		}
	}
	floats.Scale(1/count, level)
	return level
}

// fitFirstLobe fits k from the peak upwards, for as long as it stays on J0's first lobe.
func (f *fitter) fitFirstLobe(start int) []point {
	// Both are chosen. From a kr of resolved, noise no longer makes k wander. A k
	// that then falls to fallenShare of its highest has passed J0's minimum.
	const resolved, fallenShare = 1.5, 0.8
	var points []point
	var highest float64
	for i, lost := start, 0; i < len(f.frequencies) && lost <= maxHole; i++ {
		p := f.fit(i)
		beyond := p.k > 2*math.Pi/(shortestWavelength*f.shortest) || p.k < fallenShare*highest
		if !p.solved || beyond {
			if highest > 0 {
				lost++
			}
			continue
		}
		points = append(points, p)
		lost = 0
		if n := len(points); n >= 3 {
			if k := min(p.k, points[n-2].k, points[n-3].k); k*f.shortest > resolved {
				highest = max(highest, k)
			}
		}
	}
	return points
}

// trusted returns the longest stretch of points that are precise, within the
// array's reach, and part of a curve that waves could make.
func trusted(points []point, longest float64) []point {
	var best, run []point
	for _, p := range points {
		precise := p.replicates.variance() < maxSampling*maxSampling && p.loss < maxLoss*maxLoss && p.direction < maxDirection*maxDirection
		halfWidth := lineHalfWidth
		if p.replicates.variance() > noisySampling*noisySampling {
			halfWidth *= 2
		}
		slope := fitLine(points, p.logFrequency, halfWidth).slope
		wavelike := p.misfit < maxMisfit && slope > minSlope && slope < maxSlope
		if !precise || !wavelike || p.k < 2*math.Pi/(longestWavelength*longest) {
			continue
		}
		// Neighbours are one step apart, and half a step allows for the shift of their centroids.
		if n := len(run); n > 0 && p.frequency > run[n-1].frequency*math.Pow(frequencyStep, maxHole+1.5) {
			run = nil
		}
		run = append(run, p)
		if len(run) > len(best) {
			best = run
		}
	}
	// What follows the shortest wavelength has gone round J0's minimum.
	if len(best) > 0 {
		top := slices.MaxFunc(best, func(a, b point) int { return cmp.Compare(a.k, b.k) })
		best = slices.DeleteFunc(best, func(p point) bool { return p.frequency > top.frequency })
	}
	if len(best) < minRun {
		return nil
	}
	return best
}

// A line is a local fit of ln k over ln f.
type line struct {
	value, slope float64
	// weights give value as a sum over the points' ln k.
	weights []float64
}

// fitLine fits the points within halfWidth of ln f = at, the nearer with more weight.
// Its numbers are NaN if there are too few.
func fitLine(points []point, at, halfWidth float64) line {
	l := line{weights: make([]float64, len(points))}
	var s0, s1, s2 float64 // weighted sums of 1, x and x²
	var count int
	for i := range points {
		if x := points[i].logFrequency - at; math.Abs(x) < halfWidth {
			w := 1 - x*x/(halfWidth*halfWidth)
			l.weights[i] = w
			s0 += w
			s1 += w * x
			s2 += w * x * x
			count++
		}
	}
	determinant := s0*s2 - s1*s1
	if count < 3 {
		determinant = math.NaN()
	}
	for i := range points {
		x, y := points[i].logFrequency-at, points[i].logK
		w := l.weights[i] / determinant
		l.weights[i] = w * (s2 - s1*x)
		l.value += l.weights[i] * y
		l.slope += w * (s0*x - s1) * y
	}
	return l
}
