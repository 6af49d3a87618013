package survey_test

import (
	"errors"
	"path/filepath"
	"reflect"
	"testing"

	"tsuji/internal/testkit"
	"tsuji/survey"
	"tsuji/survey/internal/surveytest"
)

// This is a program as it was written against the first release.
func TestTheOldNamesStillWork(t *testing.T) {
	data, source := t.TempDir(), surveytest.Simulation(t, 0)
	finish := surveytest.Finish(t)
	finish(survey.Record(t.Context(), source, survey.NewDir(data), survey.Plan{Huddle: true, Duration: 80}))
	calibration, err := survey.ReadCalibration(filepath.Join(data, "calibration.json"))
	if err != nil || !calibration.Usable {
		t.Fatalf("the huddle left no calibration beside it: %v", err)
	}
	s, _ := finish(survey.Record(t.Context(), source, survey.NewDir(data), survey.Plan{Duration: 30}))
	s, result := finish(survey.Extend(t.Context(), source, s.Dir, survey.Plan{Duration: 30}))
	if !result.Setups[0].Calibrated || !result.Setups[1].Calibrated {
		t.Error("the survey did not get the calibration beside it")
	}

	release, err := survey.Hold(s.Dir)
	testkit.Must(t, err)
	held := survey.InUse(data)
	release()
	if !held || survey.InUse(data) || !survey.IsFolder(s.Dir) || survey.SpaceIn(data, source.Describe()).Hours <= 0 {
		t.Error("the folder is not seen as it is")
	}
	files, filesErr := survey.Files(s.Dir)
	dirs, foldersErr := survey.Folders(data)
	line, lineErr := survey.Summarise(s.Dir)
	revisions, err := survey.ReanalyseAll(t.Context(), data, nil)
	testkit.Must(t, errors.Join(filesErr, foldersErr, lineErr, err))
	if len(files) != 6 || len(dirs) != 2 || len(revisions) != 2 || !reflect.DeepEqual(*survey.Revise(s.Dir).After, line.Headline) {
		t.Errorf("%d files, %d folders and %d revisions", len(files), len(dirs), len(revisions))
	}

	office, err := survey.NewUnit(nil, data)
	testkit.Must(t, err)
	if _, err := office.Start(survey.Plan{}); !errors.Is(err, survey.ErrNoSource) || !errors.Is(err, survey.ErrBadPlan) {
		t.Errorf("got %v", err)
	}
}
