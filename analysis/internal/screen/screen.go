// Package screen decides which windows of a channel are fit for analysis, and
// keeps account of those that are not. It sees each window once, in order, so a
// live survey and a stored one are screened alike.
package screen

import (
	"math"
	"slices"
)

// A Fault is the reason to leave a window out. Later constants are graver.
type Fault int

// The faults.
const (
	None Fault = iota
	Transient
	Clipped
	Dead
	Gap
)

func (f Fault) String() string {
	return [...]string{"none", "transient", "clipped", "dead", "gap"}[f]
}

// The limits of the screen. All are chosen.
const (
	// transientRatio limits the loudest half second against the window's median one.
	transientRatio = 4
	// surgeRatio limits a window's amplitude against the median of recent windows.
	surgeRatio = 8
	// railRatio is how many times its own amplitude a channel's level must jump
	// for one of the two levels to be a rail.
	railRatio = 1000
	// railLevelRatio is how many times further from zero the rail is than the other level.
	railLevelRatio = 10
	// A channel is stuck if its value stays for a second, and for at least minStuck samples.
	minStuck = 20
	// A window whose RMS is below roundingShare of its level is constant but for rounding.
	roundingShare = 1e-12
	// memory is how many recent windows a channel is compared with.
	memory = 15
)

// A Verdict is the judgement of one window of one channel.
type Verdict struct {
	Fault Fault
	// Amplitude is the RMS in the band of microtremor, if there is no fault.
	Amplitude float64
	// Recant is set when this window shows that the channel had been on a rail
	// all along, so that the windows passed before must be dropped.
	Recant bool
	// Shared is set on a transient that a whole array felt, and that says nothing against this channel.
	Shared bool
}

// A Channel screens the successive windows of one channel.
type Channel struct {
	// KeepTransients passes windows with a transient, for an analysis that weighs their moments itself.
	KeepTransients bool

	rate    float64
	lenient bool

	spreads    Recent    // of recent windows, rejected ones too
	levels     []reading // of recent kept windows
	firstLevel float64   // of the first kept window
	blocks     []float64 // scratch
}

// A reading is a window's mean, and its RMS about a straight line.
type reading struct{ level, spread float64 }

// NewChannel returns a Channel. A lenient one passes every window that has a spectrum.
func NewChannel(rate float64, lenient bool) *Channel {
	return &Channel{rate: rate, lenient: lenient}
}

// Check judges the next window.
func (c *Channel) Check(x []float64) Verdict {
	now := measure(x)
	switch {
	case math.IsNaN(now.level + now.spread):
		return Verdict{Fault: Gap}
	case now.spread <= roundingShare*math.Abs(now.level):
		return Verdict{Fault: c.stuckFault(now)}
	}
	amplitude := c.bandAmplitude(x)
	if c.lenient {
		return Verdict{Amplitude: amplitude}
	}
	shape := shapeOf(x)
	if shape.isClipped(x) {
		return Verdict{Fault: Clipped}
	}
	if float64(shape.longestRun) >= max(c.rate, minStuck) {
		return Verdict{Fault: c.stuckFault(now)}
	}

	usual, known := c.spreads.Median(1)
	c.spreads.Add(now.spread)
	if n := len(c.levels); n > 0 && now.railedBeside(c.levels[n-1]) {
		return Verdict{Fault: Clipped}
	}
	if c.wasRailed(now) {
		c.levels = c.levels[:0]
		return Verdict{Fault: Clipped, Recant: true}
	}
	surges := known && now.spread > surgeRatio*usual
	if !c.KeepTransients && (surges || !(c.crest() <= transientRatio)) {
		return Verdict{Fault: Transient}
	}
	if len(c.levels) == 0 {
		c.firstLevel = now.level
	}
	c.levels = appendRecent(c.levels, now)
	return Verdict{Amplitude: amplitude}
}

// stuckFault tells a channel stuck on a rail from a dead one.
func (c *Channel) stuckFault(now reading) Fault {
	if n := len(c.levels); n > 0 && now.railedBeside(c.levels[n-1]) {
		return Clipped
	}
	return Dead
}

// railedBeside reports whether r sits so far out beside rest that it must be on
// a rail. A railed sensor can still show noise of ordinary size, and a large
// offset alone is harmless, so only the jump between two levels gives it away.
func (r reading) railedBeside(rest reading) bool {
	return math.Abs(r.level) > railLevelRatio*math.Abs(rest.level) && math.Abs(r.level) > railRatio*min(r.spread, rest.spread)
}

// wasRailed reports whether the channel began far out and has just come back.
func (c *Channel) wasRailed(now reading) bool {
	return math.Abs(c.firstLevel) > railLevelRatio*math.Abs(now.level) &&
		slices.ContainsFunc(c.levels, func(earlier reading) bool { return earlier.railedBeside(now) })
}

// Recent keeps the last few values of a series.
type Recent struct{ values []float64 }

// Add appends a value.
func (r *Recent) Add(v float64) { r.values = appendRecent(r.values, v) }

// Median returns the lower median, and whether there are at least so many values.
func (r *Recent) Median(atLeast int) (float64, bool) {
	if len(r.values) < atLeast {
		return 0, false
	}
	var scratch [memory]float64
	return Median(append(scratch[:0], r.values...)), true
}

// Median sorts x, which must not be empty, and returns its lower median.
func Median(x []float64) float64 {
	slices.Sort(x)
	return x[(len(x)-1)/2]
}

func appendRecent[T any](list []T, v T) []T {
	if len(list) == memory {
		list = slices.Delete(list, 0, 1)
	}
	return append(list, v)
}
