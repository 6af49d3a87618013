// Package gnss takes the date and the place from a serial GNSS receiver. Its NMEA
// sentences name the second, and its PPS line, if wired, says when that began.
package gnss

import (
	"context"
	"io"
	"sync"
	"time"

	"tsuji/daq"
	"tsuji/daq/internal/edge"
	"tsuji/daq/internal/port"
)

// reopenInterval is the pause before another try at a missing device.
const reopenInterval = time.Second

// Config is the section [gnss] of a configuration file.
type Config struct {
	// Port is the path of the receiver's serial port.
	Port string `toml:"port"`
	Baud int    `toml:"baud"`
	// PPS names the GPIO line that the pulse is wired to, if any.
	PPS string `toml:"pps"`
}

// DefaultConfig suits most receivers. It names no port.
func DefaultConfig() Config { return Config{Baud: 9600} }

// Claims lists the port and the line.
func (c Config) Claims() (claims []daq.Claim) {
	if c.Port != "" {
		claims = append(claims, daq.Claim{Key: "gnss.port", Resource: c.Port})
	}
	if c.PPS != "" {
		claims = append(claims, daq.Claim{Key: "gnss.pps", Resource: c.PPS})
	}
	return claims
}

// hardware is all that a Receiver touches.
type hardware struct {
	now   func() time.Duration // daq.Monotonic
	open  port.Opener
	watch func(string, edge.Direction) (edge.Line, error)
}

// A Receiver is a daq.Calendar that listens in the background. Its device may be
// missing, and come and go. Without a fix it answers as daq.SystemCalendar does.
type Receiver struct {
	config   Config
	hardware hardware
	began    time.Duration
	done     <-chan struct{}
	stop     context.CancelFunc
	running  sync.WaitGroup

	mu    sync.Mutex
	state state
}

// New opens the port and the line that the configuration names, and listens in the
// background until Close. Its errors are daq.SettingErrors.
func New(config Config) (*Receiver, error) {
	return start(config, hardware{daq.Monotonic, port.Open, edge.Watch})
}

func start(config Config, h hardware) (*Receiver, error) {
	if config.Port == "" {
		return nil, daq.BadSetting("gnss.port", `no port is named: give the receiver's, such as "/dev/serial0", or remove [gnss]`)
	}
	if config.Baud < 1200 || config.Baud > 921600 {
		return nil, daq.BadSetting("gnss.baud", "%d is not from 1200 to 921600: most receivers use 9600 or 38400", config.Baud)
	}
	ctx, stop := context.WithCancel(context.Background())
	r := &Receiver{config: config, hardware: h, began: h.now(), done: ctx.Done(), stop: stop}
	r.keep(ctx, r.listen, &r.state.portErr)
	if config.PPS != "" {
		r.keep(ctx, r.watch, &r.state.lineErr)
	}
	return r, nil
}

// keep runs a task again and again until ctx ends, and notes why it last could not start.
func (r *Receiver) keep(ctx context.Context, task func(context.Context) error, cause *error) {
	r.running.Go(func() {
		for ctx.Err() == nil {
			err := task(ctx)
			r.with(func(*state) { *cause = err })
			r.sleep(reopenInterval)
		}
	})
}

func (r *Receiver) with(f func(*state)) {
	r.mu.Lock()
	defer r.mu.Unlock()
	f(&r.state)
}

func (r *Receiver) snapshot() (copied state) {
	r.with(func(s *state) { copied = *s })
	return copied
}

// sleep reports whether the Receiver is still open afterwards.
func (r *Receiver) sleep(d time.Duration) bool {
	select {
	case <-r.done:
		return false
	case <-time.After(d):
		return true
	}
}

func (r *Receiver) listen(ctx context.Context) error {
	p, err := r.hardware.open(r.config.Port, r.config.Baud)
	if err != nil {
		return err
	}
	r.with(func(s *state) { s.portErr = nil })
	ctx, finish := context.WithCancel(ctx)
	defer finish()
	r.running.Go(func() {
		<-ctx.Done()
		_ = p.Close() // wakes Read; nothing was written
	})
	r.read(p)
	return nil
}

// read cuts lines until the port fails. A $ always begins one, so binary
// messages and noise between sentences cost nothing.
func (r *Receiver) read(p io.Reader) {
	buffer, line := make([]byte, 1024), make([]byte, 0, longestLine)
	var began time.Duration
	for {
		n, err := p.Read(buffer)
		if err != nil {
			return
		}
		now := r.hardware.now()
		r.with(func(s *state) {
			for _, b := range buffer[:n] {
				s.bytes.mark(now)
				switch {
				case b == '$':
					line, began = append(line[:0], b), now
				case b == '\n' || b == '\r':
					s.sentence(string(line), began)
					line = line[:0]
				case len(line) < longestLine:
					line = append(line, b)
				}
			}
		})
	}
}

func (r *Receiver) watch(ctx context.Context) error {
	line, err := r.hardware.watch(r.config.PPS, edge.Rising)
	if err != nil {
		return err
	}
	r.with(func(s *state) { s.lineErr = nil })
	for {
		select {
		case <-ctx.Done():
			return line.Close()
		case event, open := <-line.Events():
			if !open {
				return line.Close()
			}
			r.with(func(s *state) { s.pulse.mark(event.Time) })
		}
	}
}

// Date implements daq.Calendar. In the Receiver's first seconds it waits for a
// fix that may be on its way.
func (r *Receiver) Date(monotonic time.Duration) (time.Time, daq.Clock) {
	r.await(context.Background(), r.began+warmUp)
	s, now := r.snapshot(), r.hardware.now()
	for _, t := range []tie{s.byPulse.agreed, s.bySentence.agreed} {
		if t.within(now, t.life) {
			return t.date(monotonic), daq.Clock{Source: "gnss", DateCertain: true}
		}
	}
	return daq.SystemCalendar{}.Date(monotonic)
}

// await returns once the date is as good as it can get, or a device has refused.
func (r *Receiver) await(ctx context.Context, deadline time.Duration) {
	for ctx.Err() == nil && r.hardware.now() < deadline {
		s := r.snapshot()
		best := s.bySentence.agreed
		if r.config.PPS != "" && s.lineErr == nil {
			best = s.byPulse.agreed
		}
		if s.portErr != nil || best.within(r.hardware.now(), fresh) || !r.sleep(50*time.Millisecond) {
			return
		}
	}
}

// Location implements daq.Calendar. A unit gets carried about, so an old position is none.
func (r *Receiver) Location() *daq.Location {
	if s := r.snapshot(); s.fixed.within(r.hardware.now(), locationLife) {
		return &s.location
	}
	return nil
}

// Close lets go of the devices.
func (r *Receiver) Close() error {
	r.stop()
	r.running.Wait()
	return nil
}
