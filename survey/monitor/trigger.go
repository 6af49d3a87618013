package monitor

import (
	"math"

	"tsuji/daq"
)

// A trigger compares each sensor's short and long mean of energy, sample by sample.
type trigger struct {
	config  Config
	rate    float64
	sensors []detector
	offsets []float64 // of each channel, or NaN until it has a sample
	// held counts the samples for which the trigger has been on.
	held float64
}

type detector struct {
	channels    []int
	short, long float64
	seen        float64 // samples
	on          bool
}

func newTrigger(c Config, rate float64, channels [][]int) *trigger {
	t := &trigger{config: c, rate: rate}
	for _, list := range channels {
		t.sensors = append(t.sensors, detector{channels: list})
		for len(t.offsets) <= list[len(list)-1] {
			t.offsets = append(t.offsets, math.NaN())
		}
	}
	return t
}

// add takes a block, and reports whether the trigger was on at any of its samples.
func (t *trigger) add(block daq.Block) (fired bool) {
	for i := range block.Samples[0] {
		votes, working := 0, 0
		for s := range t.sensors {
			if d := &t.sensors[s]; t.update(d, block.Samples, i) {
				if working++; d.on {
					votes++
				}
			}
		}
		// A sensor that has failed must not cost the others an earthquake.
		if t.held++; votes < max(1, min(t.config.Votes, working)) {
			t.held = 0
		}
		fired = fired || t.held > 0
	}
	return fired
}

// update reports false if the sensor has no sample i, or has long been still.
func (t *trigger) update(d *detector, samples [][]float64, i int) bool {
	const offsetSeconds = 2 // which makes a high-pass filter at 0.08 Hz
	energy, present := 0.0, false
	for _, c := range d.channels {
		v := samples[c][i]
		if math.IsNaN(v) {
			continue
		}
		if math.IsNaN(t.offsets[c]) {
			t.offsets[c] = v
		}
		t.offsets[c] += (v - t.offsets[c]) / min(d.seen+1, offsetSeconds*t.rate)
		energy, present = energy+(v-t.offsets[c])*(v-t.offsets[c]), true
	}
	if !present {
		return false
	}
	d.seen++
	d.short += (energy - d.short) / max(1, min(d.seen, t.config.STA*t.rate))
	// The long mean is frozen during an earthquake, to keep its coda, but not for ever:
	// the noise may have risen for good.
	if t.held == 0 || t.held > t.config.Longest*t.rate {
		d.long += (energy - d.long) / max(1, min(d.seen, t.config.LTA*t.rate))
	}
	d.on = d.ratio() >= t.config.On || d.on && d.ratio() > t.config.Off
	return d.ratio() > 1e-6
}

func (d *detector) ratio() float64 {
	if !(d.long > 0) {
		return 0
	}
	return d.short / d.long
}

// appendRatios appends each sensor's STA/LTA.
func (t *trigger) appendRatios(ratios []float64) []float64 {
	for i := range t.sensors {
		ratios = append(ratios, t.sensors[i].ratio())
	}
	return ratios
}
