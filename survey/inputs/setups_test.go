package inputs_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"tsuji/analysis"
	"tsuji/analysis/hv"
	"tsuji/analysis/spac"
	"tsuji/daq"
	"tsuji/internal/testkit"
	"tsuji/survey/inputs"
	"tsuji/survey/internal/surveytest"
	"tsuji/survey/recording"
	"tsuji/survey/results"
	"tsuji/survey/setups"
	"tsuji/survey/storage"
)

func load(t *testing.T, paths ...string) *inputs.Input {
	t.Helper()
	in, err := inputs.Load(paths...)
	testkit.Must(t, err)
	return in
}

func TestEachSetupsCurveIsTheStoredOne(t *testing.T) {
	t.Parallel()
	s, _ := surveytest.Record(t, surveytest.Simulation(t, 0), recording.Plan{Duration: 60})
	_, want := surveytest.Extend(t, surveytest.Simulation(t, 0), s.Dir, recording.Plan{Duration: 50})
	_, got, err := load(t, s.Dir).ArrayWithSetups(inputs.Selection{}, spac.DefaultSettings())
	if err != nil || len(got) != 2 || !reflect.DeepEqual(got, want.Setups) {
		t.Errorf("got %d set-ups that differ from the stored ones, and %v", len(got), err)
	}
}

// sameNumbers fails the test unless a survey's result is that of one set-up alone.
func sameNumbers(t *testing.T, got, alone *results.Result) {
	t.Helper()
	g, a := got.Headline, alone.Headline
	g.Inputs = a.Inputs
	if a.C40 == nil || a.Peak == nil || !reflect.DeepEqual(g, a) {
		t.Errorf("C40 is %v, %s, and f0 %v; want %v, %s, and %v", g.C40, g.Grade, g.Peak, a.C40, a.Grade, a.Peak)
	}
	if !reflect.DeepEqual(got.Array.Dispersion, alone.Array.Dispersion) || !reflect.DeepEqual(got.Array.Coherence, alone.Array.Coherence) {
		t.Error("the curve or the coherence has changed")
	}
}

func TestAFalseStartTakesNothingFromASurvey(t *testing.T) {
	t.Parallel()
	source := surveytest.Simulation(t, 0)
	s, alone := surveytest.Record(t, source, recording.Plan{Duration: 200})
	// The first is shorter than a window. The second has a curve of its own, from three windows.
	for _, seconds := range []float64{10, 45} {
		_, got := surveytest.Extend(t, source, s.Dir, recording.Plan{Duration: seconds})
		sameNumbers(t, got, alone)
		surveytest.SameAsStored(t, s.Dir, got)
		if f := testkit.Finds(t, got.HV[0].Findings, "hv_of_earlier_setup"); f.Value != 1 || got.HVSetup != 1 {
			t.Errorf("H/V is that of set-up %d, with %v", got.HVSetup, f)
		}
		ratio, err := load(t, s.Dir).HV(inputs.Selection{}, hv.DefaultSettings())
		if err != nil || !reflect.DeepEqual(ratio.Curve, alone.HV[0].Curve) {
			t.Errorf("after %g s, the folder's H/V is another: %v", seconds, err)
		}
	}
	if replay, err := load(t, s.Dir).Replay(inputs.Selection{}, 0); err != nil || replay.Describe().Duration != 200 {
		t.Errorf("a replay takes a false start: %v", err)
	}
	late, err := load(t, s.Dir).Array(inputs.Selection{From: 50}, spac.DefaultSettings())
	if err != nil || late.C40 == nil || late.Duration != 150 {
		t.Errorf("a start after the false ones have ended gives %v", err)
	}
	_, err = load(t, s.Dir).Array(inputs.Selection{From: 500}, spac.DefaultSettings())
	testkit.Fails(t, err, "nothing from 500")

	if _, got := surveytest.Extend(t, source, s.Dir, recording.Plan{Duration: 200}); got.HVSetup != 4 || got.HV[0].Findings.Has("hv_of_earlier_setup") {
		t.Errorf("a whole set-up leaves H/V with set-up %d", got.HVSetup)
	}
}

func TestASetupIsLeftOutAndTakenBack(t *testing.T) {
	t.Parallel()
	source := surveytest.Simulation(t, 0)
	s, alone := surveytest.Record(t, source, recording.Plan{Duration: 200})
	surveytest.Extend(t, source, s.Dir, recording.Plan{Duration: 200})
	_, mistyped, err := storage.Edit{Legs: &setups.Legs{A: 16, B: 16, Angle: 90}}.Apply(s.Dir)
	testkit.Must(t, err)
	testkit.Finds(t, mistyped.Array.Findings, "setups_disagree")

	s, without, err := storage.Edit{LeftOut: new(true)}.Apply(s.Dir)
	testkit.Must(t, err)
	sameNumbers(t, without, alone)
	surveytest.SameAsStored(t, s.Dir, without)
	if f := testkit.Finds(t, without.Array.Findings, "setup_left_out"); f.Setup != 2 || without.Array.Duration != 200 || !s.Setups[1].LeftOut {
		t.Errorf("%g s, with %+v", without.Array.Duration, f)
	}
	if asked, err := load(t, s.Dir).Array(inputs.Selection{Setup: 2}, spac.DefaultSettings()); err != nil || !reflect.DeepEqual(*asked, mistyped.Setups[1]) {
		t.Errorf("it cannot be analysed by its number: %v", err)
	}
	if replay, err := load(t, s.Dir).Replay(inputs.Selection{}, 0); err != nil || replay.Describe().Layout[1].X != 10 {
		t.Errorf("a replay does not take the set-up that is left: %v", err)
	}
	if _, _, err := (storage.Edit{Setup: 1, LeftOut: new(true)}).Apply(s.Dir); !errors.Is(err, storage.ErrBadPlan) || analysis.Explain(err).Code != "no_setup_left" {
		t.Errorf("leaving out the last one gives %v", err)
	}

	if _, _, err := (storage.Edit{Legs: legs}).Apply(s.Dir); analysis.Explain(err).Code != "last_setup_left_out" {
		t.Errorf("legs that would go to the set-up that is left out give %v", err)
	}
	if again, err := load(t, s.Dir).Array(inputs.Selection{Legs: legs}, spac.DefaultSettings()); err != nil || *again.C40 != *alone.Array.C40 {
		t.Errorf("the one set-up in use cannot be given legs: %v", err)
	}
	// A survey's result can be merged with another's, as a set-up's can.
	if both := spac.Merge([]spac.Result{without.Array.Result, without.Array.Result}); both.Grade != analysis.Good || both.C40.Value < alone.Array.C40.Low {
		t.Errorf("merged again it is %s, with %v", both.Grade, both.C40)
	}

	_, back, err := storage.Edit{LeftOut: new(false)}.Apply(s.Dir)
	if err != nil || !reflect.DeepEqual(back, mistyped) {
		t.Errorf("taking it back gives another result: %v", err)
	}

	// Leaving a set-up out also saves a survey that has lost that one's file.
	testkit.Must(t, os.Remove(filepath.Join(s.Dir, s.Setups[1].File)))
	_, saved, err := storage.Edit{LeftOut: new(true)}.Apply(s.Dir)
	testkit.Must(t, err)
	sameNumbers(t, saved, alone)
	surveytest.SameAsStored(t, s.Dir, saved)
	testkit.Finds(t, load(t, s.Dir).Findings(), "file_skipped")
}

// A reporting source has something to say of its samples.
type reporting struct {
	daq.Source
	daq.Stream
	report daq.Report
}

func (r reporting) Open(ctx context.Context, layout analysis.Layout) (daq.Stream, error) {
	stream, err := r.Source.Open(ctx, layout)
	return reporting{Stream: stream, report: r.report}, err
}

func (r reporting) Report() daq.Report { return r.report }

func TestARigsFaultsDecideTheGradeAndTheMerge(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		report daq.Report
		code   string
	}{
		"1.9 ms of skew": {daq.Report{Clock: daq.Clock{Skew: 0.0019}}, ""},
		"2.1 ms of skew": {daq.Report{Clock: daq.Clock{Skew: 0.0021}}, "poor_timing"},
		"out of step":    {daq.Report{Findings: analysis.Findings{{Code: "out_of_step"}}}, "out_of_step"},
		"a wrong rate":   {daq.Report{Findings: analysis.Findings{{Code: "wrong_rate"}}}, "wrong_rate"},
	} {
		source := surveytest.Simulation(t, 0)
		s, faulty := surveytest.Record(t, reporting{Source: source, report: c.report}, recording.Plan{Duration: 250})
		if c.code == "" {
			if faulty.Array.Grade != analysis.Good {
				t.Errorf("%s: %s, with %v", name, faulty.Array.Grade, faulty.Array.Findings)
			}
			continue
		}
		testkit.Finds(t, faulty.Array.Findings, c.code)
		_, merged := surveytest.Extend(t, source, s.Dir, recording.Plan{Duration: 250})
		sound := merged.Setups[1]
		unused := testkit.Finds(t, merged.Array.Findings, "setup_not_used")
		if faulty.Array.Grade != analysis.Doubtful || merged.Array.Grade != analysis.Good || *merged.Array.C40 != *sound.C40 || unused.Setup != 1 {
			t.Errorf("%s: alone it is %s, and merged with %v it gives %v, %s", name, faulty.Array.Grade, sound.C40, merged.Array.C40, merged.Array.Grade)
		}
	}
}
