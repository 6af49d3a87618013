package waveshare

import (
	"math"
	"time"

	"tsuji/daq/internal/feed"
)

const (
	// gridRate is that of the even grid from which the stream is decimated. No channel is converted faster.
	gridRate = 1000
	// longestInterval may lie between two conversions of a channel. Across a
	// longer one a sample of the stream would be made up, so it is a gap.
	longestInterval = time.Second / feed.Rate
	// trackLength covers a batch of conversions, and the rounds by which a channel may lead the others.
	trackLength = 256
)

// A point is a conversion, with its time in steps of the grid.
type point struct{ at, value float64 }

// A track holds one channel's conversions until they are interpolated.
type track struct {
	points      [trackLength]point // a ring
	first, next int
}

func (t *track) point(i int) point { return t.points[i%trackLength] }

func (t *track) add(p point) {
	if t.next >= 1<<30 { // keeps a 32-bit int from overflowing
		t.first, t.next = t.first-1<<29, t.next-1<<29
	}
	t.points[t.next%trackLength] = p
	t.next++
	t.first = max(t.first, t.next-trackLength)
}

// value returns the cubic through the two conversions on either side of a time,
// or NaN if they are not all there. Times must not go back.
func (t *track) value(at float64) float64 {
	for t.next-t.first > 4 && t.point(t.first+2).at <= at {
		t.first++
	}
	if t.next-t.first < 4 {
		return math.NaN()
	}
	p := [4]point{t.point(t.first), t.point(t.first + 1), t.point(t.first + 2), t.point(t.first + 3)}
	if at < p[1].at || at > p[2].at || p[2].at-p[1].at > longestInterval.Seconds()*gridRate {
		return math.NaN()
	}
	var sum float64
	for i := range p {
		above, below := p[i].value, 1.0
		for j := range p {
			if j != i {
				above, below = above*(at-p[j].at), below*(p[i].at-p[j].at)
			}
		}
		sum += above / below
	}
	return sum
}

// known returns the time up to which value needs no further conversion.
func (t *track) known() float64 {
	if t.next-t.first < 2 {
		return math.Inf(-1)
	}
	return t.point(t.next - 2).at
}
