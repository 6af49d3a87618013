package daemon_test

import (
	"runtime"
	"testing"

	"tsuji/cmd/internal/daemon"
	"tsuji/internal/testkit"
	"tsuji/upload"
)

var processorsAtStart = runtime.GOMAXPROCS(0)

func TestProcessorsAreReservedOnce(t *testing.T) {
	for range 2 {
		_, err := daemon.New(nil, t.TempDir(), upload.Config{})
		testkit.Must(t, err)
		if got, want := runtime.GOMAXPROCS(0), 2*processorsAtStart+2; got != want {
			t.Errorf("there are %d processors, want %d", got, want)
		}
	}
}
