package service_test

import (
	"context"
	"net"
	"slices"
	"strings"
	"testing"
	"time"

	"tsuji/cmd/internal/service"
	"tsuji/internal/testkit"
)

func TestTheWatchdogIsFedOnlyWhileThereIsProgress(t *testing.T) {
	t.Chdir(t.TempDir()) // the path of a socket must be short
	const socket = "notify"
	systemd, err := net.ListenPacket("unixgram", socket)
	testkit.Must(t, err)
	defer func() { _ = systemd.Close() }()
	t.Setenv("NOTIFY_SOCKET", socket)
	t.Setenv("WATCHDOG_USEC", "4000")

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var log strings.Builder
	var asked int
	service.Supervise(ctx, func(time.Time) bool {
		if asked++; asked == 6 {
			cancel()
		}
		return asked != 1 && asked != 4
	}, &log)

	var got []string
	for buffer := make([]byte, 64); !slices.Contains(got, "STOPPING=1"); {
		n, _, err := systemd.ReadFrom(buffer)
		testkit.Must(t, err)
		got = append(got, string(buffer[:n]))
	}
	if want := []string{"READY=1", "WATCHDOG=1", "WATCHDOG=1", "STOPPING=1"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	testkit.Says(t, log.String(), "stalled")
}
