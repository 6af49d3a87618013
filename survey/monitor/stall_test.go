package monitor

import (
	"context"
	"errors"
	"io"
	"testing"
	"testing/synctest"
	"time"

	"tsuji/daq"
	"tsuji/internal/testkit"
)

func TestOnlyAWatchThatStandsStillIsStalled(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		outcomes, ended := make(chan error), make(chan error)
		m := demo(t, func(daq.Block) error { return <-outcomes })
		go func() { ended <- m.Run(t.Context()) }()
		now := time.Now()
		for _, outcome := range []error{nil, nil, errors.New("unplugged"), errors.New("unplugged"), nil} {
			outcomes <- outcome
			synctest.Wait()
			if now = now.Add(time.Hour); m.Stalled(now) {
				t.Errorf("it is stalled after %v", outcome)
			}
		}
		if m.Stalled(now.Add(stallLimit)) || !m.Stalled(now.Add(stallLimit+time.Second)) {
			t.Error("a hung driver is noticed early or never")
		}
		outcomes <- io.EOF
		if testkit.Must(t, <-ended); m.Stalled(now.Add(time.Hour)) {
			t.Error("a watch that has ended is stalled")
		}
	})
}

func TestListeningAllocatesNothing(t *testing.T) {
	m := demo(t, nil)
	w := &watch{Monitor: m, description: m.source.Describe()}
	w.trigger = newTrigger(m.config, w.description.Rate, m.channels)
	w.silence = newSilence(m.channels, w.description.Rate)
	var block daq.Block
	for channel := range uint64(6) {
		block.Samples = append(block.Samples, testkit.Noise(channel, 20, 100))
	}
	minute := func() {
		for end := block.Index + w.samples(60); block.Index < end; block.Index += 20 {
			w.add(context.Background(), block)
		}
	}
	if n := testing.AllocsPerRun(3, minute); n > 0 || m.Status().State != Listening {
		t.Errorf("%g allocations a minute while %s", n, m.Status().State)
	}
}
