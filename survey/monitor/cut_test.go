package monitor

import (
	"context"
	"errors"
	"io"
	"math"
	"path/filepath"
	"slices"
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

func TestASensorThatFallsSilentCutsTheEarthquakeShort(t *testing.T) {
	// The trigger comes in the block from 2600, and a block is a second.
	for name, c := range map[string]struct {
		level    float64
		from, to int64
		cut      bool
	}{
		"missing to the end":  {math.NaN(), 2900, 1e6, true},
		"constant to the end": {0, 2900, 1e6, true},
		"missing for 3 s":     {math.NaN(), 2900, 3200, true},
		"missing for 1 s":     {math.NaN(), 2900, 3000, false},
	} {
		m := demo(t, func(b daq.Block) error {
			fill(b.Samples[3:], 0) // spares the analyses, and was never alive
			if b.Index >= c.from && b.Index < c.to {
				fill(b.Samples[:3], c.level)
			}
			return nil
		})
		testkit.Must(t, m.Run(t.Context()))
		list := testkit.Got(t, func() ([]storage.Summary, error) { return storage.List(m.dataDir) })
		first := slices.MinFunc(list, func(a, b storage.Summary) int { return a.Created.Compare(b.Created) })
		dir := filepath.Join(m.dataDir, first.Folder)
		e, err := Read(dir)
		testkit.Must(t, err)
		if (first.State == storage.Interrupted) != c.cut || e.Findings.Has("earthquake_cut_short") != c.cut {
			t.Errorf("%s: %s, with %v", name, first.State, e.Findings)
		}
		if !c.cut {
			continue
		}
		testkit.Near(t, name, testkit.Finds(t, e.Findings, "earthquake_cut_short").Value, 3, 0.01)
		s, err := storage.Open(dir)
		testkit.Must(t, err)
		parameters := testkit.Got(t, testkit.Finds(t, s.Setups[0].Findings, "recording_failed").Parameters.MarshalJSON)
		testkit.Says(t, string(parameters), "signal_lost", "TOP")
	}
}

func TestTheAnalysesOfACutEarthquakeAreDoubted(t *testing.T) {
	m := demo(t, func(b daq.Block) error {
		if b.Index == 3400 {
			return io.EOF
		}
		return nil
	})
	testkit.Must(t, m.Run(t.Context()))
	_, e := latest(t, m)
	testkit.Finds(t, e.Identification.Findings, "earthquake_cut_short")
	testkit.Finds(t, e.Transfer.Findings, "earthquake_cut_short")
}
