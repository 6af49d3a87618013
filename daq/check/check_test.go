package check_test

import (
	"context"
	"slices"
	"testing"

	"tsuji/analysis"
	"tsuji/daq"
	"tsuji/daq/check"
	"tsuji/daq/internal/rigtest"
	"tsuji/internal/testkit"
	"tsuji/synth"
)

func rig(t *testing.T) daq.Rig {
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
	}
	return block, err
}

func TestEachChannelsFaultIsNamed(t *testing.T) {
	r := check.Run(t.Context(), spoilt{Rig: rig(t)}, 2)
	var states []string
	for _, c := range r.Channels[:5] {
		states = append(states, c.State)
	}
	if r.OK || !slices.Equal(states, []string{"dead", "clipped", "offset", "weak", "ok"}) {
		t.Errorf("states %v", states)
	}
	testkit.Says(t, r.Findings[3].Message, "B Z", "Level the geophone")
}
