package unit

import (
	"errors"
	"os"
	"reflect"
	"testing"

	"tsuji/analysis"
	"tsuji/internal/testkit"
	"tsuji/survey/internal/surveytest"
	"tsuji/survey/recording"
	"tsuji/survey/results"
	"tsuji/survey/setups"
	"tsuji/survey/storage"
)

// recordOn records a survey on a unit, and returns its folder's name.
func recordOn(t *testing.T, u *Unit, plan recording.Plan) (string, *results.Result) {
	folder, err := u.Start(plan)
	testkit.Must(t, err)
	r, _ := u.latest()
	_, result := surveytest.Finish(t)(r, nil)
	return folder, result
}

func TestTheUnitsCalibrationFollowsItsHuddlesExclusions(t *testing.T) {
	source := surveytest.Simulation(t, 0)
	u, err := New(source, t.TempDir())
	testkit.Must(t, err)
	file := storage.CalibrationIn(u.dataDir)
	held := func() *results.Calibration {
		c, err := file.For(source.Describe())
		testkit.Must(t, err)
		return c
	}
	folder, whole := recordOn(t, u, recording.Plan{Huddle: true, Duration: 150})
	exclude := func(spans ...analysis.Span) *results.Calibration {
		_, r, err := u.Edit(folder, storage.Edit{Exclude: &spans})
		testkit.Must(t, err)
		return r.Calibration
	}

	// Of the windows of 10.24 s, which begin every 5.12 s, ten touch the first 50 s.
	shorter := exclude(analysis.Span{From: 0, To: 50})
	if lost := whole.Calibration.Windows - shorter.Windows; lost < 7 || lost > 10 || !reflect.DeepEqual(held(), shorter) {
		t.Errorf("%d windows are left of %d, and the unit has %d", shorter.Windows, whole.Calibration.Windows, held().Windows)
	}
	if c := exclude(analysis.Span{From: 0, To: 140}); c.Usable || held() != nil {
		t.Error("the unit keeps a calibration from what has been left out")
	}
	if exclude(); !reflect.DeepEqual(held(), whole.Calibration) {
		t.Error("taking the stretches back does not restore it")
	}

	testkit.Must(t, os.Remove(string(file)))
	if exclude(analysis.Span{From: 0, To: 50}); held() != nil {
		t.Error("a calibration that was removed on purpose has come back")
	}

	exclude(analysis.Span{From: 0, To: 140})
	later := *whole.Calibration
	later.Recorded = later.Recorded.AddDate(0, 0, 1)
	testkit.Must(t, later.Save(string(file)))
	if exclude(analysis.Span{From: 0, To: 50}); !held().Recorded.Equal(later.Recorded) {
		t.Error("an earlier huddle has replaced a later one")
	}

	_, _, err = u.Edit(folder, storage.Edit{Legs: &setups.Legs{A: 10, B: 10, Angle: 90}})
	if !errors.Is(err, storage.ErrBadPlan) || analysis.Explain(err).Code != "huddle_has_no_legs" {
		t.Errorf("legs for a huddle give %v", err)
	}
	if err := u.Extend(folder, recording.Plan{}); analysis.Explain(err).Code != "mixed_survey" {
		t.Errorf("a set-up for a huddle gives %v", err)
	}
}

func TestACalibrationThatCannotServeIsNamedWithItsCause(t *testing.T) {
	u, err := New(surveytest.Simulation(t, 0), t.TempDir())
	testkit.Must(t, err)
	path := string(storage.CalibrationIn(u.dataDir))
	for content, code := range map[string]string{
		`{"format": 1}`:  "unusable_calibration",
		`{"format": 99}`: "later_format",
		`{}`:             "no_format",
	} {
		testkit.Must(t, os.WriteFile(path, []byte(content), 0o600))
		if _, err := storage.CalibrationFile(path).For(u.source.Describe()); err == nil || analysis.Explain(err).Code != code {
			t.Errorf("%s gives %v, want %s", content, err, code)
		}
	}
	_, huddle := recordOn(t, u, recording.Plan{Huddle: true, Duration: 80})
	huddle.Calibration.Source = "another rig"
	testkit.Must(t, huddle.Calibration.Save(path))
	_, result := recordOn(t, u, recording.Plan{Duration: 1})
	parameters := testkit.Got(t, testkit.Finds(t, result.Array.Findings, "calibration_ignored").Parameters.MarshalJSON)
	testkit.Says(t, string(parameters), "other_sensors")
}
