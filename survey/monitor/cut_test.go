package monitor

import (
	"context"
	"errors"
	"io"
	"testing"

	"tsuji/analysis"
	"tsuji/daq"
	"tsuji/internal/testkit"
	"tsuji/survey/storage"
)

func TestAnEarthquakeThatIsCutShortSaysSo(t *testing.T) {
	for cause, fail := range map[string]func(stop func()) error{
		"source_failed":   func(func()) error { return errors.New("unplugged") },
		"source_ended":    func(func()) error { return io.EOF },
		"monitor_stopped": func(stop func()) error { stop(); return context.Canceled },
	} {
		ctx, stop := context.WithCancel(t.Context())
		var m *Monitor
		shaken := 0 // blocks of a second since the trigger
		m = demo(t, func(b daq.Block) error {
			fill(b.Samples[3:], 0) // spares the analyses
			if m.Status().State == Triggered {
				shaken++
			}
			if shaken == 3 {
				return fail(stop)
			}
			return nil
		})
		m.pause = func(context.Context) {
			if problem := m.Status().SourceProblem; problem == nil || problem.Message != "unplugged" {
				t.Errorf("%s: the status has %v", cause, problem)
			}
			stop()
		}
		testkit.Must(t, m.Run(ctx))
		stop()

		s, e := latest(t, m)
		list := testkit.Got(t, func() ([]storage.Summary, error) { return storage.List(m.dataDir) })
		if status := m.Status(); s.State != storage.Interrupted || s.Setups[0].Duration != 23 || len(list) != 1 || status.Lost != 0 || status.DiskError != "" {
			t.Errorf("%s: %d surveys, the last %s after %g s; status %+v", cause, len(list), s.State, s.Setups[0].Duration, status)
		}
		if f := testkit.Finds(t, e.Findings, "earthquake_cut_short"); f.Value != 3 || !(analysis.Findings{f}).Biased() {
			t.Errorf("%s: %+v", cause, f)
		}
		parameters := testkit.Got(t, testkit.Finds(t, s.Setups[0].Findings, "recording_failed").Parameters.MarshalJSON)
		testkit.Says(t, string(parameters), cause)

		_, _, err := storage.Edit{Exclude: &[]analysis.Span{{From: 0, To: 5}}}.Apply(s.Dir)
		if problem := analysis.Explain(err); problem == nil || problem.Code != "earthquake_is_whole" {
			t.Errorf("an exclusion that the analyses would ignore gives %v", err)
		}
	}
}
