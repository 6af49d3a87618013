package timing

import "math"

const (
	// Tolerance is the largest share by which a node's clock may be off.
	Tolerance = 0.015
	// Overdue is the age of the last pulse beyond which a clock is coasting.
	Overdue = 1.5

	gate        = 300e-6 // an edge further from its prediction is a stray
	strayMemory = 8
	lockSpan    = 5.5   // three pulses within this time lock a clock
	freshStart  = 10e-6 // an error after coasting that makes older pulses useless
	forgetting  = 0.1   // per pulse, of the prediction errors

	// A plain crystal outdoors is taken to keep within these of its last fit.
	crystalOffset = 2e-6   // s/s
	crystalDrift  = 0.1e-6 // s/s²
)

// spans are the numbers of pulses in the rival fits. The shortest follows a
// wandering resonator, and the longest, a parabola, averages a jittery pulse.
// Whichever has lately predicted best is used.
var spans = [...]int{2, 6, 16}

// A Clock predicts one node's time from the pulses it has captured. It never
// waits for the next pulse, since samples must reach the disk within a second or
// two. The zero value has seen none.
type Clock struct {
	table   *Timetable
	pulses  []pair
	strays  []edge
	curves  [len(spans)]curve
	squares [len(spans)]float64 // running mean of each curve's squared error
	scored  float64             // pulses in those means
	best    int
	since   float64 // grid time of the first pulse
}

type edge struct{ node, host float64 }

// A Correction is what a pulse showed about the prediction before it.
type Correction struct {
	// Grid is the pulse's time, and Age the time since the one before.
	Grid, Age float64
	Error     float64
	// Missed is set if the node has just missed a pulse that others may have had.
	Missed bool
}

// Locked reports whether the other methods may be used.
func (c *Clock) Locked() bool { return len(c.pulses) > 0 }

// Node converts a grid time.
func (c *Clock) Node(grid float64) float64 {
	// A generated pulse's time is known to some microseconds only. That error is
	// no skew as long as every node makes the same fit to the same pulses. So
	// it is a line through the two before, whether or not a later one has come.
	if c.table.Generated {
		i := len(c.pulses) - 1
		for i > 1 && c.pulses[i].grid >= grid {
			i--
		}
		if !c.table.between(c.pulses[i].grid, grid) {
			return fit(c.pulses[i-1:i+1], false).at(grid)
		}
	}
	return c.curves[c.best].at(grid)
}

// Grid converts a node time, roughly.
func (c *Clock) Grid(node float64) float64 {
	return c.last().grid + (node-c.last().node)/c.Rate()
}

// Rate returns node seconds per grid second.
func (c *Clock) Rate() float64 { return c.curves[c.best].rate }

// Age returns how far a grid time lies outside the pulses seen.
func (c *Clock) Age(grid float64) float64 { return max(0, grid-c.last().grid, c.since-grid) }

// Doubt returns the error that is thought possible after coasting for a time.
func (c *Clock) Doubt(age float64) float64 {
	growth := age / 2 // of a slope fitted to jitter
	if c.best == 0 {
		growth = age * math.Sqrt(age) // of a frequency that walks at random
	}
	return crystalOffset*age + crystalDrift*age*age/2 + math.Sqrt(c.squares[c.best])*growth
}

// Jitter returns how far a clock that follows every pulse strays from one that coasts.
func (c *Clock) Jitter() float64 { return 2 * math.Sqrt(c.squares[0]) }

func (c *Clock) last() pair { return c.pulses[len(c.pulses)-1] }

// Capture takes an edge of the pulse line. If it is a pulse, and the clock was
// locked before, Capture reports how far off the clock was.
func (c *Clock) Capture(node, host float64, table *Timetable) (Correction, bool) {
	if c.Locked() {
		if grid, ok := table.nearest(c.Grid(node)); ok {
			p := pair{grid, node}
			if k := c.compare(p); k.Age > 0 && math.Abs(k.Error) < gate+3*c.Doubt(k.Age) {
				c.accept(p, k)
				table.confirm(host, grid)
				return k, true
			}
		}
	}
	c.strays = push(c.strays, edge{node, host}, strayMemory)
	three, ok := c.findThree(table)
	if !ok {
		return Correction{}, false
	}
	var k Correction
	wasLocked := c.Locked()
	if wasLocked {
		k = c.compare(three[2])
	}
	*c = Clock{table: table, pulses: append(c.pulses[:0], three[:]...), strays: c.strays[:0], since: three[0].grid}
	c.refit()
	table.confirm(host, three[2].grid)
	return k, wasLocked
}

func (c *Clock) compare(p pair) Correction {
	last := c.last().grid
	return Correction{Grid: p.grid, Age: p.grid - last, Error: p.node - c.Node(p.grid), Missed: c.table.between(last, p.grid)}
}

func (c *Clock) accept(p pair, k Correction) {
	if k.Age < Overdue {
		c.scored++
		for i, curve := range c.curves {
			e := p.node - curve.at(p.grid)
			c.squares[i] += max(forgetting, 1/c.scored) * (e*e - c.squares[i])
		}
	} else if k.Missed && math.Abs(k.Error) > freshStart {
		c.pulses = append(c.pulses[:0], c.last())
	}
	c.pulses, c.strays = push(c.pulses, p, spans[len(spans)-1]), c.strays[:0]
	c.refit()
}

func (c *Clock) refit() {
	c.best = 0
	for i, span := range spans {
		span = min(span, len(c.pulses))
		c.curves[i] = fit(c.pulses[len(c.pulses)-span:], span >= 10)
		if c.squares[i] <= c.squares[c.best] {
			c.best = i
		}
	}
}

// findThree looks for two strays that keep the timetable with the newest.
func (c *Clock) findThree(table *Timetable) (three [3]pair, ok bool) {
	n := len(c.strays) - 1
	table.propose(c.strays[n].host)
	label := func(i int) (pair, bool) {
		grid, ok := table.nearest(c.strays[i].host + table.offset)
		return pair{grid, c.strays[i].node}, ok
	}
	third, ok := label(n)
	for j := n - 1; ok && j > 0; j-- {
		for i := j - 1; i >= 0; i-- {
			first, okFirst := label(i)
			second, okSecond := label(j)
			if okFirst && okSecond && inStep(first, second, third) {
				return [3]pair{first, second, third}, true
			}
		}
	}
	return three, false
}

func inStep(a, b, c pair) bool {
	if a.grid >= b.grid || b.grid >= c.grid || c.grid-a.grid > lockSpan {
		return false
	}
	rate := (b.node - a.node) / (b.grid - a.grid)
	return math.Abs(rate-1) < Tolerance && math.Abs(c.node-b.node-rate*(c.grid-b.grid)) < gate
}
