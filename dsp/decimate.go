package dsp

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A Decimator lowers the rate of one channel, sample by sample, with the
// linear-phase filter of Resample. It allocates nothing once it is made. A NaN
// spoils every output whose filter reaches it, so a gap is never bridged.
type Decimator struct {
	up, down int // the output has up samples for every down of the input
	reach    int
	// phases[p] holds the weights for an output that falls p/up after an input.
	phases [][]float64
	// history holds the latest inputs twice over, so that they are always in one piece.
	history []float64
	oldest  int
	phase   int // of the next output
	due     int // inputs until then
}

// NewDecimator returns a Decimator from one rate to another, which must be
// positive and no higher. Between equal rates it passes samples unchanged.
func NewDecimator(from, to int) *Decimator {
	divisor := from
	for rest := to; rest != 0; {
		divisor, rest = rest, divisor%rest
	}
	d := &Decimator{up: to / divisor, down: from / divisor, phases: [][]float64{{1}}}
	if from != to {
		scale := aliasCutoff * float64(to) / float64(from)
		d.reach = int(math.Ceil(sincLobes / scale))
		d.phases = make([][]float64, d.up)
		for p := range d.phases {
			d.phases[p] = lowPass(d.reach, float64(p)/float64(d.up), scale)
		}
	}
	d.due = 2*d.reach + 1
	d.history = make([]float64, 2*d.due)
	return d
}

// lowPass returns weights that sum to 1, centred offset after the middle one.
func lowPass(reach int, offset, scale float64) []float64 {
	weights := make([]float64, 2*reach+1)
	for i := range weights {
		lobes := (float64(i-reach) - offset) * scale
		if r := lobes / sincLobes; math.Abs(r) < 1 {
			weights[i] = sinc(math.Pi*lobes) * besselI0(kaiserBeta*math.Sqrt(1-r*r))
		}
	}
	floats.Scale(1/floats.Sum(weights), weights)
	return weights
}

// Delay returns the index of the input at whose instant the first output lies.
// It is also how many inputs the filter reaches to either side.
func (d *Decimator) Delay() int { return d.reach }

// Push takes the next input, and returns an output if one is due.
func (d *Decimator) Push(x float64) (y float64, ok bool) {
	n := len(d.history) / 2
	d.history[d.oldest], d.history[d.oldest+n] = x, x
	if d.oldest++; d.oldest == n {
		d.oldest = 0
	}
	if d.due--; d.due > 0 {
		return 0, false
	}
	y = floats.Dot(d.phases[d.phase], d.history[d.oldest:d.oldest+n])
	d.due, d.phase = (d.phase+d.down)/d.up, (d.phase+d.down)%d.up
	return y, true
}
