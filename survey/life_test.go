package survey

import (
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"tsuji/analysis"
	"tsuji/analysis/spac"
	"tsuji/daq"
	"tsuji/daq/sim"
	"tsuji/internal/testkit"
	"tsuji/synth"
)

func finish(t *testing.T) func(*Recorder, error) (*Survey, *Result) {
	return func(r *Recorder, err error) (*Survey, *Result) {
		t.Helper()
		testkit.Must(t, err)
		s, result, err := r.Wait()
		testkit.Must(t, err)
		return s, result
	}
}

func sameAsStored(t *testing.T, dir string, want *Result) {
	t.Helper()
	s, err := Open(dir)
	testkit.Must(t, err)
	again, err := s.Analyse()
	testkit.Must(t, err)
	in, err := Load(dir)
	testkit.Must(t, err)
	array, err := in.Array(Selection{}, spac.DefaultSettings())
	testkit.Must(t, err)
	if !reflect.DeepEqual(again, want) || !reflect.DeepEqual(s.storedResult(), want) || !reflect.DeepEqual(*array, want.Array) {
		t.Errorf("the folder gives %v and %v, want %v", again.Array.C40, array.C40, want.Array.C40)
	}
}

func TestAHuddleMatchesGeophonesTenPerCentApart(t *testing.T) {
	t.Parallel()
	geophones := func(mismatch float64, seed uint64) daq.Source {
		source, err := sim.New(sim.Options{Mismatch: mismatch, Site: synth.Config{
			Model: synth.Ground(180, 1), Seed: seed, Directions: []float64{40, 70}, Incoherent: 0.005,
		}})
		testkit.Must(t, err)
		return source
	}
	data, plan := t.TempDir(), Plan{Duration: 200}
	_, matched := recordAll(t, geophones(1e-9, 1), plan)
	_, raw := recordAll(t, geophones(0.1, 1), plan)
	_, huddle := finish(t)(Record(t.Context(), geophones(0.1, 2), NewDir(data), Plan{Huddle: true, AutoStop: true}))
	if c := huddle.Calibration; !c.Usable || len(c.Channels) != 9 {
		t.Fatalf("%d channels, %v", len(c.Channels), c.Findings)
	}
	s, calibrated := finish(t)(Record(t.Context(), geophones(0.1, 1), NewDir(data), plan))

	want := matched.Array.C40.Value
	t.Logf("matched %.1f, uncalibrated %.1f, calibrated %.1f m/s", want, raw.Array.C40.Value, calibrated.Array.C40.Value)
	testkit.Near(t, "calibrated C40", calibrated.Array.C40.Value, want, 0.01)
	if off := raw.Array.C40.Value / want; off > 0.98 && off < 1.02 || !calibrated.Array.Calibrated || raw.Array.Calibrated {
		t.Error("the mismatch had no effect to correct")
	}
	// The survey keeps its own copy.
	testkit.Must(t, os.WriteFile(filepath.Join(data, calibrationFile), []byte("{"), 0o600))
	sameAsStored(t, s.Dir, calibrated)
	if _, r := finish(t)(Record(t.Context(), geophones(0.1, 1), NewDir(data), Plan{Duration: 1})); !r.Array.Findings.Has("calibration_ignored") {
		t.Errorf("findings %v", r.Array.Findings)
	}
}

func TestSetupsAreMergedAndCanBeCorrected(t *testing.T) {
	t.Parallel()
	source := simulation(t, 0)
	s, _ := recordAll(t, source, Plan{Legs: &Legs{A: 6, B: 6, Angle: 90}, Duration: 200})
	s, merged := finish(t)(Extend(t.Context(), source, s.Dir, Plan{Legs: &Legs{A: 10, B: 10, Third: 13}, Duration: 200}))
	if len(s.Setups) != 2 || len(merged.Setups) != 2 || merged.Array.Duration != 400 || merged.Array.Grade != analysis.Good {
		t.Fatalf("%d set-ups, %s, %v", len(merged.Setups), merged.Array.Grade, merged.Array.Findings)
	}
	testkit.Near(t, "third side", s.Setups[1].Layout[1].Distance(s.Setups[1].Layout[2]), 13, 1e-6)
	testkit.Near(t, "C40", merged.Array.C40.Value, s.TrueC40, 0.04)
	sameAsStored(t, s.Dir, merged)

	edited, wrong, err := Edit{Setup: 1, Legs: &Legs{A: 10, B: 10, Angle: 90}, Exclude: &[]analysis.Span{{From: 0, To: 30}}}.Apply(s.Dir)
	testkit.Must(t, err)
	if w := wrong.Setups[0].Sensors[0].Windows; !wrong.Array.Findings.Has("setups_disagree") || w.Kept+w.Rejected != 15 || edited.Setups[0].RecordedLayout[1].X != 6 {
		t.Errorf("%+v, %v", w, wrong.Array.Findings)
	}
	sameAsStored(t, s.Dir, wrong)

	if _, _, err := (Edit{Site: &Site{Name: "x"}, Exclude: &[]analysis.Span{{From: 9, To: 1}}}).Apply(s.Dir); !errors.Is(err, ErrBadPlan) {
		t.Errorf("got %v", err)
	}
	sameAsStored(t, s.Dir, wrong)
}

func TestAutoStop(t *testing.T) {
	t.Parallel()
	s, result := recordAll(t, simulation(t, 0), Plan{AutoStop: true, Duration: 2000})
	if d := s.Setups[0].Duration; d < 200 || d > 600 || s.State != Complete || result.Array.Grade != analysis.Good {
		t.Errorf("%s after %g s, %s", s.State, d, result.Array.Grade)
	}
}

func TestAFileCutAtAnyByte(t *testing.T) {
	t.Parallel()
	s, _ := recordAll(t, simulation(t, 0), Plan{Duration: 6})
	random := rand.New(rand.NewPCG(1, 1))
	for _, name := range []string{s.Setups[0].File, manifestFile, resultFile} {
		path := filepath.Join(s.Dir, name)
		whole, err := os.ReadFile(path)
		testkit.Must(t, err)
		cuts := []int{0, 1, 47, 511, len(whole) - 2}
		for range 25 {
			cuts = append(cuts, random.IntN(len(whole)-1))
		}
		for _, cut := range cuts {
			testkit.Must(t, os.WriteFile(path, whole[:cut], 0o600))
			opened, err := Open(s.Dir)
			testkit.Must(t, err)
			result, err := opened.Result()
			testkit.Must(t, err)
			least := 6.0
			if name == s.Setups[0].File {
				least = 6*float64(cut)/float64(len(whole)) - 1
			}
			if (opened.State == Interrupted) != (name != resultFile) || result.Array.Duration < least || result.Array.Duration > least+2.5 {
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
	s, result, err := startOn(t, simulation(t, 20), NewDir(t.TempDir()), Plan{}, func(d disk) disk {
		file.disk = d
		return file
	}).Wait()
	testkit.Fails(t, err, "the disk is full")
	if s.State != Interrupted || file.synced != file.written || result.Array.Duration != s.Setups[0].Duration || result.Array.Findings.Has("damaged_file") {
		t.Errorf("%s, %g of %g s, %v", s.State, result.Array.Duration, s.Setups[0].Duration, result.Array.Findings)
	}

	d := simulation(t, 0).Describe()
	if roomy, low, full := newSpace(4<<30, d), newSpace(200<<20, d), newSpace(1<<20, d); roomy.Low || !low.Low || low.Full || low.Hours < 4 || !full.Full {
		t.Errorf("%+v, %+v, %+v", roomy, low, full)
	}
}

func TestHealthShowsAPulledPlugAtOnce(t *testing.T) {
	d := simulation(t, 0).Describe()
	setup, err := Plan{}.setup(d)
	testkit.Must(t, err)
	a, err := newAnalyser(&Survey{}, setup, nil)
	testkit.Must(t, err)
	v := newView(a, nil)
	v.result = a.result(origin{})
	var block daq.Block
	for c, rms := range []float64{900, 900, 900, 900, 0, 900, 3, 900, 900} {
		block.Samples = append(block.Samples, testkit.Noise(uint64(c), 600, rms))
	}
	v.remember(block)
	var states []string
	for _, h := range v.health() {
		states = append(states, h.State)
	}
	if !slices.Equal(states, []string{"ok", "dead", "weak"}) {
		t.Errorf("states %v", states)
	}
}
