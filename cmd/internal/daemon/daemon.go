// Package daemon assembles a unit, the services that work beside it and its page, and runs them together.
package daemon

import (
	"context"
	"errors"
	"io"
	"net"
	"sync"
	"time"

	"tsuji/cmd/internal/config"
	"tsuji/cmd/internal/service"
	"tsuji/daq"
	"tsuji/survey/monitor"
	"tsuji/survey/profile"
	"tsuji/survey/results"
	"tsuji/survey/unit"
	"tsuji/upload"
	"tsuji/webui"
)

// A Daemon is a unit, and the services that work beside it.
type Daemon struct {
	// Data is the folder of surveys.
	Data string
	Unit *unit.Unit
	webui.Services
}

// New assembles one. The source may be nil, and the target empty.
func New(source daq.Source, data string, target upload.Config) (_ *Daemon, err error) {
	ReserveProcessors()
	d := &Daemon{Data: data}
	if d.Unit, err = unit.New(source, data); err != nil {
		return nil, err
	}
	if target.To != "" {
		if d.Sync, err = upload.NewService(data, target, d.recording); err != nil {
			return nil, err
		}
	}
	d.Profiles = &profile.Service{Saved: d.profiled}
	d.Unit.Changed = d.Changed
	return d, nil
}

// Configured gives the source to the monitor if there is one, and otherwise to the unit.
func Configured(c *config.Config, source daq.Source, data string) (*Daemon, error) {
	if source == nil || !c.Monitors() {
		return New(source, data, c.Sync)
	}
	m, err := c.NewMonitor(source, data)
	if err != nil {
		return nil, err
	}
	return Monitoring(m, data, c.Sync)
}

// Monitoring assembles one that watches for earthquakes, and records no surveys.
func Monitoring(m *monitor.Monitor, data string, target upload.Config) (*Daemon, error) {
	d, err := New(nil, data, target)
	if err != nil {
		return nil, err
	}
	d.Monitor = m
	m.Finished = func(string, *monitor.Event) {
		d.Unit.Touch()
		d.send()
	}
	return d, nil
}

func (d *Daemon) recording() bool {
	return d.Unit.Recorder() != nil || d.Monitor != nil && d.Monitor.Status().Pending > 0
}

// Changed follows up a survey that has a new result.
func (d *Daemon) Changed(dir string, result *results.Result) {
	if profile.Possible(result) {
		d.Profiles.Queue(dir)
	} else {
		d.Profiles.Cancel(dir)
	}
	d.send()
}

// profiled follows up a survey that has a new profile, and so a new headline.
func (d *Daemon) profiled(string) {
	d.Unit.Touch()
	d.send()
}

func (d *Daemon) send() {
	if d.Sync != nil {
		d.Sync.Request(false, false)
	}
}

func (d *Daemon) stalled(now time.Time) bool {
	return d.Unit.Stalled(now) || d.Monitor != nil && d.Monitor.Stalled(now)
}

// Serve runs the services and answers on the listener until ctx ends, and then closes any running survey.
func (d *Daemon) Serve(ctx context.Context, listener net.Listener, options webui.Options, log io.Writer) error {
	options.Services = d.Services
	stop := d.start(ctx, log)
	err := webui.Serve(ctx, listener, options.Handler(d.Unit))
	return errors.Join(err, stop())
}

// start runs the services. stop closes any running survey, and then ends them.
func (d *Daemon) start(ctx context.Context, log io.Writer) (stop func() error) {
	ctx, cancel := context.WithCancel(ctx)
	var background sync.WaitGroup
	background.Go(func() { service.Supervise(ctx, d.stalled, log) })
	background.Go(func() { d.Profiles.Run(ctx) })
	if d.Sync != nil {
		background.Go(func() { d.Sync.Run(ctx) })
	}
	var monitorErr error
	if d.Monitor != nil {
		background.Go(func() { monitorErr = d.Monitor.Run(ctx) })
	}
	return func() error {
		err := d.Unit.Stop()
		if errors.Is(err, unit.ErrIdle) {
			err = nil
		}
		cancel()
		d.Unit.CancelReanalysis()
		background.Wait()
		return errors.Join(err, monitorErr)
	}
}
