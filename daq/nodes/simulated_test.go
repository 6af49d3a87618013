package nodes

import (
	"io"
	"math"
	"math/rand/v2"
	"path"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"tsuji/daq"
	"tsuji/daq/internal/port"
	"tsuji/daq/nodes/internal/nodewire"
	"tsuji/internal/testkit"
)

// A bench is a simulated set of nodes, for use in a synctest bubble. Its true
// time is in seconds from its making. The host's clock is 40 ppm fast.
type bench struct {
	began  time.Time
	nodes  []*simulated
	config Config
	// components are those of every sensor.
	components string
	calendar   daq.Calendar
	lineErr    error

	mu        sync.Mutex
	generated []float64 // true times of the pulses that the host sent
	random    *rand.Rand
}

// An interval of true time. The zero value is empty.
type interval struct{ from, to float64 }

func (i interval) holds(t float64) bool { return t >= i.from && t < i.to }

// A simulated node follows the protocol's document.
type simulated struct {
	identity string
	// Its frequency is off by offset, swings with a period of 5 minutes, and
	// walks at random by wander in a second.
	offset, swing, wander float64

	unplugged, pulseless, noisy, stalled, clipped, mute interval
	lag                                                 func(t float64) float64 // of its frames, on top of the usual
	rebootAt                                            float64
	glitches                                            float64 // stray edges a second
	inverted, deaf                                      bool
	alter                                               func(*nodewire.Status)
}

const (
	amplitude = 4e6
	// frequency is no whole number, so that a slip of a whole second shows.
	frequency = 23.17
)

// ground is the motion that all nodes see.
func ground(t float64) float64 { return amplitude * math.Sin(2*math.Pi*frequency*t) }

// newBench has three nodes whose frequencies swing by the given share.
func newBench(swing float64) *bench {
	b := &bench{began: time.Now(), config: DefaultConfig(), components: "Z", calendar: daq.SystemCalendar{}, random: rand.New(rand.NewPCG(1, 2))}
	b.config.Ports = []string{"/bench/*"}
	b.nodes = []*simulated{{identity: "A", offset: 0.005, swing: swing}, {identity: "B", offset: -0.005, swing: -swing}, {identity: "C", offset: 0.0013, swing: swing / 3}}
	return b
}

func (b *bench) now() float64 { return time.Since(b.began).Seconds() }

func (b *bench) host() time.Duration { return seconds(1234.56 + b.now()*(1+40e-6)) }

func wiring(name, components string) daq.Wiring {
	w := daq.Wiring{Sensor: daq.Sensor{Name: name, Components: components}, Node: name}
	for i := range components {
		w.Inputs, w.Responses = append(w.Inputs, i), append(w.Responses, daq.Response{Gain: 32})
	}
	return w
}

// rig is configured for the nodes A, B and C, whatever is on the bench.
func (b *bench) rig(t testing.TB) daq.Rig {
	r, err := New(b.config, []daq.Wiring{wiring("A", b.components), wiring("B", b.components), wiring("C", b.components)}, b.calendar)
	testkit.Must(t, err)
	r.(*rig).hardware = hardware{now: b.host, find: b.find, open: b.open, pulse: func(string) (pulseLine, error) { return b, b.lineErr }}
	return r
}

// path is not in the order of the identities, and is another after a replugging.
func (b *bench) path(i int) string {
	if gone := b.nodes[i].unplugged; gone.to > 0 && b.now() >= gone.to {
		i += 5
	}
	return "/bench/" + string(rune('9'-i))
}

func (b *bench) find(pattern string) (paths []string) {
	for i, n := range b.nodes {
		if ok, _ := path.Match(pattern, b.path(i)); ok && !n.unplugged.holds(b.now()) {
			paths = append(paths, b.path(i))
		}
	}
	return paths
}

func (b *bench) open(path string, _ int) (io.ReadWriteCloser, error) {
	for i, n := range b.nodes {
		if b.path(i) == path {
			return &connection{simulated: *n, bench: b, time: b.now(), tick: 1<<32 - 1e8, random: rand.New(rand.NewPCG(uint64(i), 3))}, nil
		}
	}
	return nil, port.Missing(path)
}

// Set is late by up to 5 ms. It takes 20 µs, with the edge anywhere in them, and
// one time in twenty is held up for 2 ms more.
func (b *bench) Set(high bool) (before, after time.Duration, err error) {
	time.Sleep(seconds(5e-3 * b.random.Float64()))
	duration := 20e-6
	if b.random.IntN(20) == 0 {
		duration += 2e-3
	}
	if before = b.host(); high {
		b.mu.Lock()
		b.generated = append(b.generated, b.now()+duration*b.random.Float64())
		b.mu.Unlock()
	}
	time.Sleep(seconds(duration))
	return before, b.host(), nil
}

func (b *bench) Close() error { return nil }

// lastPulse returns when the line last rose.
func (b *bench) lastPulse(t float64) float64 {
	if b.config.Pulse == pulsePPS {
		return math.Floor(t)
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	for i := len(b.generated) - 1; i >= 0; i-- {
		if b.generated[i] <= t {
			return b.generated[i]
		}
	}
	return -1
}

// A connection is a node from its power-up. Each Read gives one frame's time of
// bytes, after a delay of 0 to 16 ms.
type connection struct {
	simulated
	bench  *bench
	random *rand.Rand
	closed atomic.Bool

	time, walk float64
	tick       int64
	frames     int
	command    []byte
	commanded  float64 // when it was sent
	running    nodewire.Start
	samples    nodewire.Samples
}

const (
	tickRate, period, delay = 8000000, 8192, 8186
	runLength               = 10
)

func (c *connection) Close() error {
	c.closed.Store(true)
	return nil
}

func (c *connection) Write(p []byte) (int, error) {
	c.command, c.commanded = slices.Clone(p), c.bench.now()
	return len(p), nil
}

func (c *connection) obey() {
	new(nodewire.Scanner).Scan(c.command, func(_ nodewire.Kind, payload []byte) {
		if !c.deaf && c.running.Decode(payload) {
			c.frames, c.samples.Counter, c.samples.Flags = 0, 0, 0
		}
	})
	c.command = nil
}

func (c *connection) Read(p []byte) (int, error) {
	c.walk += c.wander * math.Sqrt(runLength*period*1.0/tickRate) * c.random.NormFloat64()
	tickTime := 1 / (tickRate * (1 + c.offset + c.walk + c.swing*math.Sin(2*math.Pi*c.time/300)))
	end := c.time + runLength*period*tickTime
	arrival := end + 0.016*c.random.Float64()
	if c.lag != nil {
		arrival += c.lag(end)
	}
	if c.stalled.holds(end) {
		arrival = c.stalled.to
	}
	time.Sleep(seconds(arrival - c.bench.now()))
	if c.closed.Load() || c.unplugged.holds(end) {
		return 0, io.ErrClosedPipe
	}
	if (interval{c.time, end}).holds(c.rebootAt) && c.rebootAt > 0 {
		c.running, c.tick = nodewire.Start{}, 0
	}
	if c.command != nil && c.time >= c.commanded {
		c.obey()
	}
	out := p[:0]
	if c.frames%25 == 0 {
		out = c.status().Append(out)
	}
	if c.running.Session != 0 && !c.mute.holds(end) {
		c.capture(end, tickTime)
		out = c.convert(tickTime).Append(out)
		c.samples.Counter += runLength
	}
	if c.noisy.holds(end) && len(out) > 0 {
		out[c.random.IntN(len(out))]++
	}
	c.time, c.tick, c.frames = end, c.tick+runLength*period, c.frames+1
	return len(out), nil
}

func (c *connection) status() *nodewire.Status {
	s := &nodewire.Status{
		Identity: nodewire.NewIdentity(c.identity), Session: c.running.Session, Version: nodewire.Version, Gains: c.running.Gains,
		TickRate: tickRate, Period: period, Delay: delay, Test: [...]int32{1118481, 1118481, 1118481, 1118481},
	}
	if c.alter != nil {
		c.alter(s)
	}
	return s
}

func (c *connection) capture(end, tickTime float64) {
	edge := c.bench.lastPulse(end)
	c.samples.Flags &^= nodewire.PulseHigh
	if end-edge < 0.1 != c.inverted {
		c.samples.Flags |= nodewire.PulseHigh
	}
	if c.inverted {
		edge += 0.1
	}
	if edge < c.time || edge > end || c.pulseless.holds(edge) {
		if edge = c.time + c.random.Float64()/c.glitches; edge > end {
			return
		}
	}
	c.samples.PulseTick = uint32(c.tick + int64((edge-c.time)/tickTime))
	c.samples.Flags |= nodewire.PulseSeen
}

// convert gives input i the ground's motion over i+1.
func (c *connection) convert(tickTime float64) *nodewire.Samples {
	s := &c.samples
	s.Identity, s.Session, s.Tick, s.Conversions = nodewire.NewIdentity(c.identity), c.running.Session, uint32(c.tick), s.Conversions[:0]
	for k := range runLength {
		t := c.time + float64(k*period-delay)*tickTime
		motion := ground(t)
		for i := range nodewire.Inputs {
			v := int32(math.Round(motion / float64(i+1)))
			if i == 0 && c.clipped.holds(t) {
				v = nodewire.FullScale
			}
			s.Conversions = append(s.Conversions, byte(v>>16), byte(v>>8), byte(v))
		}
	}
	return s
}
