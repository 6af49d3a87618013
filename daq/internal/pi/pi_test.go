package pi

import (
	"io/fs"
	"path/filepath"
	"testing"
	"time"

	"tsuji/daq/internal/edge"
	"tsuji/internal/testkit"
)

func TestADeviceThatCannotBeOpenedNamesItsRemedy(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "spidev0.0")
	testkit.Fails(t, probe(missing), missing, "dtparam=spi=on")
	testkit.Fails(t, explain("/dev/spidev0.0", &fs.PathError{Err: fs.ErrPermission}), "/dev/spidev0.0", "group spi")
	testkit.Must(t, probe(testkit.File(t, "present", nil)))
}

type queue chan edge.Event

func (q queue) Events() <-chan edge.Event { return q }
func (queue) Close() error                { return nil }

func TestEdgesComeInOrderAndThenTimeOut(t *testing.T) {
	q := make(queue, 2)
	e := edges{Line: q, timer: time.NewTimer(0)}
	go func() { q <- edge.Event{Time: 1} }()
	if stamp, ok := e.Next(time.Hour); !ok || stamp != 1 {
		t.Errorf("the awaited edge is %v, %v", stamp, ok)
	}
	q <- edge.Event{Time: 2}
	if stamp, ok := e.Next(0); !ok || stamp != 2 {
		t.Errorf("the queued edge is %v, %v", stamp, ok)
	}
	for _, timeout := range []time.Duration{0, time.Microsecond} {
		if _, ok := e.Next(timeout); ok {
			t.Error("an empty queue gives an edge")
		}
	}
}
