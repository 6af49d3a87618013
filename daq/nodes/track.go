package nodes

import (
	"math"

	"tsuji/daq/nodes/internal/nodewire"
	"tsuji/dsp"
)

const (
	// fastest is the highest rate of conversions that a node may have, Hz.
	fastest = 4000
	// trackLength is in conversions. When it is reached, the older half is dropped.
	trackLength = 4 * fastest
	// filterReach is how far dsp.Resample looks to each side, in samples of the grid.
	filterReach = 36
)

// A track holds a node's latest conversions, evenly spaced, for each of its taps.
// One that was lost or clipped is NaN, and so is every sample whose filter
// touches it: resampling would round off the flat top by which clipping is known.
type track struct {
	tick   int64 // of the first
	values [][]float64
}

func newTrack(taps int) track {
	t := track{values: make([][]float64, taps)}
	for i := range t.values {
		t.values[i] = make([]float64, 0, trackLength)
	}
	return t
}

func (t *track) length() int { return len(t.values[0]) }

func (t *track) clear() { t.drop(t.length()) }

func (t *track) drop(count int) {
	for i, v := range t.values {
		t.values[i] = v[:copy(v, v[count:])]
	}
}

// add appends a frame whose first conversion was ready at tick.
func (t *track) add(s *nodewire.Samples, tick, period int64, taps []tap, clipped *[nodewire.Inputs]int) {
	skip := tick - t.tick - int64(t.length())*period
	if t.length() == 0 || skip < 0 || skip%period != 0 || skip/period > trackLength/4 {
		t.clear() // the converter has restarted, or has long been unheard
		t.tick, skip = tick, 0
	}
	missing := int(skip / period)
	if t.length()+missing+s.Len() > trackLength {
		t.drop(trackLength / 2)
		t.tick += trackLength / 2 * period
	}
	for k, tap := range taps {
		for range missing {
			t.values[k] = append(t.values[k], math.NaN())
		}
		for i := range s.Len() {
			v := float64(s.Value(i, tap.input))
			if math.Abs(v) >= nodewire.FullScale {
				v = math.NaN()
				clipped[tap.input]++
			}
			t.values[k] = append(t.values[k], v)
		}
	}
}

// reaches reports whether the track extends past all that a block needs.
func (t *track) reaches(first, step float64) bool {
	return first+(blockLength+filterReach)*step < float64(t.length()-1)
}

// resample fills a block's channels, and reports false if the track does not cover it.
func (t *track) resample(samples [][]float64, taps []tap, first, step float64) bool {
	if first < filterReach*step || !t.reaches(first, step) {
		return false
	}
	for k, tap := range taps {
		dst := samples[tap.channel]
		dsp.Resample(dst, t.values[k], first, step)
		for i, v := range dst {
			dst[i] = math.Round(v)
		}
	}
	return true
}
