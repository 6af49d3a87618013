package cabled

import (
	"math"
	"slices"
	"time"
)

const (
	// offBeat is how far from its predicted time an edge may be, in periods.
	offBeat = 0.2
	// pull is the share of each edge's error by which the prediction is corrected.
	pull = 1.0 / 16
	// baseline is how many periods it takes to know the period better than the first measurement.
	baseline = 1000
)

// A beat numbers conversions by time. Frames hold no counter, and DRDY leaves
// out edges when reads are late, so counting edges would not count samples.
type beat struct {
	period float64 // ns
	// first and latest are conversions whose times are known.
	first, latest mark
}

type mark struct {
	index int64
	time  time.Duration
}

// position returns the index of the conversion that ended at t, with a fraction if t is after it.
func (b *beat) position(t time.Duration) float64 {
	return float64(b.latest.index) + float64(t-b.latest.time)/b.period
}

func (b *beat) time(index int64) time.Duration {
	return b.latest.time + time.Duration(float64(index-b.latest.index)*b.period)
}

// follow returns the conversion that an edge belongs to, and whether it fits well enough to learn from.
func (b *beat) follow(edge time.Duration) (index int64, fits bool) {
	index = int64(math.Floor(b.position(edge) + offBeat)) // a stamp can be late, but hardly early
	predicted := b.time(index)
	miss := float64(edge - predicted)
	if miss > offBeat*b.period {
		return index, false
	}
	b.latest = mark{index, predicted + time.Duration(pull*miss)}
	if b.span() >= baseline {
		b.period = float64(b.latest.time-b.first.time) / float64(b.span())
	}
	return index, true
}

func (b *beat) span() int64 { return b.latest.index - b.first.index }

// fitBeat returns the time of the last edge and the period in nanoseconds.
// Medians keep missing, stray and late edges from moving either.
func fitBeat(stamps []time.Duration) (last time.Duration, period float64) {
	n := len(stamps)
	median := func(count int, value func(i int) float64) float64 {
		values := make([]float64, count)
		for i := range values {
			values[i] = value(i)
		}
		slices.Sort(values)
		return values[(count-1)/2]
	}
	// Each estimate counts the periods in a longer stretch, which gives a better one.
	period = max(1, median(n-1, func(i int) float64 { return float64(stamps[i+1] - stamps[i]) }))
	for lag := 2; lag <= n/2; lag *= 2 {
		period = median(n-lag, func(i int) float64 {
			stretch := float64(stamps[i+lag] - stamps[i])
			return stretch / max(1, math.Round(stretch/period))
		})
	}
	// Any one stamp may be off the beat, so take the one that most others agree with.
	best := math.Inf(1)
	for _, candidate := range stamps[n-8:] {
		miss := median(n, func(i int) float64 { return math.Abs(math.Remainder(float64(stamps[i]-candidate), period)) })
		if miss < best {
			best, last = miss, candidate+time.Duration(period*math.Round(float64(stamps[n-1]-candidate)/period))
		}
	}
	return last, period
}
