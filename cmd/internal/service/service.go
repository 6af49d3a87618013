// Package service is the daemon's side of systemd/tsuji.service. Started in any
// other way, the daemon has nobody to notify, and nothing is sent.
package service

import (
	"context"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/coreos/go-systemd/v22/daemon"
)

// Supervise reports that the daemon is ready, feeds the watchdog for as long as
// it has not stalled, and reports that it is stopping when ctx ends.
func Supervise(ctx context.Context, stalled func(now time.Time) bool, log io.Writer) {
	notify := func(state string) {
		if _, err := daemon.SdNotify(false, state); err != nil {
			_, _ = fmt.Fprintf(log, "systemd cannot be told %s: %v\n", state, err)
		}
	}
	notify(daemon.SdNotifyReady)
	defer notify(daemon.SdNotifyStopping)
	var ticks <-chan time.Time
	if limit, _ := daemon.SdWatchdogEnabled(false); limit > 0 { // an error means no watchdog
		ticks = time.Tick(limit / 4)
	}
	for {
		select {
		case <-ctx.Done():
			return
		case now := <-ticks:
			if stalled(now) {
				_, _ = fmt.Fprintln(log, "The recording has stalled, so the watchdog is not fed.")
			} else {
				notify(daemon.SdNotifyWatchdog)
			}
		}
	}
}

// PowerOff returns an action that asks for a power-off by creating the file for
// which tsuji-power-off.path waits. So the daemon needs no privilege of its own.
func PowerOff(request string) func() error {
	return func() error { return os.WriteFile(request, nil, 0o600) }
}
