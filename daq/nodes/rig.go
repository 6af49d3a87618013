package nodes

import (
	"context"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"tsuji/analysis"
	"tsuji/daq"
	"tsuji/daq/internal/feed"
	"tsuji/daq/internal/port"
)

const (
	rate          = feed.Rate // of the grid, Hz
	blockLength   = feed.BlockLength
	voltsPerCount = 1.2 / (1 << 23) // at gain 1
	// queueLength is in blocks: a reader may stall for over three minutes.
	queueLength = 2048
	// beat is how often blocks are cut, and ports looked for every fifth time.
	beat = 50 * time.Millisecond
)

// hardware is all that a rig touches.
type hardware struct {
	now   func() time.Duration // daq.Monotonic
	find  func(pattern string) []string
	open  port.Opener
	pulse func(name string) (pulseLine, error)
}

type rig struct {
	config      Config
	plans       []*plan
	description daq.Description
	calendar    daq.Calendar
	hardware    hardware
}

// New builds the rig. It touches no device. Its errors are daq.SettingErrors.
func New(config Config, wirings []daq.Wiring, calendar daq.Calendar) (daq.Rig, error) {
	if err := config.validate(); err != nil {
		return nil, err
	}
	plans, err := makePlans(wirings)
	if err != nil {
		return nil, err
	}
	r := &rig{
		config: config, plans: plans, calendar: calendar,
		description: daq.Description{Kind: "nodes", Rate: rate},
		hardware:    hardware{now: daq.Monotonic, find: findPorts, open: port.Open, pulse: openPulseLine},
	}
	for _, w := range wirings {
		w.Responses = slices.Clone(w.Responses)
		for i := range w.Responses {
			w.Responses[i].VoltsPerCount = voltsPerCount / w.Responses[i].Gain
		}
		r.description.Sensors = append(r.description.Sensors, w.Sensor)
	}
	return r, nil
}

// findPorts returns a plain path as it is, since not every system's ports are files.
func findPorts(pattern string) []string {
	if !strings.ContainsAny(pattern, "*?[") {
		return []string{pattern}
	}
	paths, _ := filepath.Glob(pattern) // the pattern has been validated
	return paths
}

func (r *rig) Describe() daq.Description { return r.description }

// Open fails unless every node is ready: a survey should not begin with a sensor short.
func (r *rig) Open(ctx context.Context, _ analysis.Layout) (daq.Stream, error) {
	s := r.connect()
	s.settle(ctx)
	err := ctx.Err()
	if err == nil {
		err = s.begin()
	}
	if err != nil {
		_ = s.Close() // it cannot fail
		return nil, err
	}
	return s, nil
}

// A stream is the rig at work. A goroutine for each port feeds the array, and
// one more cuts blocks from it. None of them waits for the reader.
type stream struct {
	*rig
	queue   *feed.Queue
	life    context.Context // ends with Close
	stop    context.CancelFunc
	running sync.WaitGroup
	start   time.Time
	clock   daq.Clock

	mu       sync.Mutex
	array    *array
	location *daq.Location
}

func (r *rig) connect() *stream {
	ctx, stop := context.WithCancel(context.Background())
	s := &stream{rig: r, life: ctx, stop: stop, array: newArray(r.config, r.plans)}
	s.queue = feed.NewQueue(queueLength, s.array.channels)
	if r.config.Pulse != pulsePPS {
		if line, err := r.hardware.pulse(r.config.Pulse); err != nil {
			s.array.pulseErr = err
		} else {
			s.running.Go(func() { s.generate(line) })
		}
	}
	s.openPorts()
	s.running.Go(func() {
		for s.sleep(5 * beat) {
			s.openPorts()
		}
	})
	s.running.Go(func() {
		defer close(s.queue.Blocks)
		ticker := time.NewTicker(beat)
		defer ticker.Stop()
		for s.await(ticker.C) {
			s.with(func(a *array) { a.cut(s.now(), s.queue) })
		}
	})
	return s
}

func (s *stream) now() float64 { return s.hardware.now().Seconds() }

func (s *stream) with(f func(*array)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	f(s.array)
}

// sleep reports whether the stream is still open afterwards.
func (s *stream) sleep(d time.Duration) bool { return s.await(time.After(d)) }

func (s *stream) await(tick <-chan time.Time) bool {
	select {
	case <-s.life.Done():
		return false
	case <-tick:
		return true
	}
}

// settle waits until every node is ready, or waiting is of no more use.
func (s *stream) settle(ctx context.Context) {
	for deadline, settled := s.now()+s.config.Startup, false; ctx.Err() == nil && s.now() < deadline; s.sleep(beat) {
		if s.with(func(a *array) { settled = a.settled(s.now()) }); settled {
			return
		}
	}
}

// begin starts the grid and dates it.
func (s *stream) begin() (err error) {
	var grid, host time.Duration
	s.with(func(a *array) {
		if err = a.obstacles(s.now()); err == nil {
			a.begin()
			grid, host = seconds(a.origin), seconds(a.table.Host(a.origin))
		}
	})
	if err != nil {
		return err
	}
	s.start, s.clock = s.calendar.Date(host)
	if s.clock.Source == "gnss" && s.config.Pulse == pulsePPS {
		// Whole seconds of the grid are whole seconds of UTC. A date from sentences
		// alone is up to 0.7 s behind.
		sincePulse := grid.Round(time.Millisecond) % time.Second
		s.start = s.start.Add(350*time.Millisecond - sincePulse).Round(time.Second).Add(sincePulse)
	}
	s.location = s.calendar.Location()
	return nil
}

func seconds(s float64) time.Duration { return time.Duration(s * float64(time.Second)) }

func (s *stream) Start() time.Time { return s.start }

func (s *stream) Next(ctx context.Context) (daq.Block, error) { return s.queue.Next(ctx) }

func (s *stream) Report() daq.Report {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.location == nil && s.life.Err() == nil { // a fix may come late
		s.location = s.calendar.Location()
	}
	report := daq.Report{Clock: s.clock, Location: s.location, Findings: s.array.findings()}
	report.Clock.Skew = max(s.array.skew())
	return report
}

func (s *stream) Close() error {
	s.stop()
	s.running.Wait()
	return nil
}
