package screen

import "math"

// A shape describes a window's raw samples.
type shape struct {
	reading
	low, high  float64
	longestRun int // of equal samples
}

func measure(x []float64) shape {
	n, first := float64(len(x)), x[0]
	low, high, previous, fromMiddle := first, first, first, -(n-1)/2
	var sum, moment, squares float64
	run, longestRun := 0, 1
	for _, v := range x {
		d := v - first
		sum += d
		squares += d * d
		moment += d * fromMiddle
		fromMiddle++
		if v < low {
			low = v
		} else if v > high {
			high = v
		}
		if v != previous {
			run, previous = 1, v
		} else if run++; run > longestRun {
			longestRun = run
		}
	}
	spread := math.Sqrt(max(0, squares-sum*sum/n-12*moment*moment/(n*(n*n-1))) / n)
	return shape{reading{first + sum/n, spread}, low, high, longestRun}
}

// isClipped reports whether samples pile up at the window's highest or lowest
// value. A natural signal has fewer there than just inside.
func isClipped(x []float64, s shape) bool {
	const fewest = 5
	atExtremes := 0
	for _, v := range x {
		if v <= s.low || v >= s.high {
			atExtremes++
		}
	}
	if atExtremes < fewest {
		return false
	}
	for _, extreme := range [...]float64{s.low, s.high} {
		band := (s.high - s.low) / 100
		var piled, inBand, atNext int
		next := math.Inf(1) // distance to the next value, which coarse steps can put outside the band
		for _, v := range x {
			d := math.Abs(v - extreme)
			switch {
			case d == 0:
				piled++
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
		if piled >= fewest && piled > 3*max(inBand, atNext) && next < (s.high-s.low)/4 {
			return true
		}
	}
	return false
}

// bandAmplitude returns the RMS from 1.5 to 25 Hz, and the ratio of the loudest
// half second to the median one. The band leaves out drift and ocean
// microseism, which would hide a footstep.
func (c *Channel) bandAmplitude(x []float64) (rms, crest float64) {
	filter := newBandPass(min(1.5, c.rate/20)/c.rate, min(25, 0.4*c.rate)/c.rate, x[0])
	count := max(1, len(x)/max(int(c.rate/2), 10))
	c.blocks = c.blocks[:0]
	var total, loudest float64
	for b := range count {
		part := x[b*len(x)/count : (b+1)*len(x)/count]
		energy := filter.energy(part) / float64(len(part))
		c.blocks = append(c.blocks, energy)
		total, loudest = total+energy, max(loudest, energy)
	}
	return math.Sqrt(total / float64(count)), math.Sqrt(loudest / Median(c.blocks))
}
