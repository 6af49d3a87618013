package main

import (
	"context"
	"errors"
	"io"
	"sync"

	"tsuji/daq"
	"tsuji/internal/config"
	"tsuji/internal/service"
	"tsuji/survey"
	"tsuji/survey/monitor"
	"tsuji/survey/profile"
	"tsuji/upload"
	"tsuji/webui"
)

// A daemon is a unit, and the services that work beside it.
type daemon struct {
	data string
	unit *survey.Unit
	webui.Services
}

// newDaemon assembles one. The source may be nil, and the target empty.
func newDaemon(source daq.Source, data string, target upload.Config) (_ *daemon, err error) {
	d := &daemon{data: data}
	if d.unit, err = survey.NewUnit(source, data); err != nil {
		return nil, err
	}
	if target.To != "" {
		if d.Sync, err = upload.NewService(data, target, d.recording); err != nil {
			return nil, err
		}
	}
	d.Profiles = &profile.Service{Saved: func(string) { d.send() }}
	d.unit.Changed = d.changed
	return d, nil
}

// configuredDaemon gives the source to the monitor if there is one, and otherwise to the unit.
func configuredDaemon(c *config.Config, source daq.Source, data string) (*daemon, error) {
	if source == nil || !c.Monitors() {
		return newDaemon(source, data, c.Sync)
	}
	m, err := c.NewMonitor(source, data)
	if err != nil {
		return nil, err
	}
	return monitoringDaemon(m, data, c.Sync)
}

// monitoringDaemon assembles one that watches for earthquakes, and records no surveys.
func monitoringDaemon(m *monitor.Monitor, data string, target upload.Config) (*daemon, error) {
	d, err := newDaemon(nil, data, target)
	if err != nil {
		return nil, err
	}
	d.Monitor = m
	m.Finished = func(string, *monitor.Event) {
		d.unit.Touch()
		d.send()
	}
	return d, nil
}

func (d *daemon) recording() bool {
	return d.unit.Recorder() != nil || d.Monitor != nil && d.Monitor.Status().Pending > 0
}

// changed follows up a survey that has a new result.
func (d *daemon) changed(dir string, result *survey.Result) {
	if profile.Possible(result) {
		d.Profiles.Queue(dir)
	} else {
		d.Profiles.Cancel(dir)
	}
	d.send()
}

func (d *daemon) send() {
	if d.Sync != nil {
		d.Sync.Request(false, false)
	}
}

// start runs the services. stop closes any running survey, and then ends them.
func (d *daemon) start(ctx context.Context, log io.Writer) (stop func() error) {
	ctx, cancel := context.WithCancel(ctx)
	var background sync.WaitGroup
	background.Go(func() { service.Supervise(ctx, d.unit.Stalled, log) })
	background.Go(func() { d.Profiles.Run(ctx) })
	if d.Sync != nil {
		background.Go(func() { d.Sync.Run(ctx) })
	}
	var monitorErr error
	if d.Monitor != nil {
		background.Go(func() { monitorErr = d.Monitor.Run(ctx) })
	}
	return func() error {
		err := d.unit.Stop()
		if errors.Is(err, survey.ErrIdle) {
			err = nil
		}
		cancel()
		d.unit.CancelReanalysis()
		background.Wait()
		return errors.Join(err, monitorErr)
	}
}
