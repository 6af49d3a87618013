package recording_test

import (
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"tsuji/analysis"
	"tsuji/daq"
	"tsuji/daq/sim"
	"tsuji/internal/testkit"
	"tsuji/survey/format"
	"tsuji/survey/internal/surveytest"
	"tsuji/survey/recording"
	"tsuji/survey/setups"
	"tsuji/survey/storage"
	"tsuji/synth"
)

func TestAHuddleMatchesGeophonesTenPerCentApart(t *testing.T) {
	t.Parallel()
	geophones := func(mismatch float64, seed uint64) daq.Source {
		source, err := sim.New(sim.Options{Mismatch: mismatch, Site: synth.Config{
			Model: synth.Ground(180, 1), Seed: seed, Directions: []float64{40, 70}, Incoherent: 0.005,
		}})
		testkit.Must(t, err)
		return source
	}
	data, plan := t.TempDir(), recording.Plan{Duration: 200}
	unit := recording.Options{Calibration: storage.CalibrationIn(data)}
	_, matched := surveytest.Record(t, geophones(1e-9, 1), plan)
	_, raw := surveytest.Record(t, geophones(0.1, 1), plan)
	_, huddle := surveytest.Finish(t)(unit.Record(t.Context(), geophones(0.1, 2), storage.NewDir(data), recording.Plan{Huddle: true, AutoStop: true}))
	if c := huddle.Calibration; !c.Usable || len(c.Channels) != 9 {
		t.Fatalf("%d channels, %v", len(c.Channels), c.Findings)
	}
	s, calibrated := surveytest.Finish(t)(unit.Record(t.Context(), geophones(0.1, 1), storage.NewDir(data), plan))

	want := matched.Array.C40.Value
	t.Logf("matched %.1f, uncalibrated %.1f, calibrated %.1f m/s", want, raw.Array.C40.Value, calibrated.Array.C40.Value)
	testkit.Near(t, "calibrated C40", calibrated.Array.C40.Value, want, 0.01)
	if off := raw.Array.C40.Value / want; off > 0.98 && off < 1.02 || !calibrated.Array.Calibrated || raw.Array.Calibrated {
		t.Error("the mismatch had no effect to correct")
	}
	// The survey keeps its own copy.
	testkit.Must(t, os.WriteFile(filepath.Join(data, format.UnitCalibration), []byte("{"), 0o600))
	surveytest.SameAsStored(t, s.Dir, calibrated)
	if _, r := surveytest.Finish(t)(unit.Record(t.Context(), geophones(0.1, 1), storage.NewDir(data), recording.Plan{Duration: 1})); !r.Array.Findings.Has("calibration_ignored") {
		t.Errorf("findings %v", r.Array.Findings)
	}
}

func TestSetupsAreMergedAndCanBeCorrected(t *testing.T) {
	t.Parallel()
	source := surveytest.Simulation(t, 0)
	s, _ := surveytest.Record(t, source, recording.Plan{Legs: &setups.Legs{A: 6, B: 6, Angle: 90}, Duration: 200})
	s, merged := surveytest.Extend(t, source, s.Dir, recording.Plan{Legs: &setups.Legs{A: 10, B: 10, Third: 13}, Duration: 200})
	if len(s.Setups) != 2 || len(merged.Setups) != 2 || merged.Array.Duration != 400 || merged.Array.Grade != analysis.Good {
		t.Fatalf("%d set-ups, %s, %v", len(merged.Setups), merged.Array.Grade, merged.Array.Findings)
	}
	testkit.Near(t, "third side", s.Setups[1].Layout[1].Distance(s.Setups[1].Layout[2]), 13, 1e-6)
	testkit.Near(t, "C40", merged.Array.C40.Value, s.TrueC40, 0.04)
	surveytest.SameAsStored(t, s.Dir, merged)

	edited, wrong, err := storage.Edit{Setup: 1, Legs: &setups.Legs{A: 10, B: 10, Angle: 90}, Exclude: &[]analysis.Span{{From: 0, To: 30}}}.Apply(s.Dir)
	testkit.Must(t, err)
	if w := wrong.Setups[0].Sensors[0].Windows; !wrong.Array.Findings.Has("setups_disagree") || w.Kept+w.Rejected != 15 || edited.Setups[0].RecordedLayout[1].X != 6 {
		t.Errorf("%+v, %v", w, wrong.Array.Findings)
	}
	surveytest.SameAsStored(t, s.Dir, wrong)

	if _, _, err := (storage.Edit{Site: &storage.Site{Name: "x"}, Exclude: &[]analysis.Span{{From: 9, To: 1}}}).Apply(s.Dir); !errors.Is(err, storage.ErrBadPlan) {
		t.Errorf("got %v", err)
	}
	surveytest.SameAsStored(t, s.Dir, wrong)
}

func TestAutoStop(t *testing.T) {
	t.Parallel()
	s, result := surveytest.Record(t, surveytest.Simulation(t, 0), recording.Plan{AutoStop: true, Duration: 2000})
	if d := s.Setups[0].Duration; d < 200 || d > 600 || s.State != storage.Complete || result.Array.Grade != analysis.Good {
		t.Errorf("%s after %g s, %s", s.State, d, result.Array.Grade)
	}
}

func TestAFileCutAtAnyByte(t *testing.T) {
	t.Parallel()
	s, _ := surveytest.Record(t, surveytest.Simulation(t, 0), recording.Plan{Duration: 6})
	random := rand.New(rand.NewPCG(1, 1))
	for _, name := range []string{s.Setups[0].File, format.Manifest, format.Result} {
		path := filepath.Join(s.Dir, name)
		whole, err := os.ReadFile(path)
		testkit.Must(t, err)
		cuts := []int{0, 1, 47, 511, len(whole) - 2}
		for range 25 {
			cuts = append(cuts, random.IntN(len(whole)-1))
		}
		for _, cut := range cuts {
			testkit.Must(t, os.WriteFile(path, whole[:cut], 0o600))
			opened, err := storage.Open(s.Dir)
			testkit.Must(t, err)
			result, err := opened.Result()
			testkit.Must(t, err)
			least := 6.0
			if name == s.Setups[0].File {
				least = 6*float64(cut)/float64(len(whole)) - 1
			}
			if (opened.State == storage.Interrupted) != (name != format.Result) || result.Array.Duration < least || result.Array.Duration > least+2.5 {
				t.Errorf("%s cut at %d of %d: %s with %g s", name, cut, len(whole), opened.State, result.Array.Duration)
			}
		}
		testkit.Must(t, os.WriteFile(path, whole, 0o600))
	}
}

// A fillingDisk is full once so many bytes are written, and notes how many have been synced.
type fillingDisk struct {
	disk
	room, written, synced int
}

func (d *fillingDisk) Write(b []byte) (int, error) {
	d.written += len(b)
	return d.disk.Write(b)
}

func (d *fillingDisk) Sync() error {
	d.synced = d.written
	return d.disk.Sync()
}

func (d *fillingDisk) Full() bool { return d.synced > d.room }

func TestAFullDiskStopsTheSurveyCleanly(t *testing.T) {
	t.Parallel()
	file := &fillingDisk{room: 20000}
	s, result, err := startOn(t, surveytest.Simulation(t, 20), storage.NewDir(t.TempDir()), recording.Plan{}, func(d disk) disk {
		file.disk = d
		return file
	}).Wait()
	testkit.Fails(t, err, "the disk is full")
	if code := analysis.Explain(err).Code; code != "disk_full" {
		t.Errorf("its code is %s", code)
	}
	if s.State != storage.Interrupted || file.synced != file.written || result.Array.Duration != s.Setups[0].Duration || result.Array.Findings.Has("damaged_file") {
		t.Errorf("%s, %g of %g s, %v", s.State, result.Array.Duration, s.Setups[0].Duration, result.Array.Findings)
	}

	d := surveytest.Simulation(t, 0).Describe()
	if roomy, low, full := recording.NewSpace(4<<30, d), recording.NewSpace(200<<20, d), recording.NewSpace(1<<20, d); roomy.Low || !low.Low || low.Full || low.Hours < 4 || !full.Full {
		t.Errorf("%+v, %+v, %+v", roomy, low, full)
	}
}
