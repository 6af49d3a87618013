package check_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"tsuji/analysis"
	"tsuji/daq"
	"tsuji/daq/cabled"
	"tsuji/daq/check"
	"tsuji/daq/internal/rigtest"
	"tsuji/internal/chipmodel"
	"tsuji/internal/testkit"
	"tsuji/synth"
)

func rig(t *testing.T) *rigtest.Rig {
	layout, _ := analysis.Corner([3]string{"A", "B", "C"}, 10, 10, 90)
	r, err := rigtest.Cabled(synth.Config{Model: synth.Ground(200, 1), Layout: layout})
	testkit.Must(t, err)
	return r
}

func TestASoundRigPasses(t *testing.T) {
	r := check.Run(t.Context(), rig(t), 2)
	if !r.OK || !r.Simulated || len(r.Devices) != 3 || len(r.Devices[2].SelfTest) == 0 || len(r.Channels) != 9 {
		t.Fatalf("%+v", r)
	}
	for _, c := range r.Channels {
		if c.State != "ok" || c.Samples < 400 || c.Noise < 100 || c.Velocity == 0 {
			t.Errorf("%+v", c)
		}
	}
}

// spoilt damages the first channels of a rig, each in its own way.
type spoilt struct {
	daq.Rig
	daq.Stream
}

func (s spoilt) Open(ctx context.Context, l analysis.Layout) (_ daq.Stream, err error) {
	s.Stream, err = s.Rig.Open(ctx, l)
	return s, err
}

func (s spoilt) Next(ctx context.Context) (daq.Block, error) {
	block, err := s.Stream.Next(ctx)
	for i := range block.Samples[0] {
		block.Samples[0][i] = 0
		block.Samples[1][i] = 1<<23 - 1
		block.Samples[2][i] += 1 << 22
		block.Samples[3][i] /= 100
		block.Samples[4][i] = math.NaN()
	}
	return block, err
}

func TestEachChannelsFaultIsNamed(t *testing.T) {
	r := check.Run(t.Context(), spoilt{Rig: rig(t)}, 2)
	var states []string
	for _, c := range r.Channels[:6] {
		states = append(states, c.State)
	}
	if r.OK || !slices.Equal(states, []string{"dead", "clipped", "offset", "weak", "missing", "ok"}) {
		t.Errorf("states %v", states)
	}
	for code, channel := range map[string]string{
		"channel_dead": "A Z", "channel_clipped": "A N", "channel_offset": "A E", "channel_weak": "B Z", "channel_missing": "B N",
	} {
		if f := testkit.Finds(t, r.Findings, code); !strings.HasPrefix(f.Message, channel+" ") || f.Station != channel[:1] {
			t.Errorf("%+v is not about %s", f, channel)
		}
	}
	testkit.Says(t, testkit.Finds(t, r.Findings, "channel_weak").Message, "Level the geophone")
}

// failingLater passes its check, and then loses its SPI port.
type failingLater struct{ *rigtest.Rig }

func (f failingLater) Check(ctx context.Context) []daq.Device {
	devices := f.Rig.Check(ctx)
	f.Board.Refuse["/dev/spidev0.0"] = errors.New("the port has gone")
	return devices
}

func TestNoSamplesIsSaidOnlyIfNoDeviceSaysWhy(t *testing.T) {
	source := failingLater{rig(t)}
	r := check.Run(t.Context(), source, 1)
	testkit.Says(t, testkit.Finds(t, r.Findings, "no_samples").Message, "the port has gone")
	again := check.Run(t.Context(), source, 1)
	if r.OK || again.OK || len(again.Findings) != 1 || !again.Findings.Has("device_unavailable") {
		t.Errorf("the reports are %+v and %+v", r, again)
	}
}

// unsetClock is the calendar of a unit that has neither GNSS nor a network.
type unsetClock struct{ rigtest.Board }

func (c unsetClock) Date(monotonic time.Duration) (time.Time, daq.Clock) {
	date, _ := c.Board.Date(monotonic)
	return date, daq.Clock{Source: "system"}
}

func TestAnUncertainDateIsOnlyANote(t *testing.T) {
	board, config := rigtest.NewBoard(), cabled.DefaultConfig()
	board.WireCabled(&config, chipmodel.Tones(0.003, 23))
	source, err := cabled.New(config, rigtest.Wiring("ZNE", 32, "A"), unsetClock{board})
	testkit.Must(t, err)
	if r := check.Run(t.Context(), source, 1); !r.OK || !r.Findings.Has("date_uncertain") {
		t.Errorf("%+v", r)
	}
}
