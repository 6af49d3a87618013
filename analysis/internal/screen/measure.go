package screen

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tsuji/analysis/internal/framing"
)

// These are chosen.
const (
	// A window is clipped if at least minPile samples have its extreme value, and pileRatio
	// times as many as lie just inside: within 1/pileBands of its range, or at the next value.
	minPile, pileRatio, pileBands = 5, 3, 100
	// A signal whose next value is 1/minLevels of its range away is too coarse to tell.
	minLevels = 4
	// Amplitudes are measured between these frequencies, in hertz. That leaves
	// out drift and ocean microseism, which would hide a footstep.
	bandLow, bandHigh = 1.5, 25
	// At low sampling rates, the band begins at 1/minSamplesPerCycle of the rate.
	minSamplesPerCycle = 20
	// The crest is judged on blocks of half a second, and of at least minBlock samples.
	minBlock = 10
)

// A shape describes a window's raw samples.
type shape struct {
	low, high     float64
	atLow, atHigh int // how many samples
	longestRun    int // of equal samples
}

// measure returns the mean, and the RMS about the least-squares line.
func measure(x []float64) reading {
	n, first := float64(len(x)), x[0]
	fromMiddle := -(n - 1) / 2
	var sum, moment, squares float64
	for _, v := range x {
		d := v - first
		sum += d
		squares += d * d
		moment += d * fromMiddle
		fromMiddle++
	}
	return reading{first + sum/n, math.Sqrt(max(0, squares-sum*sum/n-12*moment*moment/(n*(n*n-1))) / n)}
}

func shapeOf(x []float64) shape {
	s := shape{low: x[0], high: x[0], longestRun: 1}
	previous, run := x[0], 0
	for _, v := range x {
		if v <= s.low {
			if v < s.low {
				s.low, s.atLow = v, 0
			}
			s.atLow++
		}
		if v >= s.high {
			if v > s.high {
				s.high, s.atHigh = v, 0
			}
			s.atHigh++
		}
		if v != previous {
			previous, run = v, 1
			continue
		}
		run++
		s.longestRun = max(s.longestRun, run)
	}
	return s
}

// isClipped reports whether samples pile up at the window's highest or lowest
// value. A natural signal has fewer there than just inside.
func (s shape) isClipped(x []float64) bool {
	return s.pilesUp(x, s.low, s.atLow) || s.pilesUp(x, s.high, s.atHigh)
}

func (s shape) pilesUp(x []float64, extreme float64, piled int) bool {
	if piled < minPile {
		return false
	}
	band := (s.high - s.low) / pileBands
	var inBand, atNext int
	next := math.Inf(1) // distance to the next value, which coarse steps can put outside the band
	for _, v := range x {
		d := math.Abs(v - extreme)
		switch {
		case d == 0:
			continue
		case d < next:
			next, atNext = d, 1
		case d == next:
			atNext++
		}
		if d <= band {
			inBand++
		}
	}
	return piled > pileRatio*max(inBand, atNext) && next < (s.high-s.low)/minLevels
}

// bandAmplitude returns the RMS from bandLow to bandHigh, and keeps the power of each half second.
func (c *Channel) bandAmplitude(x []float64) float64 {
	filter := newBandPass(min(bandLow, c.rate/minSamplesPerCycle)/c.rate, min(bandHigh, framing.UsableBand*c.rate)/c.rate, x[0])
	count := max(1, len(x)/max(int(c.rate/2), minBlock))
	c.blocks = c.blocks[:0]
	for b := range count {
		part := x[b*len(x)/count : (b+1)*len(x)/count]
		c.blocks = append(c.blocks, filter.energy(part)/float64(len(part)))
	}
	return math.Sqrt(floats.Sum(c.blocks) / float64(count))
}

// crest returns the ratio of the loudest of those half seconds to the median one.
func (c *Channel) crest() float64 { return math.Sqrt(slices.Max(c.blocks) / Median(c.blocks)) }
