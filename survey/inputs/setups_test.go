package inputs_test

import (
	"reflect"
	"testing"

	"tsuji/analysis/spac"
	"tsuji/internal/testkit"
	"tsuji/survey/inputs"
	"tsuji/survey/internal/surveytest"
	"tsuji/survey/recording"
)

func TestEachSetupsCurveIsTheStoredOne(t *testing.T) {
	t.Parallel()
	s, _ := surveytest.Record(t, surveytest.Simulation(t, 0), recording.Plan{Duration: 60})
	_, want := surveytest.Extend(t, surveytest.Simulation(t, 0), s.Dir, recording.Plan{Duration: 50})
	in, err := inputs.Load(s.Dir)
	testkit.Must(t, err)
	_, got, err := in.ArrayWithSetups(inputs.Selection{}, spac.DefaultSettings())
	if err != nil || len(got) != 2 || !reflect.DeepEqual(got, want.Setups) {
		t.Errorf("got %d set-ups that differ from the stored ones, and %v", len(got), err)
	}
}
