package unit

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
	"tsuji/survey/recording"
	"tsuji/survey/setups"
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
	u, err := New(source, t.TempDir())
	testkit.Must(t, err)
	_, err = u.Start(recording.Plan{Legs: &setups.Legs{A: 10, B: 10, Angle: 90}})
	testkit.Must(t, err)
	t.Cleanup(func() { _ = u.Stop() })
	return source, u
}

// queued is how long the recorder's queue of 2,048 blocks lasts, at ten a second.
const queued = 2048 * 100 * time.Millisecond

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
	if u.Stalled(now.Add(queued)) {
		t.Error("stalled while the queue could still hold every sample")
	}
	if now = now.Add(stallLimit + time.Second); !u.Stalled(now) {
		t.Error("a hung driver goes unnoticed")
	}
	u.movement.source.closed.Store(true)
	if u.Stalled(now) || !u.Stalled(now.Add(5*time.Second)) {
		t.Error("closing is not given as long as the recording lasted")
	}
	if _ = u.Stop(); u.Stalled(now.Add(time.Hour)) {
		t.Error("an idle unit counts as stalled")
	}
}

func TestAGapInAReplayIsNoStall(t *testing.T) {
	_, u := startHandFed(t, true)
	for !u.movement.source.reading.Load() {
		time.Sleep(time.Millisecond)
	}
	if now := time.Now(); u.Stalled(now) || u.Stalled(now.Add(time.Hour)) {
		t.Error("it counts as one")
	}
}

func TestAUnitWithoutASourceRecordsNothing(t *testing.T) {
	u, err := New(nil, t.TempDir())
	testkit.Must(t, err)
	status, err := json.Marshal(u.Status())
	testkit.Must(t, err)
	testkit.Says(t, string(status), `"kind":"none"`, `"sensors":[]`, `"low":false`)
	_, startErr := u.Start(recording.Plan{})
	_, checkErr := u.Check(t.Context())
	if !errors.Is(startErr, ErrNoSource) || !errors.Is(checkErr, ErrNoSource) {
		t.Errorf("got %v and %v", startErr, checkErr)
	}
}
