package survey

import (
	"reflect"
	"testing"

	"tsuji/analysis/spac"
	"tsuji/internal/testkit"
)

func TestEachSetupsCurveIsTheStoredOne(t *testing.T) {
	t.Parallel()
	s, _ := recordAll(t, simulation(t, 0), Plan{Duration: 60})
	_, want := finish(t)(Extend(t.Context(), simulation(t, 0), s.Dir, Plan{Duration: 50}))
	in, err := Load(s.Dir)
	testkit.Must(t, err)
	_, got, err := in.ArrayWithSetups(Selection{}, spac.DefaultSettings())
	if err != nil || len(got) != 2 || !reflect.DeepEqual(got, want.Setups) {
		t.Errorf("got %d set-ups that differ from the stored ones, and %v", len(got), err)
	}
}
