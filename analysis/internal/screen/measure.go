package screen

import "math"

// A shape describes a window's raw samples.
type shape struct {
	reading
	low, high  float64
	longestRun int // of equal samples
}

func measure(x []float64) shape {
	s := shape{low: x[0], high: x[0], longestRun: 1}
	n := float64(len(x))
	var sum, moment, squares float64
	run := 0
	for i, v := range x {
		d := v - x[0]
		sum += d
		squares += d * d
		moment += d * (float64(i) - (n-1)/2)
		if v < s.low {
			s.low = v
		} else if v > s.high {
			s.high = v
		}
		if run++; i > 0 && v != x[i-1] {
			run = 1
		}
		s.longestRun = max(s.longestRun, run)
	}
	s.level = x[0] + sum/n
	s.spread = math.Sqrt(max(0, squares-sum*sum/n-12*moment*moment/(n*(n*n-1))) / n)
	return s
}

// isClipped reports whether samples pile up at the window's highest or lowest
// value. A natural signal has fewer there than just inside.
func isClipped(x []float64, s shape) bool {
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
		if piled >= 5 && piled > 3*max(inBand, atNext) && next < (s.high-s.low)/4 {
			return true
		}
	}
	return false
}

// bandAmplitude returns the RMS from 1.5 to 25 Hz, and the ratio of the loudest
// half second to the median one. The band leaves out drift and ocean
// microseism, which would hide a footstep.
func (c *Channel) bandAmplitude(x []float64) (rms, crest float64) {
	highPass := newButterworth(min(1.5, c.rate/20)/c.rate, true)
	lowPass := newButterworth(min(25, 0.4*c.rate)/c.rate, false)
	count := max(1, len(x)/max(int(c.rate/2), 10))
	c.blocks = c.blocks[:0]
	var total, loudest float64
	for b := range count {
		part := x[b*len(x)/count : (b+1)*len(x)/count]
		var energy float64
		for _, v := range part {
			y := lowPass.next(highPass.next(v - x[0]))
			energy += y * y
		}
		energy /= float64(len(part))
		c.blocks = append(c.blocks, energy)
		total, loudest = total+energy, max(loudest, energy)
	}
	return math.Sqrt(total / float64(count)), math.Sqrt(loudest / Median(c.blocks))
}

// A biquad is a second-order filter and its state.
type biquad struct{ b0, b1, a1, a2, s1, s2 float64 }

// newButterworth takes the corner frequency as a share of the sampling rate.
func newButterworth(corner float64, highPass bool) biquad {
	k := math.Tan(math.Pi * corner)
	scale := 1 / (1 + math.Sqrt2*k + k*k)
	f := biquad{b0: k * k * scale, b1: 2 * k * k * scale, a1: 2 * (k*k - 1) * scale, a2: (1 - math.Sqrt2*k + k*k) * scale}
	if highPass {
		f.b0, f.b1 = scale, -2*scale
	}
	return f
}

func (f *biquad) next(x float64) float64 {
	y := f.b0*x + f.s1
	f.s1 = f.b1*x - f.a1*y + f.s2
	f.s2 = f.b0*x - f.a2*y
	return y
}
