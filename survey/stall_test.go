package survey

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"slices"
	"testing"
	"time"

	"tsuji/analysis"
	"tsuji/daq"
	"tsuji/internal/testkit"
)

// A handFed source delivers the blocks that a test hands it, and hangs in between.
type handFed struct {
	blocks  chan daq.Block
	canWait bool
}

func (h handFed) Describe() daq.Description {
	sensors := []daq.Sensor{{Name: "O", Components: "Z"}, {Name: "A", Components: "Z"}, {Name: "B", Components: "Z"}}
	return daq.Description{Kind: "test", Rate: 200, Sensors: sensors, CanWait: h.canWait}
}

func (h handFed) Open(context.Context, analysis.Layout) (daq.Stream, error) { return h, nil }
func (handFed) Start() time.Time                                            { return time.Unix(1.8e9, 0) }
func (handFed) Report() daq.Report                                          { return daq.Report{} }
func (handFed) Close() error                                                { return nil }

func (h handFed) Next(ctx context.Context) (daq.Block, error) {
	select {
	case block := <-h.blocks:
		return block, nil
	case <-ctx.Done():
		return daq.Block{}, ctx.Err()
	}
}

func startHandFed(t *testing.T, canWait bool) (handFed, *Unit) {
	source := handFed{make(chan daq.Block), canWait}
	u, err := NewUnit(source, t.TempDir())
	testkit.Must(t, err)
	_, err = u.Start(Plan{Legs: &Legs{A: 10, B: 10, Angle: 90}})
	testkit.Must(t, err)
	t.Cleanup(func() { _ = u.Stop() })
	return source, u
}

func TestOnlyARecordingThatStandsStillIsStalled(t *testing.T) {
	source, u := startHandFed(t, false)
	now := time.Now()
	missing := slices.Repeat([]float64{math.NaN()}, 200)
	for second := range int64(5) { // every sensor is unplugged
		source.blocks <- daq.Block{Index: 200 * second, Samples: [][]float64{missing, missing, missing}}
		for u.Recorder().Elapsed() <= float64(second) {
			time.Sleep(time.Millisecond)
		}
		if now = now.Add(time.Hour); u.Stalled(now) {
			t.Fatal("a rig without its sensors counts as stalled")
		}
	}
	if u.Stalled(now.Add(queueLength * 100 * time.Millisecond)) {
		t.Error("stalled while the queue could still hold every sample")
	}
	if now = now.Add(stallLimit + time.Second); !u.Stalled(now) {
		t.Error("a hung driver goes unnoticed")
	}
	u.headway.source.closed.Store(true)
	if u.Stalled(now) || !u.Stalled(now.Add(5*time.Second)) {
		t.Error("closing is not given as long as the recording lasted")
	}
	if _ = u.Stop(); u.Stalled(now.Add(time.Hour)) {
		t.Error("an idle unit counts as stalled")
	}
}

func TestAGapInAReplayIsNoStall(t *testing.T) {
	_, u := startHandFed(t, true)
	for !u.headway.source.reading.Load() {
		time.Sleep(time.Millisecond)
	}
	if now := time.Now(); u.Stalled(now) || u.Stalled(now.Add(time.Hour)) {
		t.Error("it counts as one")
	}
}

func TestAUnitWithoutASourceRecordsNothing(t *testing.T) {
	u, err := NewUnit(nil, t.TempDir())
	testkit.Must(t, err)
	status, err := json.Marshal(u.Status())
	testkit.Must(t, err)
	testkit.Says(t, string(status), `"kind":"none"`, `"sensors":[]`, `"low":false`)
	_, startErr := u.Start(Plan{})
	_, checkErr := u.Check(t.Context())
	if !errors.Is(startErr, ErrNoSource) || !errors.Is(checkErr, ErrNoSource) {
		t.Errorf("got %v and %v", startErr, checkErr)
	}
}
