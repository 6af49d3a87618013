package unit

import (
	"strings"
	"testing"

	"tsuji/analysis"
	"tsuji/daq"
	"tsuji/internal/testkit"
	"tsuji/survey/recording"
	"tsuji/survey/storage"
)

func TestEachRefusalHasItsCode(t *testing.T) {
	source, busy := startHandFed(t, false)
	idle, err := New(source, t.TempDir())
	testkit.Must(t, err)
	office, err := New(nil, t.TempDir())
	testkit.Must(t, err)
	start := func(u *Unit, plan recording.Plan) error {
		_, err := u.Start(plan)
		return err
	}
	_, _, openErr := idle.Open("nothing")
	running, _ := busy.Recorder().Live()
	_, takenErr := recording.Options{}.Record(t.Context(), source, running.Dir, recording.Plan{})
	_, _, spanErr := idle.Edit(recordStopped(t, idle), storage.Edit{Exclude: &[]analysis.Span{{From: 9, To: 1}}})
	for code, err := range map[string]error{
		"busy":          start(busy, recording.Plan{}),
		"idle":          idle.Stop(),
		"no_source":     start(office, recording.Plan{}),
		"bad_duration":  start(idle, recording.Plan{Duration: -1}),
		"site_too_long": start(idle, recording.Plan{Site: storage.Site{Name: strings.Repeat("辻", 201)}}),
		"bad_location":  start(idle, recording.Plan{Site: storage.Site{Location: &daq.Location{Latitude: 91}}}),
		"not_a_survey":  openErr,
		"folder_taken":  takenErr,
		"bad_plan":      spanErr,
	} {
		if problem := analysis.Explain(err); problem == nil || problem.Code != code || problem.In("ja") == problem.Message {
			t.Errorf("got %+v, want %s in Japanese", problem, code)
		}
	}
}

// recordStopped makes a survey without samples, and returns its folder's name.
func recordStopped(t *testing.T, u *Unit) string {
	folder, err := u.Start(recording.Plan{})
	testkit.Must(t, err)
	testkit.Must(t, u.Stop())
	return folder
}
