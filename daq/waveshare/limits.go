package waveshare

import (
	"math"
	"time"

	"tsuji/analysis"
	"tsuji/daq/internal/feed"
	"tsuji/internal/catalogue"
)

const (
	// skewLimit is the timing error that costs about a degree of phase at 25 Hz.
	skewLimit = 100e-6
	// roughnessLimit is the share of a channel's power that may lie near half its conversion rate.
	roughnessLimit = 0.1
	// topOfBand is the highest frequency that the analyses use, in hertz.
	topOfBand = 50
	// levelMemory is over how many conversions a channel's offset is followed.
	levelMemory = 100
)

// limits measures what multiplexing costs on this unit. Its gauges may be read by any goroutine.
type limits struct {
	rig *rig

	conversions int64
	elapsed     time.Duration
	lags        struct{ n, sum, squares float64 }
	textures    []texture

	rate, jitter feed.Gauge // conversions a second of each channel; RMS in seconds
}

// A texture compares a channel's fastest changes with all its changes. What has
// already folded cannot be told from real motion, but a spectrum that is still
// strong where folding begins does not end there.
type texture struct {
	before, middle point
	seen           int
	level          float64
	rough, total   float64
	share          feed.Gauge
}

func newLimits(r *rig) *limits { return &limits{rig: r, textures: make([]texture, len(r.channels))} }

func (t *texture) add(p point) {
	if math.IsNaN(p.value) {
		return
	}
	if t.seen == 0 {
		t.level = p.value
	}
	t.seen = min(t.seen+1, 3)
	t.level += (p.value - t.level) / levelMemory
	if span := p.at - t.before.at; t.seen == 3 && span < 2*longestInterval.Seconds()*gridRate {
		// The miss of a straight line between the neighbours, scaled to be 1 for white noise.
		w := (t.middle.at - t.before.at) / span
		miss := t.middle.value - (1-w)*t.before.value - w*p.value
		t.rough += miss * miss / (1 + w*w + (1-w)*(1-w))
		t.total += (t.middle.value - t.level) * (t.middle.value - t.level)
	}
	t.before, t.middle = t.middle, p
}

// count takes in a batch of conversions that took so long.
func (l *limits) count(batch []conversion, took time.Duration) {
	l.conversions, l.elapsed = l.conversions+int64(len(batch)), l.elapsed+took
	for _, c := range batch {
		if lag := c.lag.Seconds(); c.lagKnown {
			l.lags.n, l.lags.sum, l.lags.squares = l.lags.n+1, l.lags.sum+lag, l.lags.squares+lag*lag
		}
	}
	l.rate.Set(float64(l.conversions) / float64(len(l.textures)) / l.elapsed.Seconds())
	if n := l.lags.n; n > 1 {
		l.jitter.Set(math.Sqrt(max(0, l.lags.squares-l.lags.sum*l.lags.sum/n) / (n - 1)))
	}
	for i := range l.textures {
		if t := &l.textures[i]; t.total > 0 {
			t.share.Set(t.rough / t.total)
		}
	}
}

// skew is three standard deviations of the difference between two stamps.
func (l *limits) skew() float64 { return 3 * math.Sqrt2 * l.jitter.Get() }

func (l *limits) findings() (f analysis.Findings) {
	rate := l.rate.Get()
	if rate == 0 {
		return nil
	}
	folded := rate - topOfBand
	x := math.Pi * folded / float64(l.rig.settings.Rate.PerSecond) // the chip's filter is nearly a plain average
	f.Note(catalogue.Multiplexed{
		Channels: len(l.textures), Rate: rate, Microseconds: 1e6 * l.jitter.Get(),
		Folding: folded, TopOfBand: topOfBand, Decibels: -20 * math.Log10(math.Abs(math.Sin(x)/x)),
	})
	if skew := l.skew(); skew > skewLimit {
		f.Note(catalogue.TimingJitter{Microseconds: 1e6 * skew})
	}
	for i, channel := range l.rig.channels {
		if share := l.textures[i].share.Get(); share > roughnessLimit {
			f.Note(catalogue.Aliasing{Station: channel.Station, Channel: channel.Name, Percent: 100 * min(1, share), Nyquist: rate / 2})
		}
	}
	return f
}
