package profile

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"

	"tsuji/analysis/invert"
)

func TestQueueProgressAndCancel(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var started, saved []string
		outcome := make(chan error)
		s := &Service{Saved: func(dir string) { saved = append(saved, dir) }}
		s.work = func(ctx context.Context, dir string, options invert.Options) (bool, error) {
			started = append(started, dir)
			if dir == "faulty" {
				panic("broken")
			}
			options.Progress(0.5)
			select {
			case <-ctx.Done():
				return false, ctx.Err()
			case err := <-outcome:
				return err == nil, err
			}
		}
		codes := map[string]string{"faulty": "inversion_failed"}
		expect := func(dir string, want Status) {
			t.Helper()
			synctest.Wait()
			got := s.Status(dir)
			if got.Problem != nil && got.Problem.Message == want.Error && got.Problem.Code == codes[dir] {
				want.Problem = got.Problem
			}
			if got != want || (got.Problem == nil) != (want.Error == "") {
				t.Errorf("%s is %+v, want %+v", dir, got, want)
			}
		}
		for _, dir := range []string{"a", "b", "c", "d", "d", "faulty"} {
			s.Queue(dir)
		}
		go s.Run(t.Context())
		expect("a", Status{State: Running, Progress: 0.5})
		expect("b", Status{State: Queued})
		s.Cancel("b")
		s.Cancel("a")
		s.Cancel("unknown")
		expect("a", Status{State: Cancelled})
		expect("b", Status{State: Cancelled})
		expect("unknown", Status{State: Idle})
		s.Queue("c") // which is running, and so goes to the back
		expect("c", Status{State: Queued})
		outcome <- errors.New("the card is full")
		expect("d", Status{State: Failed, Error: "the card is full"})
		expect("faulty", Status{State: Failed, Error: "the inversion failed: broken"})
		outcome <- nil
		expect("c", Status{State: Idle})
		if len(started) != 5 || len(saved) != 1 || saved[0] != "c" {
			t.Errorf("started %q, saved %q", started, saved)
		}
	})
}
